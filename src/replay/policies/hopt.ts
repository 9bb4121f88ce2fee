import type { Policy } from '../policy.js';
import { HOLD_PARAMETERS, holdTimes, LONGEST_HOLD, SHORTEST_HOLD } from './intervals/costs.js';
import type { IntervalLaw } from './intervals/interval-law.js';

const HALVINGS = 40;

/** The idle time at which the hazard has fallen to one reference in `breakEven` seconds. */
export function hazardCrossing(law: IntervalLaw, breakEven: number): number {
  const level = -Math.log(breakEven);
  let [low, high] = [SHORTEST_HOLD, LONGEST_HOLD];
  if (law.logHazard(low) <= level) return 0;
  if (law.logHazard(high) > level) return Number.POSITIVE_INFINITY;
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(low * high);
    if (law.logHazard(middle) > level) low = middle;
    else high = middle;
  }
  return high;
}

export const hopt: Policy = {
  name: 'hopt',
  description:
    'Every file whose learnt hazard × recall cost ÷ size has fallen to the rent. The disk has no fixed size.',
  source: 'Olken 1983',
  parameters: HOLD_PARAMETERS,
  holdTime: (context) => holdTimes(context, hazardCrossing),
};
