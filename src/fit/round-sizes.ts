import { remainder } from '../support/arrays.js';
import { sortValues } from '../support/sort-values.js';
import type { FileLives } from './file-lives.js';

/** A size that so many files have tells none of them apart, and rounding it would move them all the same way. */
const COMMON = 10;

export function twoDigits(value: number): number {
  if (!(value >= 10 && value < 1e15)) return Number.isFinite(value) ? Number(value.toPrecision(2)) : value;
  // The same result without going through text, for millions of sizes.
  let step = 1;
  while (step * 100 <= value) step *= 10;
  const rest = remainder(value, step);
  return value - rest + (rest * 2 >= step ? step : 0);
}

/** How the sizes of a trace are rounded. Every figure in bytes that a profile holds is made from sizes rounded so. */
export interface SizeRounding {
  common: Set<number>;
  unit: number;
}

export function roundedSize(size: number, { common, unit }: SizeRounding): number {
  return common.has(size) ? size : twoDigits(size / unit) * unit;
}

/** Rounds what would identify a file to someone who knows it: its sizes, its age and its idle time. */
export function roundRareValues(lives: FileLives): SizeRounding {
  const sorted = sortValues(lives.size.slice());
  const frequent = new Set<number>();
  for (let at = 0; at + COMMON <= sorted.length; at++)
    if (sorted[at] === sorted[at + COMMON - 1] && sorted[at] !== sorted[at - 1]) frequent.add(sorted[at]);
  const common = sharedAtOnce(lives, (file) => (frequent.has(lives.size[file]) ? lives.size[file] : undefined));
  // Few files have a common divisor by chance, and one file's is its size. An empty file has every divisor.
  if (sharedAtOnce(lives, (file) => (lives.largestOf(file) > 0 ? 1 : undefined)).size === 0) lives.sizeUnit = 1;
  const rounding = { common, unit: lives.sizeUnit };
  for (const sizes of [lives.size, lives.newSizes])
    for (let at = 0; at < sizes.length; at++) sizes[at] = roundedSize(sizes[at], rounding);
  for (const seconds of [lives.age, lives.idle])
    for (let file = 0; file < lives.files; file++) seconds[file] = twoDigits(seconds[file]);
  return rounding;
}

/** The values that `COMMON` files have at one time. One file that is deleted and made anew each night is still one. */
function sharedAtOnce(lives: FileLives, valueOfFile: (file: number) => number | undefined): Set<number> {
  const shared = new Set<number>();
  const endsByValue = new Map<number, number[]>();
  for (let file = 0; file < lives.files; file++) {
    const value = valueOfFile(file);
    if (value === undefined || shared.has(value)) continue;
    const start = lives.startOf(file);
    const ends = (endsByValue.get(value) ?? []).filter((end) => end >= start);
    ends.push(lives.deleted[file] ? start + lives.spanOf(file) : Number.POSITIVE_INFINITY);
    endsByValue.set(value, ends);
    if (ends.length === COMMON) shared.add(value);
  }
  return shared;
}
