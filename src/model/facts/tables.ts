// The distributions of sizes and of rates that meet a site's facts. Both are tables, which are quick to draw from.
import jStat from 'jstat';
import type { DistributionSpec } from '../distributions/distribution.js';
import { createDistribution } from '../distributions/index.js';

/**
 * A file has at most so many times the mean size, and this share of all bytes, or a few files would decide the total.
 * The least is what the most skewed sizes need.
 */
const LARGEST = { most: 500, share: 1 / 200, least: 4 };
/** Standard scores of the sizes in the table. Those next to 0 have the median itself, so that no seed moves it. */
const SCORES = [0.01, 0.03, 0.1, ...Array.from({ length: 16 }, (_, step) => (step + 1) / 4)];
const MEDIAN_SCORE = 0.005;
/** The small half would otherwise be all one byte where the large half must reach far. */
const MOST_SMALL_SIGMA = 3;

/** With fewer references than this in an idle time, a busy file could not be told from a cold one. */
const LEAST_BUSY = 3;
const RATE_STEP = 1.5;
/** A file that is read this seldom in an idle time counts as never read. */
const NEVER = 0.005;

/** Six digits are plenty, and hide the last bit, which may differ between Node versions. */
export const rounded = (value: number) => Number(value.toPrecision(6));

function table(values: number[], ranks: number[]): DistributionSpec {
  const weights = ranks.slice(1).map((rank, span) => rounded(Math.max(0, rank - ranks[span])));
  return { type: 'empirical', values: values.map(rounded), weights, interpolate: true };
}

/** Where `isPast` turns true between `low` and `high`. */
function bisect(low: number, high: number, isPast: (value: number) => boolean): number {
  let [below, above] = [low, high];
  for (let step = 0; step < 40; step++) {
    const middle = (below + above) / 2;
    if (isPast(middle)) above = middle;
    else below = middle;
  }
  return above;
}

/** Lognormal sizes with this median and mean, whose tail bends toward a largest size. */
export function sizeTable(median: number, mean: number, files: number): DistributionSpec {
  const largest = mean * Math.max(LARGEST.least, Math.min(LARGEST.most, files * LARGEST.share));
  const upper = [MEDIAN_SCORE, ...SCORES];
  const scores = [...upper.map((score) => -score).reverse(), ...upper];
  const ranks = scores.map((score) => jStat.normal.cdf(score, 0, 1));
  // A mean below the median has a sigma below 0: the small half spreads, and the large half does not.
  const withSigma = (sigma: number) => {
    const sizeAt = (score: number) => {
      if (Math.abs(score) === MEDIAN_SCORE) return median;
      if (score < 0)
        return Math.max(1, median * Math.exp(score * (sigma < 0 ? -sigma : Math.min(sigma, MOST_SMALL_SIGMA))));
      return largest / (1 + (largest / median - 1) * Math.exp(-score * Math.max(0, sigma)));
    };
    return table(scores.map(sizeAt), ranks);
  };
  // Sizes are rounded up to whole bytes.
  const wanted = mean === median ? mean : mean - 0.5;
  const reaches = (sigma: number) => createDistribution(withSigma(sigma)).mean >= wanted;
  return mean === median ? median : withSigma(wanted > median ? bisect(0, 200, reaches) : bisect(-1000, 0, reaches));
}

/**
 * Gamma rates a day, at which a share `unread` of the files go without a reference for `days`. That share is
 * (1 + scale × days) ^ -shape. Their mean, shape × scale, is `meanRate`, or more where so few would leave more unread.
 */
export function rateTable(
  unread: number,
  days: number,
  meanRate: number,
): { rate: DistributionSpec; neverRead: number } {
  const shapeAt = (scale: number) => -Math.log(unread) / Math.log1p(scale * days);
  const least = Math.log(LEAST_BUSY / days);
  const scale = Math.exp(bisect(least, least + 30, (log) => shapeAt(Math.exp(log)) * Math.exp(log) >= meanRate));
  const shape = shapeAt(scale);
  const values = [NEVER / days];
  while (values[values.length - 1] < scale * (3 * shape + 10)) values.push(values[values.length - 1] * RATE_STEP);
  const ranks = values.map(createDistribution({ type: 'gamma', shape, scale }).cdf);
  return { rate: table(values, ranks), neverRead: rounded(ranks[0]) };
}
