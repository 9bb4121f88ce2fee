import { RandomStream } from '../support/random.js';

const GOLDEN_FRACTION = 0x9e3779b9;

/**
 * Uniform numbers of which every run from the first covers 0 to 1 evenly: a random start, then steps of the golden
 * ratio. A few hundred draws from a heavy tail then add up alike for every seed, and more draws change no earlier one.
 */
export class Strata {
  private readonly start: number;

  constructor(seed: string, purpose: string) {
    this.start = RandomStream.named(seed, purpose).key;
  }

  at(index: number): number {
    return (((this.start + Math.imul(index, GOLDEN_FRACTION)) >>> 0) + 0.5) / 2 ** 32;
  }
}
