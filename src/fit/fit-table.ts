import { sum } from '../support/arrays.js';
import { sortValues } from '../support/sort-values.js';
import { mean } from '../support/statistics.js';

/** A segment of a large sample is looked at in this many places. */
const PROBES = 200;

interface TableShape {
  /** The most values that the table keeps. */
  knots: number;
  /** No more values are kept once the mean error is below this share. */
  tolerance: number;
  /** Errors count as shares of each value and of the mean, or else of this. */
  scale?: number;
}

/** A table of whole numbers for a sample, which is sorted in place. It keeps the values that lines would miss most. */
export function fitTable(sample: Float64Array, { knots, tolerance, scale }: TableShape): number[] {
  sortValues(sample);
  const last = sample.length - 1;
  if (sample[0] === sample[last]) return [Math.round(sample[0])];
  const sampleMean = mean(sample);
  const cost = (value: number, line: number) =>
    Math.abs(line - value) * (scale ? 1 / scale : 1 / (Math.max(value, line) + 1) + 0.5 / sampleMean);
  const segments = [segmentOf(sample, 0, last, cost)];
  while (segments.length + 1 < knots && sum(segments.map(({ error }) => error)) > tolerance * sample.length) {
    const worst = segments.reduce((most, other) => (other.error > most.error ? other : most));
    const halves = [segmentOf(sample, worst.from, worst.knot, cost), segmentOf(sample, worst.knot, worst.to, cost)];
    segments.splice(segments.indexOf(worst), 1, ...halves);
  }
  return [Math.round(sample[0]), ...segments.flatMap(({ from, to }) => [to - from, Math.round(sample[to])])];
}

/** As `fitTable`, and moved so that its rounded values add up as the sample does. Lines cut corners, and so err high. */
export function fitTableWithSum(sample: Float64Array, shape: TableShape): number[] {
  const table = fitTable(sample, shape);
  if (table.length === 1) return table;
  const sampleMean = mean(sample);
  // The least value stays, so that a file keeps the events that its class needs.
  const scaled = (factor: number) =>
    table.map((value, index) =>
      index % 2 ? value : Number((table[0] + (value - table[0]) * factor).toFixed(value < 30 ? 1 : 0)),
    );
  if (Math.abs(meanOf(table) / sampleMean - 1) < 0.002) return table;
  let [low, high] = [0, 4];
  for (let step = 0; step < 16; step++) {
    if (meanOf(scaled((low + high) / 2)) < sampleMean) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const [under, over] = [scaled(low), scaled(high)].map(ascending);
  return sampleMean - meanOf(under) < meanOf(over) - sampleMean ? under : over;
}

/** The mean of the rounded values at all of a table's ranks. */
function meanOf(table: readonly number[]): number {
  let [total, count] = [Math.round(table[0]), 1];
  for (let at = 1; at < table.length; at += 2) {
    const [low, ranks, high] = [table[at - 1], table[at], table[at + 1]];
    const probes = Math.min(ranks, PROBES);
    for (let probe = 0.5; probe < probes; probe++)
      total += (Math.round(low + (high - low) * (probe / probes + 0.5 / ranks)) * ranks) / probes;
    count += ranks;
  }
  return total / count;
}

/** Rounding can swap two values that lie close together. */
function ascending(table: number[]): number[] {
  for (let index = 2; index < table.length; index += 2) table[index] = Math.max(table[index], table[index - 2]);
  return table;
}

/** How badly one line fits the sample between two ranks, and the rank at which to break it. */
function segmentOf(sample: Float64Array, from: number, to: number, cost: (value: number, line: number) => number) {
  const slope = (sample[to] - sample[from]) / (to - from);
  const stride = Math.ceil((to - from) / PROBES);
  let error = 0;
  let farthest = 0;
  let knot = from;
  const first = sample[from];
  for (let rank = from + 1; rank < to; rank++) {
    const distance = Math.abs(first + slope * (rank - from) - sample[rank]);
    if (!(distance > farthest)) continue;
    farthest = distance;
    knot = rank;
  }
  for (let rank = from + stride; rank < to; rank += stride)
    error += stride * cost(sample[rank], sample[rank] + (first + slope * (rank - from) - sample[rank]));
  return { from, to, error, knot };
}
