import { ratio, sum } from '../support/arrays.js';
import { power } from '../support/random.js';
import { NINE_IN_TEN } from '../support/range.js';
import { mean, slope, standardDeviation } from '../support/statistics.js';
import { SECONDS_PER_YEAR } from '../support/time.js';
import type { History } from './history.js';

/** A value, and its standard error. */
interface Estimate {
  value: number;
  error: number;
}

/**
 * Until the log shows otherwise: the power of the data that its intake follows, which is 0 for even steps and 1 for
 * compound growth, and the power that the load follows.
 */
const USUAL_COMPOUNDING: Estimate = { value: 0.5, error: 0.6 };
const USUAL_LOAD: Estimate = { value: 0.65, error: 0.4 };
const USUAL_RATE_ERROR = 0.5;
/** No site doubles every year for long, so a faster intake is taken to compound less. */
const FASTEST_COMPOUNDING = Math.LN2;
const SLOWEST_POWER = -4;
/** The pace of years to come may differ from the log's by this standard error, the more the further off they are. */
const PACE_DRIFT = 0.2;
/** Any site's data wanders by at least this standard error in a year. */
export const LEAST_WANDER = 0.012;
/** The yearly growth that a range allows for where a log cannot show it. */
export const UNSEEN_GROWTH = 0.3;

/** The data as multiples of that at the log's end, and the load as a multiple of the log's. */
export interface Multiples {
  files: number;
  bytes: number;
  load: number;
}

/** The site after so many years. `side` is -1 and 1 for the ends of the range, and 0 for the estimate. */
export type Trend = (years: number, side: number) => Multiples;

/** A figure's estimate, and for each independent source of error what it would be at either end of that. */
interface Uncertain {
  value: number;
  sources: number[][];
}

/** The log's own trend, or else a given yearly `growth`, with which the load grows too. */
export function trendOf(history: History, growth?: number): Trend {
  const [files, bytes] = [new Path(history, 'files', growth), new Path(history, 'bytes', growth)];
  const loadPower = growth === undefined ? loadPowerOf(history, bytes) : { value: 1, error: 0 };
  const isUnseen = growth === undefined && !(history.isWhole && history.showsGrowth);
  return (years, side) => {
    const unseen = isUnseen && side > 0 ? power(1 + UNSEEN_GROWTH, years) - 1 : 0;
    const data = bytes.after(years);
    const loadAt = (multiple: number, exponent = loadPower.value) => power(multiple * bytes.sinceMiddle, exponent);
    // A site whose intake follows its data has a load that does too, so those two errors go together.
    const powers = endsOf(loadPower).map((exponent) => Math.min(1, Math.max(0, exponent)));
    const load = {
      value: loadAt(data.value),
      sources: data.sources.map((ends, source) =>
        ends.map((end, at) => loadAt(end, source === 0 ? powers[at] : undefined)),
      ),
    };
    return {
      files: endOf(files.after(years), side) + unseen,
      bytes: endOf(data, side) + unseen,
      load: endOf(load, side) + unseen,
    };
  };
}

/** The path of the files or the bytes: an intake that follows a power of what is there already. */
class Path {
  /** The logarithm of the amount in the middle of each step. */
  readonly levels: number[];
  /** Today's amount, as a multiple of the log's mean. */
  readonly sinceMiddle: number;
  /** The log's net intake in a year, as a share of its mean amount. */
  readonly rate: Estimate;
  private readonly compounding: Estimate;
  /** The standard error of one year's intake, as a share of today's amount. */
  private readonly wander: number;
  private readonly logYears: number;

