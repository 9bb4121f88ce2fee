import { grown } from '../support/arrays.js';
import { warm } from '../support/warm.js';

export const NO_FILE = -1;

/** How many files have given up each id, which tells a file from the earlier holders of its id. */
export class Generations {
  private counts = new Int32Array(0);

  of(file: number): number {
    return file < this.counts.length ? this.counts[file] : 0;
  }

  retire(file: number): void {
    this.counts = grown(this.counts, file + 1);
    this.counts[file]++;
  }
}

/** Numbered slots that each hold a file. A slot empties when its file is deleted, whoever gets the id next. */
export class FileSlots {
  /** For each slot, the id and its generation. */
  private pairs = new Int32Array(0);

  constructor(private readonly generations: Generations) {}

  reserve(slots: number): void {
    this.pairs = grown(this.pairs, slots * 2, NO_FILE);
  }

  /** The slots must be reserved. */
  warm(slots: Int32Array, from: number, to: number): void {
    warm(this.pairs, slots, from, to, 2);
  }

  get(slot: number): number {
    const { pairs } = this;
    if (slot * 2 >= pairs.length) return NO_FILE;
    const file = pairs[slot * 2];
    return file !== NO_FILE && pairs[slot * 2 + 1] === this.generations.of(file) ? file : NO_FILE;
  }

  set(slot: number, file: number): void {
    if (slot * 2 + 2 > this.pairs.length) this.reserve(slot + 1);
    this.pairs[slot * 2] = file;
    if (file !== NO_FILE) this.pairs[slot * 2 + 1] = this.generations.of(file);
  }

  clear(slot: number): void {
    if (slot * 2 < this.pairs.length) this.pairs[slot * 2] = NO_FILE;
  }
}
