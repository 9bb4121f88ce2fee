export type CautionCode =
  | 'extrapolated'
  | 'short-trace'
  | 'time-outlier'
  | 'unused-column'
  | 'assumed-reads'
  | 'access-times'
  | 'strained-facts'
  | 'no-queue'
  | 'small-sample'
  | 'example-prices'
  | 'page-cache'
  | 'unmodelled-rule'
  | 'unmatched-rule'
  | 'refused-rule'
  | 'expired-reads';

/** Why an answer may be wrong, in which direction, and what would settle it. */
export interface Caution {
  code: CautionCode;
  message: string;
}

/** A listener that hands on each caution once. */
export function withoutRepeats(onCaution: (caution: Caution) => void): (caution: Caution) => void {
  const seen = new Set<string>();
  return (caution) => {
    if (seen.size < seen.add(caution.message).size) onCaution(caution);
  };
}
