import { mix32 } from '../../support/random.js';

export const GOLDEN_FRACTION = 0.6180339887498949;
/** No count below 2^53 shares a divisor with so many numbers in a row. */
const STRIDES_TRIED = 128;

/** Where `index` goes in the shuffle of `count` places that `key` names. It needs no memory for the places. */
export function shuffled(index: number, count: number, key: number): number {
  if (count === 1) return 0;
  const bits = 32 - Math.clz32(count - 1);
  const mask = -1 >>> (32 - bits);
  const shift = (bits + 1) >> 1;
  const salt = mix32(key);
  let place = index | 0;
  // Each step is one-to-one on `bits` bits, so walking on from a place that is too high stays one-to-one.
  do {
    place = Math.imul(place ^ salt, 0x2c1b3c6d) & mask;
    place = Math.imul((place ^ (place >>> shift)) + (salt >>> 11), 0x297a2d39) & mask;
    place = Math.imul((place ^ (place >>> shift)) + (salt >>> 21), 0x1b56c4e9) & mask;
    place ^= place >>> shift;
  } while (place >= count);
  return (place + (mix32(salt) >>> 1)) % count;
}

/** The index that `shuffled` sends to `place`. Each of its steps is undone, by the inverses of its multipliers. */
export function unshuffled(place: number, count: number, key: number): number {
  if (count === 1) return 0;
  const bits = 32 - Math.clz32(count - 1);
  const mask = -1 >>> (32 - bits);
  const shift = (bits + 1) >> 1;
  const salt = mix32(key);
  let index = (place + count - ((mix32(salt) >>> 1) % count)) % count;
  do {
    index = (Math.imul(index ^ (index >>> shift), 0xae4e5359) - (salt >>> 21)) & mask;
    index = (Math.imul(index ^ (index >>> shift), 0xcf0b109) - (salt >>> 11)) & mask;
    index = (Math.imul(index ^ (index >>> shift), 0x64ea2d65) ^ salt) & mask;
  } while (index >= count);
  return index;
}

/** A shuffle that leaves a share of the places, evenly spread, where they are. */
export function partlyShuffled(index: number, count: number, kept: number, key: number): number {
  const moving = Math.round(count * (1 - kept));
  const movingBefore = Math.floor((index * moving) / count);
  if (Math.floor(((index + 1) * moving) / count) === movingBefore) return index;
  return Math.ceil(((shuffled(movingBefore, moving, key) + 1) * count) / moving) - 1;
}

/** The `index`th uniform number of the stream that `key` names. */
export function uniformAt(index: number, key: number): number {
  return ((mix32(mix32((index + 0x9e3779b9) | 0) ^ key) >>> 0) + 0.5) / 2 ** 32;
}

/** A step that visits each of `count` places once, and leaves the places so far evenly spread. */
export function evenStride(count: number): number {
  const golden = Math.round(count * GOLDEN_FRACTION);
  const strides = Array.from({ length: STRIDES_TRIED }, (_, step) => golden + step);
  return strides.reduce((best, stride) => (clumping(stride, count) < clumping(best, count) ? stride : best));
}

/** The sum of the terms of the continued fraction: a large one makes places bunch up. Infinity if some are missed. */
function clumping(stride: number, count: number): number {
  if (count === 0) return stride === 1 ? 0 : Number.POSITIVE_INFINITY;
  return Math.floor(stride / count) + clumping(count, stride % count);
}

export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
