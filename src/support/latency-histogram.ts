import { ratio } from './arrays.js';

/** A bucket is a 32-bit float's exponent and the first seven bits of its fraction. */
const BUCKETS_PER_OCTAVE = 128;
const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** Durations in seconds, in bounded memory. It is plain data, so that threads can hand it over. */
export interface LatencyHistogram {
  count: number;
  total: number;
  /** For each power of two that has occurred: the count and the longest time of each bucket, side by side. */
  octaves: (Float64Array | undefined)[];
}

export function emptyHistogram(): LatencyHistogram {
  return { count: 0, total: 0, octaves: new Array(256).fill(undefined) };
}

export function addLatency(histogram: LatencyHistogram, seconds: number, count = 1): void {
  histogram.count += count;
  histogram.total += count * seconds;
  addToBucket(histogram, Math.max(seconds, 0), count);
}

/** Adds the times of `part` as if there had been `count` of them. */
export function addRescaled(histogram: LatencyHistogram, part: LatencyHistogram, count: number): void {
  const factor = ratio(count, part.count);
  histogram.count += part.count * factor;
  histogram.total += part.total * factor;
  for (const [own, longest] of bucketsOf(part)) addToBucket(histogram, longest, own * factor);
}

export function mergedHistogram(parts: readonly LatencyHistogram[]): LatencyHistogram {
  const all = emptyHistogram();
  for (const part of parts) addRescaled(all, part, part.count);
  return all;
}

/** A time that occurred, at most 0.8% above the exact percentile; 0 if there is none. */
export function percentile(histogram: LatencyHistogram, percent: number): number {
  // In whole millionths, since 99.9 has no exact binary form.
  let left = Math.ceil((histogram.count * Math.round(percent * 1e4)) / 1e6);
  // A sample's counts are not whole, and may add up to a little less.
  let reached = 0;
  for (const [count, longest] of bucketsOf(histogram)) {
    reached = longest;
    left -= count;
    if (left <= 0) break;
  }
  return reached;
}

/** How many times `percentile` would take to be above `seconds`. */
export function countAbove({ octaves }: LatencyHistogram, seconds: number): number {
  let count = 0;
  for (const buckets of octaves) {
    if (buckets) for (let at = 0; at < buckets.length; at += 2) if (buckets[at + 1] > seconds) count += buckets[at];
  }
  return count;
}

/** The mean, the maximum, and the percentiles that `percents` names, as in `{ p50: 50 }`. */
export function summariseLatency<Field extends string>(
  histogram: LatencyHistogram,
  percents: Record<Field, number>,
): Record<Field | 'mean' | 'max', number> {
  const fields = Object.entries<number>({ ...percents, max: 100 });
  return Object.fromEntries([
    ['mean', ratio(histogram.total, histogram.count)],
    ...fields.map(([field, percent]) => [field, percentile(histogram, percent)]),
  ]);
}

function addToBucket({ octaves }: LatencyHistogram, seconds: number, count: number): void {
  float[0] = seconds;
  const exponent = bits[0] >>> 23;
  octaves[exponent] ??= new Float64Array(BUCKETS_PER_OCTAVE * 2);
  const buckets = octaves[exponent];
  const at = ((bits[0] >>> 16) % BUCKETS_PER_OCTAVE) * 2;
  buckets[at] += count;
  if (seconds > buckets[at + 1]) buckets[at + 1] = seconds;
}

function* bucketsOf({ octaves }: LatencyHistogram): Iterable<[count: number, longest: number]> {
  for (const buckets of octaves) {
    for (let at = 0; buckets && at < buckets.length; at += 2) if (buckets[at] > 0) yield [buckets[at], buckets[at + 1]];
  }
}
