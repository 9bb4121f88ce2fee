import { sum } from '../../../support/arrays.js';
import { ExponentialMixture } from './interval-law.js';

/** Intervals of about one length. A censored one was cut short, so it is known only to be at least that long. */
export interface IntervalGroup {
  seconds: number;
  count: number;
  censored: boolean;
}

const PARTS = 4;
const MOST_ROUNDS = 400;
/** The gain in log-likelihood, for each interval, below which the fit is done. */
const TOLERANCE = 1e-7;
/** Keeps the hazard strictly falling, and every part alive. */
const LEAST_WEIGHT = 1e-6;

/** The mixture of greatest likelihood, by expectation-maximisation. Some group must be uncensored. */
export function fitMixture(groups: readonly IntervalGroup[]): ExponentialMixture {
  const total = sum(groups.map(({ count }) => count));
  // The last part, whose rate stays 0, is the files that never return.
  const rates = [...startingRates(groups), 0];
  let weights = rates.map(() => 1 / rates.length);
  const shares = rates.map(() => 0);
  let before = Number.NEGATIVE_INFINITY;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [mass, returns, exposure] = [0, 1, 2].map(() => new Float64Array(rates.length));
    const logWeights = weights.map(Math.log);
    const logDensities = rates.map((rate, part) => Math.log(rate) + logWeights[part]);
    let likelihood = 0;
    for (const { seconds, count, censored } of groups) {
      likelihood += count * apportion(censored ? logWeights : logDensities, rates, seconds, shares);
      for (let part = 0; part <= PARTS; part++) {
        mass[part] += count * shares[part];
        exposure[part] += count * shares[part] * seconds;
        if (!censored) returns[part] += count * shares[part];
      }
    }
    weights = Array.from(mass, (own) => (own / total + LEAST_WEIGHT) / (1 + LEAST_WEIGHT * rates.length));
    for (let part = 0; part < PARTS; part++) if (returns[part] > 1e-9) rates[part] = returns[part] / exposure[part];
    if (likelihood - before < TOLERANCE * total) break;
    before = likelihood;
  }
  return new ExponentialMixture(weights.slice(0, PARTS), rates.slice(0, PARTS));
}

/** Fills `shares` with the chance that each part gave the interval, and returns the interval's log-likelihood. */
function apportion(logScales: readonly number[], rates: readonly number[], seconds: number, shares: number[]): number {
  let greatest = Number.NEGATIVE_INFINITY;
  for (let part = 0; part <= PARTS; part++) {
    shares[part] = logScales[part] - rates[part] * seconds;
    greatest = Math.max(greatest, shares[part]);
  }
  let total = 0;
  for (let part = 0; part <= PARTS; part++) {
    shares[part] = Math.exp(shares[part] - greatest);
    total += shares[part];
  }
  for (let part = 0; part <= PARTS; part++) shares[part] /= total;
  return greatest + Math.log(total);
}

/** Spread evenly, on a logarithmic scale, over the intervals that were seen to end. */
function startingRates(groups: readonly IntervalGroup[]): number[] {
  const logs = groups.filter(({ censored }) => !censored).map(({ seconds }) => Math.log(seconds));
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  return Array.from({ length: PARTS }, (_, part) => Math.exp(-least - ((most - least) * (part + 0.5)) / PARTS));
}
