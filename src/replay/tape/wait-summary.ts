import { type LatencyHistogram, summariseLatency } from '../../support/latency-histogram.js';

const PERCENTS = { p50: 50, p95: 95, p99: 99, p999: 99.9 };

/** Seconds. A percentile is a time that occurred, at most 0.8% too high. One that a plan asks for is added, as `p90`. */
export type WaitSummary = Record<keyof typeof PERCENTS | 'mean' | 'max', number>;

export function summariseWaits(histogram: LatencyHistogram, percentiles: readonly number[] = []): WaitSummary {
  const asked = Object.fromEntries(percentiles.map((percent) => [fieldOf(percent), percent]));
  return summariseLatency(histogram, { ...PERCENTS, ...asked });
}

/** A usual percentile, or one that the summary was asked for. */
export function waitAt(summary: WaitSummary, percent: number): number {
  const { [fieldOf(percent)]: seconds }: Record<string, number | undefined> = summary;
  if (seconds === undefined) throw new Error(`The replay was not asked for percentile ${percent}.`);
  return seconds;
}

function fieldOf(percent: number): string {
  return percent === PERCENTS.p999 ? 'p999' : `p${percent}`;
}
