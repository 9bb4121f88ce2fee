import { raiseCaution } from '../support/running-call.js';
import { formatDuration } from '../support/units.js';
import type { ChosenPolicy } from './choose-policies.js';
import { idleLimitOf, threshold } from './policies/threshold.js';

/** A time is small if it is no more than about a third of the trace. */
const SMALL = 0.35;

export const FIT_THE_LISTING =
  'The trace has no reads. If it is a listing, "filetide fit LISTING -o site.yaml" infers them from its idle times; ' +
  'then write --profile site.yaml in place of the listing. Or name an access log beside it.';

/** Whether a replay met no reference and no second day, as on a listing. */
export function isOneMoment({ references, days }: { references: number; days: number }, warmup = 0): boolean {
  return references === 0 && days <= 1 && warmup === 0;
}

/** Cautions of a warm-up, an idle limit or a residency that is not small beside the trace's `span`. */
export function cautionOfShortReplay(
  chosen: readonly ChosenPolicy[],
  { warmup = 0, minResidency = 0 }: { warmup?: number; minResidency?: number },
  span: number,
): void {
  const check = (what: string, seconds: number, effect: string) => {
    if (!(seconds > SMALL * span)) return;
    const length = `The trace spans ${formatDuration(span)}, and ${what} is ${formatDuration(seconds)}.`;
    raiseCaution(
      'short-trace',
      `${length} ${effect} A trace of ${formatDuration(3 * seconds)} or more would settle it.`,
    );
  };
  if (warmup > 0 && span <= warmup) {
    raiseCaution(
      'short-trace',
      `The warm-up of ${formatDuration(warmup)} outlasts the trace, so nothing is counted. Use a shorter one.`,
    );
    return;
  }
  check('the warm-up', warmup, 'Little is left to count, so the figures may be too high or too low by chance.');
  const longest = (timeOf: (choice: ChosenPolicy) => number) =>
    Math.max(0, ...chosen.map((choice) => timeOf(choice) || 0));
  check(
    'the idle limit of threshold',
    longest(({ policy, parameters }) => (policy === threshold ? idleLimitOf(parameters) : 0)),
    'Few of the files that it uses stay idle so long, so it shows too few of the migrations and recalls to come.',
  );
  check(
    'the minimum residency',
    Math.max(
      minResidency,
      longest(({ parameters }) => parameters.residency),
    ),
    'Few files reach its end, so the misses of a longer run may be higher or lower.',
  );
}
