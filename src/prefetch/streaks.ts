import { grown } from '../support/arrays.js';
import type { Parameter } from '../support/specs.js';
import { FileSlots, type Generations } from './file-slots.js';

/** The `m` of the predictors that wait for a streak. */
export function streakLength(byDefault: number): Parameter {
  const description = 'How many times in a row a successor must be seen.';
  return { description, kind: 'integer', default: String(byDefault), min: 1, max: 1_000_000 };
}

/** Whether each file has had the same successor `length` times in a row. */
export class Streaks {
  private readonly last: FileSlots;
  private counts = new Int32Array(0);

  constructor(
    generations: Generations,
    private readonly length: number,
  ) {
    this.last = new FileSlots(generations);
  }

  /** Notes that `next` followed `file`, and says whether the streak is long enough. */
  extend(file: number, next: number): boolean {
    if (file >= this.counts.length) this.counts = grown(this.counts, file + 1);
    this.counts[file] = this.last.get(file) === next ? Math.min(this.counts[file] + 1, this.length) : 1;
    this.last.set(file, next);
    return this.counts[file] === this.length;
  }

  forget(file: number): void {
    this.last.clear(file);
  }
}
