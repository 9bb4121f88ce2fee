import { firstAbove } from '../../support/arrays.js';
import type { Distribution } from './distribution.js';

/** Chances below this share of the likeliest count's are left out of the table. */
const NEGLIGIBLE = 1e-18;

/** A distribution on whole numbers, tabled outward from its `mode`. `growth(k)` is P(k + 1) / P(k). */
export function countDistribution(mean: number, mode: number, growth: (count: number) => number): Distribution {
  const below: number[] = [];
  for (let count = mode - 1, weight = 1; count >= 0 && weight > NEGLIGIBLE; count--) {
    weight /= growth(count);
    below.push(weight);
  }
  const least = mode - below.length;
  const weights = below.reverse();
  for (let count = mode, weight = 1; weight > NEGLIGIBLE; weight *= growth(count++)) weights.push(weight);
  const shares = cumulativeShares(weights);
  return {
    draw: (u) => least + firstAbove(shares, u),
    cdf: (x) => (x < least ? 0 : (shares[Math.floor(x) - least] ?? 1)),
    mean,
  };
}

/** The running total of `weights` as a share of their sum. The last is exactly 1. */
export function cumulativeShares(weights: ArrayLike<number>): Float64Array {
  const shares = Float64Array.from(weights);
  for (let index = 1; index < shares.length; index++) shares[index] += shares[index - 1];
  const total = shares[shares.length - 1];
  return shares.map((share) => share / total);
}