  constructor(
    { steps, stepSeconds, today, isWhole, seconds }: History,
    field: 'files' | 'bytes',
    private readonly growth: number | undefined,
  ) {
    const gains = steps.map((step) => step[field]);
    const amounts = gains.map((gain, at) => Math.max(1, today[field] - sum(gains.slice(at + 1)) - gain / 2));
    // Without a listing the amount is only a part of the site, so no share of it says anything about the pace.
    const base = isWhole ? mean(amounts) : today[field];
    const stepsAYear = ratio(SECONDS_PER_YEAR, stepSeconds);
    const scatter = ratio(standardDeviation(gains), base);
    const seen = {
      value: ratio(mean(gains), base) * stepsAYear,
      error: (scatter / Math.sqrt(gains.length)) * stepsAYear,
    };
    const leeway = Math.sqrt(Math.max(USUAL_RATE_ERROR ** 2, seen.value ** 2 - seen.error ** 2));
    this.levels = amounts.map(Math.log);
    this.sinceMiddle = ratio(today[field], base) || 1;
    // A log without a listing may delete files that it never used, so those in use do not shrink.
    this.rate = isWhole ? blended(seen, { value: 0, error: leeway }) : { ...seen, value: Math.max(0, seen.value) };
    this.compounding = isWhole ? blended(powerOf(gains, this.levels), USUAL_COMPOUNDING) : { value: 0, error: 0 };
    const wander = isWhole ? scatter * Math.sqrt(stepsAYear) : 0;
    this.wander = Math.max(LEAST_WANDER, Math.min(USUAL_RATE_ERROR, wander));
    this.logYears = seconds / SECONDS_PER_YEAR;
  }

  /** The amount, as a multiple of today's. The first source of error in a log's own trend is how it compounds. */
  after(years: number): Uncertain {
    const { rate, compounding, growth } = this;
    const value = growth === undefined ? this.multiple(years, rate.value, compounding.value) : power(1 + growth, years);
    const by = (error: number) => endsOf({ value: 0, error }).map(Math.exp);
    if (growth !== undefined) return { value, sources: [] };
    const paces = by(PACE_DRIFT * Math.sqrt(Math.log1p(ratio(years, this.logYears))));
    return {
      value,
      sources: [
        endsOf(compounding).map((other) => this.multiple(years, rate.value, other)),
        by((this.wander * Math.sqrt(years)) / Math.max(1, value)).map((end) => value * end),
        endsOf(rate).map((other) => this.multiple(years, other, compounding.value)),
        paces.map((pace) => this.multiple(years, rate.value * pace, compounding.value)),
      ],
    };
  }

  /** Data that shrinks does so by a share each year, and so never falls below nothing. */
  private multiple(years: number, rate: number, compounding: number): number {
    if (rate <= 0) return Math.exp(Math.max(-FASTEST_COMPOUNDING, rate) * years);
    const exponent = Math.max(SLOWEST_POWER, Math.min(0.999, compounding, (compounding * FASTEST_COMPOUNDING) / rate));
    const now = rate * power(this.sinceMiddle, exponent - 1);
    return power(1 + (1 - exponent) * now * years, 1 / (1 - exponent));
  }
}

function loadPowerOf({ steps, isWhole }: History, bytes: Path): Estimate {
  if (!isWhole) return { value: 0, error: 0 };
  if (bytes.rate.value < 0) return { value: 1, error: USUAL_LOAD.error };
  const references = steps.map((step) => step.references);
  const { value, error } = blended(powerOf(references, bytes.levels), USUAL_LOAD);
  return { value: Math.min(1, Math.max(0, value)), error };
}

/** The power of the amount that some flow followed, by least squares. `levels` are the amount's logarithms. */
function powerOf(flows: readonly number[], levels: readonly number[]): Estimate {
  const shares = flows.map((flow) => flow / mean(flows));
  const value = slope(levels, shares);
  const misfits = shares.map((share, at) => share - value * levels[at]);
  return { value, error: standardDeviation(misfits) / standardDeviation(levels) / Math.sqrt(flows.length - 2) };
}

/** What was seen and what is usual, each weighed by how sure it is. */
function blended(seen: Estimate, usual: Estimate): Estimate {
  if (!Number.isFinite(seen.value + seen.error)) return usual;
  const trust = usual.error ** 2 / (usual.error ** 2 + seen.error ** 2);
  return { value: usual.value + trust * (seen.value - usual.value), error: seen.error * Math.sqrt(trust) };
}

function endsOf({ value, error }: Estimate): number[] {
  return [value - NINE_IN_TEN * error, value + NINE_IN_TEN * error];
}

/** Independent errors add up as the sides of a right angle do. */
function endOf({ value, sources }: Uncertain, side: number): number {
  const shifts = sources.map((ends) => Math.max(0, ...ends.map((end) => side * Math.log(end / value))));
  return value * Math.exp(side * Math.hypot(...shifts));
}
