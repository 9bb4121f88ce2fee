import { groupsOf } from '../support/arrays.js';
import type { Range } from '../support/range.js';
import { finiteOrNull, mean } from '../support/statistics.js';

/** The miss ratios that a report finds the disk for. */
export const MISS_TARGETS = [0.1, 0.05, 0.01];

/** One policy on one disk. */
export interface CurvePoint {
  policy: string;
  readsFuture: boolean;
  /** False for a policy such as threshold, whose `capacity` is the mean that it held. */
  fixedDisk: boolean;
  capacity: number;
  missRatio: number;
}

export interface RankedPolicy {
  policy: string;
  /** If false, its disks are the means that it held. */
  fixedDisk: boolean;
  /** For 10%, 5% and 1% misses: the smallest disk tried that gives no more, and the spec that it was tried with. */
  needs: { missRatio: number; capacity: number | null; spec: string | null; range?: Range<'capacity'> }[];
  /** Over the disks that all policies were tried on; null without a fixed disk. */
  meanMissRatio: number | null;
}

/** The settings of a policy without a fixed disk, such as threshold's days, are points on one curve. */
export function curveOf({ policy, fixedDisk }: CurvePoint): string {
  return fixedDisk ? policy : policy.split(':')[0];
}

function smallestMeeting(points: readonly CurvePoint[], target: number): CurvePoint | undefined {
  return points.filter(({ missRatio }) => missRatio <= target).sort((a, b) => a.capacity - b.capacity)[0];
}

/** The realizable policies, best first. No disk is named on the word of the `guesses` among the points. */
export function rankPolicies(points: readonly CurvePoint[], guesses: readonly CurvePoint[] = []): RankedPolicy[] {
  const curves = groupsOf(
    points.filter(({ readsFuture }) => !readsFuture),
    curveOf,
  );
  const isShared = ({ capacity, fixedDisk }: CurvePoint) =>
    fixedDisk && curves.every(([, curve]) => curve.some((point) => !point.fixedDisk || point.capacity === capacity));
  return curves
    .map(([policy, curve]) => ({
      policy,
      fixedDisk: curve[0].fixedDisk,
      needs: MISS_TARGETS.map((missRatio) => {
        const found = smallestMeeting(
          curve.filter((point) => !guesses.includes(point)),
          missRatio,
        );
        return { missRatio, capacity: found?.capacity ?? null, spec: found?.policy ?? null };
      }),
      meanMissRatio: finiteOrNull(mean(curve.filter(isShared).map(({ missRatio }) => missRatio))),
    }))
    .sort(byMerit);
}

/** More targets met comes first, then less disk for them as a geometric mean, then fewer misses. */
export function byMerit(a: RankedPolicy, b: RankedPolicy): number {
  const [own, other] = [a, b].map(({ needs }) => needs.flatMap(({ capacity }) => capacity ?? []).map(Math.log1p));
  return other.length - own.length || mean(own) - mean(other) || (a.meanMissRatio ?? 1) - (b.meanMissRatio ?? 1);
}
