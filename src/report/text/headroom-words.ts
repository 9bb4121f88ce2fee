import type { PlanResult } from '../../plan/plan-result.js';
import { formatSize } from '../../support/units.js';
import { formatShare } from '../analyze/words.js';

/** Rounded up, since it is the most that can be saved. */
export function mostSaved(least: number, now: number): string {
  return `${now > least ? Math.ceil((100 * (now - least)) / now) : 0}%`;
}

/** What a better policy than the best realizable one could still save. `answers` are to one target, best first. */
export function headroomInWords(answers: readonly PlanResult[]): string[] {
  const best = answers.find(({ met, readsFuture, bound }) => met && !readsFuture && bound);
  if (!best?.bound) return [];
  const { policy, bound, replay } = best;
  const disk =
    bound.capacity === null
      ? []
      : [
          `No policy can reach this miss ratio with less than ${formatSize(bound.capacity)}, ` +
            `so a better one than ${policy} could save at most ${mostSaved(bound.capacity, replay.capacity)} of its disk.`,
        ];
  // A bound of less than one miss says nothing.
  if (bound.missRatio >= replay.missRatio || bound.missRatio * replay.references < 1) return disk;
  return [
    ...disk,
    `On ${formatSize(replay.capacity)}, none can have a miss ratio under ${formatShare(bound.missRatio)}, ` +
      `which would save ${mostSaved(bound.missRatio, replay.missRatio)} of the misses of ${policy}.`,
  ];
}
