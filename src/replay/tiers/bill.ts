import { sum } from '../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Layout, Tier } from './layout.js';
import type { TierUse } from './tier-ledger.js';

export const SECONDS_PER_MONTH = 30 * SECONDS_PER_DAY;
const GIB = 2 ** 30;

export const COST_CAUSES = [
  'storage',
  'minimumSize',
  'overhead',
  'minimumStay',
  'restoredCopies',
  'monitoring',
  'writes',
  'transitions',
  'reads',
  'retrieval',
  'egress',
] as const;

export type CostCause = (typeof COST_CAUSES)[number];

/** Money over the counted part of a trace, by cause. */
export type Cost = Record<CostCause | 'total', number>;

function costOf(amount: (cause: CostCause) => number): Cost {
  const causes = Object.fromEntries(COST_CAUSES.map((cause) => [cause, amount(cause)])) as Record<CostCause, number>;
  return { total: sum(Object.values(causes)), ...causes };
}

export function totalCost(costs: readonly Cost[]): Cost {
  return costOf((cause) => sum(costs.map((cost) => cost[cause])));
}

export function storageCost({ prices }: Tier, byteSeconds: number): number {
  return (byteSeconds / GIB / SECONDS_PER_MONTH) * (prices.storagePerGiBMonth ?? 0);
}

export function transitionCost({ prices }: Tier, files: number): number {
  return (files / 1000) * (prices.transitionsPer1000 ?? 0);
}

export function egressCost({ prices }: Tier, bytes: number): number {
  return (bytes / GIB) * (prices.egressPerGiB ?? 0);
}

/** The bill for one tier. `capacityByteSeconds` is its capacity over the counted time. */
export function tierCost(
  { tiers, monitoring, egress = 0 }: Layout,
  index: number,
  use: TierUse,
  capacityByteSeconds: number,
): Cost {
  const { prices, overheads, billedWhole } = tiers[index];
  const stored = (byteSeconds: number, tier = index) => storageCost(tiers[tier], byteSeconds);
  const amounts: Record<CostCause, number> = {
    storage: stored(billedWhole ? capacityByteSeconds : use.byteSeconds),
    minimumSize: stored(use.paddingByteSeconds),
    overhead: sum(overheads.map(({ size, pricedAs }) => stored(size * use.fileSeconds, pricedAs))),
    minimumStay: stored(use.unservedByteSeconds),
    restoredCopies: stored(use.restoredByteSeconds, 0),
    monitoring: (use.monitoredFileSeconds / SECONDS_PER_MONTH / 1000) * monitoring.price,
    writes: (use.writes / 1000) * (prices.writesPer1000 ?? 0),
    transitions: transitionCost(tiers[index], use.transitions),
    reads: (use.reads / 1000) * (prices.readsPer1000 ?? 0) + (use.recalls / 1000) * (prices.recallsPer1000 ?? 0),
    retrieval: (use.bytesRead / GIB) * (prices.retrievalPerGiB ?? 0),
    egress: egressCost(tiers[index], index === 0 ? use.bytesSent * egress : use.bytesRead),
  };
  return costOf((cause) => amounts[cause]);
}
