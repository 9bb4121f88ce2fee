import type { Policy } from '../policy.js';
import { HOLD_PARAMETERS, holdTimes, LONGEST_HOLD, SHORTEST_HOLD } from './intervals/costs.js';
import type { IntervalLaw } from './intervals/interval-law.js';

const GRID_STEP = 2;
const NARROWINGS = 36;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The hold time of least expected cost, by a scan and then a golden-section search. It never looks at the hazard. */
export function cheapestHold(law: IntervalLaw, breakEven: number): number {
  const cost = (hold: number) => law.meanStay(hold) + law.returnsAfter(hold) * breakEven;
  let best = 0;
  let least = cost(0);
  for (let hold = SHORTEST_HOLD; hold < LONGEST_HOLD * GRID_STEP; hold *= GRID_STEP) {
    const own = cost(hold);
    if (own < least) [best, least] = [hold, own];
  }
  if (best === 0 || best >= LONGEST_HOLD) return best === 0 ? 0 : Number.POSITIVE_INFINITY;
  let [low, high] = [best / GRID_STEP, best * GRID_STEP];
  for (let step = 0; step < NARROWINGS; step++) {
    const reach = (high - low) * GOLDEN;
    if (cost(high - reach) < cost(low + reach)) high = low + reach;
    else low = high - reach;
  }
  return (low + high) / 2;
}

export const stochopt: Policy = {
  name: 'stochopt',
  description: 'Every file idle past the hold time of least expected cost, as learnt. The disk has no fixed size.',
  source: 'Smith 1981; Olken 1983',
  parameters: HOLD_PARAMETERS,
  holdTime: (context) => holdTimes(context, cheapestHold),
};
