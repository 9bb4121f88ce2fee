import { tierCost } from '../bill.js';
import type { Layout, Tier } from '../layout.js';
import { TierUse } from '../tier-ledger.js';

/** A tier, with what one of each thing that it bills for costs. */
export interface Tariff {
  tier: Tier;
  prices: TierUse;
}

/** A bill is a sum of amounts times prices, so the bill for one of each gives the prices. */
export function tariffsOf(layout: Layout): Tariff[] {
  return layout.tiers.map((tier, index) => {
    const prices = new TierUse();
    for (const amount of Object.keys(prices) as (keyof TierUse)[])
      prices[amount] = tierCost(layout, index, { ...new TierUse(), [amount]: 1 }, 0).total;
    return { tier, prices };
  });
}
