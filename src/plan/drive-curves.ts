import { MOST_DRIVES } from '../replay/tape/library-spec.js';
import { withKeysFound } from '../replay/tiers/cloud/find-keys.js';
import { type HierarchyResult, librariesOf } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type LayoutOptions, replayLayouts, withTier } from '../replay/tiers/replay-hierarchy.js';
import type { Trace } from '../trace/trace.js';

/** As multiples of the hierarchy's own. */
const DISKS = [0.5, 1, 2];
const DRIVES = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];

/** The waits behind one disk. */
export interface DriveCurve {
  capacity: number;
  /** Whether it is the hierarchy's own disk. */
  isGiven: boolean;
  points: { drives: number; accessTime: number; tailAccessTime: number; unbounded: boolean }[];
}

/** The waits with fewer and more drives and disk than `given` had, in one pass. The tail is the 99th percentile. */
export async function driveCurves(
  trace: Trace,
  layout: Layout,
  given: HierarchyResult,
  options: LayoutOptions,
): Promise<DriveCurve[]> {
  const [library] = librariesOf(given);
  if (!library || given.references === 0) return [];
  const counts = [...new Set(DRIVES.map((times) => Math.min(MOST_DRIVES, Math.ceil(times * library.drives))))];
  const [located] = await withKeysFound(trace, [layout]);
  const { capacity } = given.tiers[0];
  const layouts = capacity
    ? DISKS.map((times) => withTier(located, 0, { capacity: String(Math.ceil(times * capacity)) }))
    : [located];
  const results = await replayLayouts(trace, layouts, options, counts);
  return layouts.map((_, disk) => {
    const own = results.slice(disk * counts.length, (disk + 1) * counts.length);
    const points = own.map((result, at) => ({
      drives: counts[at],
      accessTime: result.accessTime.mean,
      tailAccessTime: result.accessTime.p99,
      unbounded: librariesOf(result).some(({ unbounded }) => unbounded),
    }));
    return { capacity: own[0].capacity, isGiven: !capacity || DISKS[disk] === 1, points };
  });
}
