// A miss ratio that first reads nearly use up makes the disk a matter of chance. Seeing that takes no further replay.
import { raiseCaution } from '../support/running-call.js';
import type { PlanResult } from './plan-result.js';

/** With fewer misses, half of a log differs from the whole by chance. */
export const LEAST_MISSES = 200;
/** The share of the misses that are first reads, from which a target is near its floor. */
const NEAR_FLOOR = 0.9;

/** The best of `results` that a real system could run, if it is a disk with enough misses to judge it by. */
export function diskToBuy(results: readonly PlanResult[]): PlanResult | undefined {
  const best = results.find(({ met, readsFuture }) => met && !readsFuture);
  return best?.fixedDisk && best.replay.misses >= LEAST_MISSES ? best : undefined;
}

export function cautionOfFloor({ target: { missRatio }, replay: { coldMisses, references } }: PlanResult): void {
  const floor = coldMisses / references;
  if (missRatio && floor >= NEAR_FLOOR * missRatio) raiseCaution({ kind: 'near-floor', floor, target: missRatio });
}
