// What a switch's first year is made of, from which `ranges/next-year.ts` works out another year.
import { sum } from '../../../support/arrays.js';
import { storageCost, tierCost } from '../bill.js';
import type { HierarchyResult } from '../hierarchy-result.js';
import type { Layout } from '../layout.js';
import { TierUse } from '../tier-ledger.js';
import type { DayEnd } from './switch-log.js';

/** The days of one trace, with the new rules and with the old. */
export interface Bills {
  after: readonly DayEnd[];
  before: readonly DayEnd[];
}

export interface FirstYear {
  /** The trace itself, which has so many `days`. */
  own: Bills;
  days: number;
  /** At least a year of it, and the same without its reads and writes. */
  used: Bills;
  unused: Bills;
  /** What the saving would lose if every file were read once. */
  fullReadLoss: number;
  /** The longest that a rule waits for a file to lie idle, in days. */
  idleDays: number;
}

/** The fees for reading every file once at the trace's end. */
export function fullReadFees(layout: Layout, { tiers }: HierarchyResult): number {
  const costs = tiers.map(({ finalBytes: bytesRead, finalFiles: reads }, index) => {
    const recalls = layout.tiers[index].onRead === 'stay' ? 0 : reads;
    const cost = tierCost(layout, index, { ...new TierUse(), bytesRead, reads, recalls }, 0);
    return cost.reads + cost.retrieval;
  });
  return sum(costs);
}

/** The dearer storage that would follow that read: restored copies, and files that rise and must lie idle again. */
export function fullReadStorage({ tiers }: Layout, result: HierarchyResult): number {
  const costs = tiers.map(({ onRead, restoreFor, returnsTo }, place) => {
    const bytes = result.tiers[place].finalBytes;
    if (onRead === 'stay') return 0;
    if (onRead === 'restore') return storageCost(tiers[0], bytes * restoreFor);
    const steps = tiers.slice(returnsTo + 1, place + 1).filter(({ rule }) => Number.isFinite(rule?.idle));
    return sum(
      steps.map((step, at) => {
        const waited = bytes * (step.rule?.idle ?? 0);
        return storageCost(steps[at - 1] ?? tiers[returnsTo], waited) - storageCost(step, waited);
      }),
    );
  });
  return sum(costs);
}
