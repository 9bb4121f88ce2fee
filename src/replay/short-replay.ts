import { raiseCaution } from '../support/running-call.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { ChosenPolicy } from './choose-policies.js';
import { idleLimitOf, threshold } from './policies/threshold.js';
import type { StartingAges } from './starting-ages.js';

/** A time is small if it is no more than about a third of the trace. */
const SMALL = 0.35;
/** A shorter log has not seen how weeks differ, let alone the end of a month. */
const SHORT_LOG = 28 * SECONDS_PER_DAY;

/** Whether a replay met no reference and no second day, as on a listing. */
export function isOneMoment({ references, days }: { references: number; days: number }, warmup = 0): boolean {
  return references === 0 && days <= 1 && warmup === 0;
}

/** Cautions of a warm-up, an idle limit or a residency that is not small beside the trace's `span`. */
export function cautionOfShortReplay(
  chosen: readonly ChosenPolicy[],
  { warmup = 0, minResidency = 0 }: { warmup?: number; minResidency?: number },
  span: number,
  ages: StartingAges = {},
): void {
  if (warmup > 0 && span <= warmup) {
    raiseCaution({ kind: 'all-warm-up', warmup });
    return;
  }
  const check = (kind: 'long-warm-up' | 'long-idle-limit' | 'long-residency', seconds: number) => {
    if (seconds > SMALL * span) raiseCaution({ kind, span, seconds });
  };
  check('long-warm-up', warmup);
  const longest = (timeOf: (choice: ChosenPolicy) => number) =>
    Math.max(0, ...chosen.map((choice) => timeOf(choice) || 0));
  const idleLimit = longest(({ policy, parameters }) => (policy === threshold ? idleLimitOf(parameters) : 0));
  // Files that start as idle as the limit show its recalls from the first day.
  if (idleLimit > (ages.idle ?? 0)) check('long-idle-limit', idleLimit);
  else if (idleLimit > SMALL * span) cautionOfShortLog(span);
  check(
    'long-residency',
    Math.max(
      minResidency,
      longest(({ parameters }) => parameters.residency),
    ),
  );
}

export function cautionOfShortLog(span: number): void {
  if (span < SHORT_LOG) raiseCaution({ kind: 'short-log', span, enough: SHORT_LOG });
}
