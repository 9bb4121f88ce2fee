import { DAYS_PER_YEAR } from '../../model/parts/listed/bins.js';
import type { Group } from '../../model/parts/listed/holding-model.js';
import type { ReadPattern } from '../../model/parts/listed/read-pattern.js';
import { ratio, sum } from '../../support/arrays.js';
import { NINE_IN_TEN } from '../../support/range.js';
import type { FileTally } from './file-tally.js';
import type { FollowUp } from './follow-up.js';

/** Yearly compound rates. Ages that need no more than the first are put down to growth alone. */
const LIKELY = 0.35;
/** Ages that would need more than this show a site that deletes, which is taken to grow at the usual rate. */
const UNLIKELY = 0.7;
const USUAL = 0.15;
/** The most that a site is taken to keep up for years. */
const FASTEST = 0.55;
const MOST_MEASURED = 1.4;
/** The standard error of one year's rate as that of the next. */
const DRIFT = 0.04;
/** So many days show the usual size of a site's jobs. */
const USUAL_DAYS = 365;
/** A shorter follow-up may have met one purge or one import, and cannot overrule the ages. */
const SEASON = 28;

/** Yearly shares. */
export interface GrowthEstimate {
  growth: number;
  range: [low: number, high: number];
  from: 'ages' | 'assumed' | 'measured';
}

/**
 * Young data outweighs old because the site grows, or because old files were deleted, and one listing cannot say
 * which. So the ages give the most that growth can have been: the rate at which the older half thins out.
 */
export function growthFromAges({ ages, bytes }: FileTally): GrowthEstimate {
  const weights = bytes > 0 ? ages.bytes : ages.files;
  const middle = medianDay(weights);
  const older = weights.subarray(middle);
  const beyond = ratio(sum(older.map((weight, day) => weight * (day + 0.5))), sum(older));
  // Data that all came at one time thins out fast, but nothing has been added since.
  const added = ratio(sum(weights.subarray(0, Math.ceil(middle / 2))), sum(weights));
  const sinceThen =
    middle < 2 ? Number.POSITIVE_INFINITY : (-Math.log1p(-added) * DAYS_PER_YEAR) / Math.ceil(middle / 2);
  const most = Math.min(DAYS_PER_YEAR / beyond, sinceThen);
  const usualWeight = Math.min(1, Math.max(0, (most - LIKELY) / (UNLIKELY - LIKELY)));
  const rate = Math.min(most, LIKELY) * (1 - usualWeight) + USUAL * usualWeight;
  const high = Math.min(FASTEST, Math.max(1.25 * most, USUAL));
  return { growth: Math.expm1(rate), range: [0, Math.expm1(high)], from: usualWeight < 0.5 ? 'ages' : 'assumed' };
}

/** Weighs the growth between two listings, or over a log that records creates, against what the ages suggest. */
export function withMeasuredGrowth(fromAges: GrowthEstimate, tally: FileTally, followUp?: FollowUp): GrowthEstimate {
  if (!followUp || !(followUp.from === 'listing' || followUp.logs('create'))) return fromAges;
  const years = followUp.days / DAYS_PER_YEAR;
  const measured = Math.log(tally.bytes / followUp.first.bytes) / years;
  if (!Number.isFinite(measured)) return fromAges;
  // About as much goes as comes, and one large job can make up either. A short follow-up may have seen none.
  const over = (days: number) => varianceOf(tally.ages.bytes.subarray(0, Math.ceil(days) + 1));
  const jobs = Math.max(over(followUp.days), over(USUAL_DAYS) * Math.min(1, followUp.days / USUAL_DAYS));
  const chance = Math.sqrt(2 * jobs) / tally.bytes / years;
  const variance = chance ** 2 + DRIFT ** 2 / years;
  const [low, high] = fromAges.range.map(Math.log1p);
  const prior = Math.log1p(fromAges.growth);
  // The ages are believed less where the measure is more than three standard errors away.
  const contradiction = followUp.days < SEASON ? 0 : (measured - prior) ** 2 - 9 * variance;
  const priorVariance = Math.max((high - low) ** 2 / 12, contradiction);
  const trust = priorVariance / (priorVariance + variance);
  const rate = trust * measured + (1 - trust) * prior;
  const margin = NINE_IN_TEN * Math.sqrt(trust * variance);
  const share = (value: number) => Math.expm1(Math.min(Math.max(0, value), MOST_MEASURED));
  return {
    growth: share(rate),
    range: [share(rate - margin), share(Math.max(0, rate) + margin)],
    from: trust > 0.5 ? 'measured' : fromAges.from,
  };
}

/** The variance of the total of some days. Neighbours are compared, since the counts fall with age anyway. */
function varianceOf(days: Float64Array): number {
  return sum(days.subarray(1).map((count, before) => (count - days[before]) ** 2 / 2));
}

function medianDay(weights: Float64Array): number {
  let left = sum(weights) / 2;
  return weights.findIndex((weight) => {
    left -= weight;
    return left <= 0;
  });
}

/**
 * Mean ages alone would have files that all came long ago be replaced all the time. This is the share that there is of
 * the young files which that would bring.
 */
export function turnoverOf(
  groups: readonly Group[],
  readPatterns: readonly ReadPattern[],
  shares: readonly number[],
): number {
  const byAge = groups.toSorted((a, b) => a.age - b.age);
  const files = sum(groups.map((group) => group.files));
  let left = files / 2;
  const median = byAge.find((group) => {
    left -= group.files;
    return left <= 0;
  });
  const young = (median?.age ?? 0) / 2;
  const found = sum(byAge.filter(({ age }) => age < young).map((group) => group.files));
  const expected = files * sum(readPatterns.map(({ meanAge }, index) => -shares[index] * Math.expm1(-young / meanAge)));
  // Half as many may be chance, or a quiet spell.
  return Math.min(1, ratio(2 * found, expected));
}
