// What one read of every file would cost, as by a migration or a crawler.
import { sum } from '../../../support/arrays.js';
import { storageCost, tierCost } from '../bill.js';
import type { Layout } from '../layout.js';
import { TierUse } from '../tier-ledger.js';
import type { YearBill } from './first-year.js';

/** The fees for reading every file once at the trace's end, with the egress from a cloud below the first tier. */
export function fullReadFees(layout: Layout, { tiers }: Pick<YearBill, 'tiers'>): number {
  const costs = tiers.map(({ finalBytes: bytesRead, finalFiles: reads }, index) => {
    const recalls = layout.tiers[index].onRead === 'stay' ? 0 : reads;
    return tierCost(layout, index, { ...new TierUse(), bytesRead, reads, recalls }, 0).total;
  });
  return sum(costs);
}

/** The dearer storage that would follow that read: restored copies, and files that rise and must lie idle again. */
export function fullReadStorage({ tiers }: Layout, result: Pick<YearBill, 'tiers'>): number {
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
