import { ratio } from '../../support/arrays.js';

/** Each bin is 1% wider than the one before, from 100 ns to beyond a year. */
const LOG_STEP = Math.log(1.01);
const SHORTEST = 1e-7;
const BINS = 3400;

/** Seconds. The percentiles are right to within 1%. */
export interface Percentiles {
  mean: number;
  p50: number;
  p90: number;
  p99: number;
  p999: number;
  max: number;
}

/** A histogram of durations. It is plain data, so that threads can hand it over. */
export interface Durations {
  count: number;
  total: number;
  max: number;
  bins: Float64Array;
}

export function noDurations(): Durations {
  return { count: 0, total: 0, max: 0, bins: new Float64Array(BINS) };
}

export function addDuration(durations: Durations, seconds: number): void {
  durations.count++;
  durations.total += seconds;
  durations.max = Math.max(durations.max, seconds);
  durations.bins[Math.min(BINS - 1, Math.round(Math.log(Math.max(1, seconds / SHORTEST)) / LOG_STEP))]++;
}

export function percentilesOf(parts: readonly Durations[]): Percentiles {
  const all = noDurations();
  for (const { count, total, max, bins } of parts) {
    all.count += count;
    all.total += total;
    all.max = Math.max(all.max, max);
    for (let bin = 0; bin < BINS; bin++) all.bins[bin] += bins[bin];
  }
  const at = (share: number) => {
    let bin = 0;
    for (let seen = all.bins[0]; seen < share * all.count; seen += all.bins[bin]) bin++;
    return Math.min(all.max, SHORTEST * Math.exp(bin * LOG_STEP));
  };
  return {
    mean: ratio(all.total, all.count),
    p50: at(0.5),
    p90: at(0.9),
    p99: at(0.99),
    p999: at(0.999),
    max: all.max,
  };
}
