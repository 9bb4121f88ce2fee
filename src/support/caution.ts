import { CAUTIONS } from './caution-words.js';

type Kinds = typeof CAUTIONS;
type FieldsOf<Kind extends keyof Kinds> = Parameters<Kinds[Kind]['words']>[0];

export type CautionCode = Kinds[keyof Kinds]['code'];

/** Why an answer may be wrong, in which direction, and what would settle it. */
export interface Caution {
  code: CautionCode;
  message: string;
}

/** A caution as it is raised: plain data, which is put into words only when it is shown. */
export type CautionFields<Kind extends keyof Kinds = keyof Kinds> = { [K in Kind]: { kind: K } & FieldsOf<K> }[Kind];

export function worded<Kind extends keyof Kinds>(caution: CautionFields<Kind>): Caution {
  const kinds: { [K in keyof Kinds]: { code: CautionCode; words: (fields: FieldsOf<K>) => string } } = CAUTIONS;
  const { code, words } = kinds[caution.kind];
  return { code, message: words(caution) };
}

/** An answer is followed by no more than so many, unless all are asked for. */
export const MOST_SHOWN = 3;

/** In words, the gravest first. Equals stay in the order in which they were raised. */
export function byGravity(cautions: readonly CautionFields[]): Caution[] {
  return cautions.toSorted((a, b) => CAUTIONS[b.kind].gravity - CAUTIONS[a.kind].gravity).map(worded);
}

/** Stands for those after the first `MOST_SHOWN`. */
export function lesserCautions(cautions: readonly Caution[]): string {
  const codes = cautions.slice(MOST_SHOWN).map(({ code }) => code);
  return `${codes.length} more caution${codes.length > 1 ? 's' : ''} (${[...new Set(codes)].join(', ')})`;
}

/** A listener that hands on each caution once. */
export function withoutRepeats(onCaution: (caution: CautionFields) => void): (caution: CautionFields) => void {
  const seen = new Set<string>();
  return (caution) => {
    if (seen.size < seen.add(worded(caution).message).size) onCaution(caution);
  };
}
