import seedrandom from 'seedrandom';
import { requireWithinLimit } from './limits.js';

export const DEFAULT_SEED = '1977';

const GOLDEN_STEP = 0x9e3779b9;

/** Scrambles 32 bits one-to-one, so that neighbouring inputs give unrelated outputs. */
export function mix32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/**
 * A stream of random numbers whose whole state is two 32-bit integers, so that every live file can keep its own
 * in typed arrays. That is what makes a trace independent of threads, shards and other users. A seedrandom
 * object per file is too large and too slow to seed for that (`npm run bench -- random`); it seeds the roots.
 */
export class RandomStream {
  key = 0;
  counter = 0;

  /** The root stream for one purpose, such as `calendar`. Streams with different purposes are unrelated. */
  static named(seed: string, purpose: string): RandomStream {
    const source = seedrandom(JSON.stringify([seed, purpose]));
    const stream = new RandomStream();
    stream.key = source.int32();
    stream.counter = source.int32();
    return stream;
  }

  /** Becomes the child of `parent` that two integers name, such as a user and a file. `parent` is unchanged. */
  branchFrom(parent: RandomStream, first: number, second = 0): this {
    const { key, counter } = parent;
    this.key = mix32(mix32(key + first) ^ second);
    this.counter = mix32(mix32(counter + second) ^ first);
    return this;
  }

  /** The key that `branchFrom` gives the `third` child of the child that the first two name. */
  keyOfTwig(first: number, second: number, third: number): number {
    return mix32(mix32((mix32(mix32((this.key + first) | 0) ^ second) + third) | 0));
  }

  /** Uniform, strictly between 0 and 1. */
  next(): number {
    this.counter = (this.counter + GOLDEN_STEP) | 0;
    return ((mix32(mix32(this.counter) ^ this.key) >>> 0) + 0.5) / 4294967296;
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.next());
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }
}

/** `base` to the `exponent`. Math.pow's last bit differs between Node versions; exp and log do not. */
export function power(base: number, exponent: number): number {
  return exponent === 0 ? 1 : Math.exp(exponent * Math.log(base));
}

/** `count` seeds, of which `first` is the first. After a whole number come the next whole numbers. */
export function seedSeries(first: string, count: number): string[] {
  requireWithinLimit('The run', count, 'seeds', 'A few dozen give a narrow interval.');
  const next = (step: number) =>
    /^(0|[1-9]\d*)$/.test(first) ? String(BigInt(first) + BigInt(step)) : `${first}-${step + 1}`;
  return Array.from({ length: count }, (_, step) => (step === 0 ? first : next(step)));
}
