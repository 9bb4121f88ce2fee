import { sortValues } from '../support/sort-values.js';
import { mean } from '../support/statistics.js';

export function each(files: Uint32Array, value: (file: number) => number): Float64Array {
  const values = new Float64Array(files.length);
  for (let index = 0; index < files.length; index++) values[index] = value(files[index]);
  return values;
}

export function total(files: Uint32Array, value: (file: number) => number): number {
  let soFar = 0;
  for (let index = 0; index < files.length; index++) soFar += value(files[index]);
  return soFar;
}

/** The numbers below `count` that `keeps`. A typed array's own `map` and `filter` take several times as long. */
export function numbersBelow(count: number, keeps: (number: number) => boolean = () => true): Uint32Array {
  const kept = new Uint32Array(count);
  let length = 0;
  for (let number = 0; number < count; number++) if (keeps(number)) kept[length++] = number;
  return length === count ? kept : kept.slice(0, length);
}

/** Two digits of the share or of its complement, whichever is smaller. */
export function share(part: number, whole: number): number {
  if (part === 0) return 0;
  const rounded = (value: number) => Number(value.toPrecision(2));
  return part < whole / 2 ? rounded(part / whole) : Number((1 - rounded(1 - part / whole)).toFixed(12));
}

/** A weaker link is not worth its room. */
const LEAST_LINK = 0.15;

/** The covariance of two samples' logarithms, as a share of what it would be if they ranked alike (or opposite). */
export function linkBetween(first: Float64Array, second: Float64Array): number {
  if (first.every((value) => value === first[0])) return 0;
  const [xs, ys] = [centredLogs(first), centredLogs(second)];
  const actual = sumOfProducts(xs, ys);
  if (Math.abs(actual) < 1e-6) return 0;
  sortValues(xs);
  sortValues(ys);
  if (actual < 0) ys.reverse();
  const link = actual / Math.abs(sumOfProducts(xs, ys));
  return Math.abs(link) < LEAST_LINK ? 0 : Number(link.toFixed(1));
}

function centredLogs(values: Float64Array): Float64Array {
  const logs = new Float64Array(values.length);
  for (let at = 0; at < logs.length; at++) logs[at] = Math.log1p(values[at]);
  const meanLog = mean(logs);
  for (let at = 0; at < logs.length; at++) logs[at] -= meanLog;
  return logs;
}

function sumOfProducts(xs: Float64Array, ys: Float64Array): number {
  let total = 0;
  for (let at = 0; at < xs.length; at++) total += xs[at] * ys[at];
  return total;
}
