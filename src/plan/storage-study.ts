import { SECONDS_PER_MONTH, storageCost } from '../replay/tiers/bill.js';
import { timedActionsOf } from '../replay/tiers/cloud/constraints.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import type { LayoutOptions } from '../replay/tiers/replay-hierarchy.js';
import { sum } from '../support/arrays.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { Trace } from '../trace/trace.js';
import { type Threshold, thresholdsAt } from './cheapest.js';
import { type DriveCurve, driveCurves } from './drive-curves.js';
import { tierThresholds } from './tier-thresholds.js';

/** A hierarchy as it stands, with what a reader needs to judge it. */
export interface StorageStudy {
  result: HierarchyResult;
  thresholds: Threshold[];
  /** Empty without a tape library. */
  drives: DriveCurve[];
  /** A month's price for the bytes that each tier holds at the end, and for all of them in the first tier. */
  storedPerMonth: { byTier: number[]; inFirstTier: number };
}

/** `results` are those of `layouts`, one each. */
export async function studyStorage(
  trace: Trace,
  layouts: readonly Layout[],
  results: readonly HierarchyResult[],
  options: LayoutOptions,
): Promise<StorageStudy[]> {
  const studies: StorageStudy[] = [];
  for (const [at, layout] of layouts.entries()) {
    const result = results[at];
    const price = (tier: number, bytes: number) => storageCost(layout.tiers[tier], bytes * SECONDS_PER_MONTH);
    const billed = result.tiers.map(({ capacity, finalBytes }, tier) =>
      layout.tiers[tier].billedWhole ? (capacity ?? finalBytes) : finalBytes,
    );
    studies.push({
      result,
      thresholds: givenThresholds(layout),
      drives: await driveCurves(trace, layout, result, options),
      storedPerMonth: {
        byTier: billed.map((bytes, tier) => price(tier, bytes)),
        inFirstTier: price(0, sum(result.tiers.map(({ finalBytes }) => finalBytes))),
      },
    });
  }
  return studies;
}

/** When a hierarchy's rules move files as they stand. An empty `tier` is deletion. */
function givenThresholds(layout: Layout): Threshold[] {
  if (!layout.lifecycle) {
    const space = tierThresholds(layout);
    return thresholdsAt(
      space,
      space.thresholds.map(({ given }) => given),
    );
  }
  return layout.lifecycle.rules
    .filter(({ enabled }) => enabled)
    .flatMap((rule) =>
      timedActionsOf(rule).map(({ tier = '', by, days }) => ({
        rule: rule.label,
        tier,
        by: by === 'idle' ? 'idle' : 'age',
        seconds: days * SECONDS_PER_DAY,
        fixed: false,
      })),
    );
}
