import { grown } from '../support/arrays.js';
import { keep, WARM_ROWS, warm } from '../support/warm.js';
import { type EventBatch, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';

/** A file's counts are at `words[4 × file + field]`, after its latest size at `sizes[2 × file]`. */
export const [EVENTS, RESIZES] = [2, 3];

/** All that a pass keeps for a file, side by side, since each further array costs an event a wait on memory. */
export class Cursors {
  sizes = new Float64Array(0);
  words = new Uint32Array(0);

  reserve(files: number): void {
    this.sizes = grown(this.sizes, files * 2);
    this.words = new Uint32Array(this.sizes.buffer);
  }

  /** Gets ready for the rows from `from` on. */
  warm(lives: Int32Array, from: number, rows: number): void {
    const { words } = this;
    let total = 0;
    for (let row = from, end = Math.min(from + WARM_ROWS, rows); row < end; row++)
      total ^= words[(lives[row] & ~(lives[row] >> 31)) << 2];
    keep(total);
  }
}

/** Counts each file's events and changes of size. */
export class LifeCounts implements BatchConsumer {
  rows = 0;
  readonly cursors = new Cursors();
  private readonly numbers = new LifeNumbers();

  get files(): number {
    return this.numbers.count;
  }

  consume(batch: EventBatch): void {
    const { length, op, size } = batch;
    const { cursors } = this;
    const lives = this.numbers.of(batch);
    this.rows += length;
    cursors.reserve(Math.max(this.files, batch.fileCount));
    const { words, sizes } = cursors;
    for (let row = 0; row < length; row++) {
      if (row % WARM_ROWS === 0) cursors.warm(lives, row, length);
      const life = lives[row];
      if (life === NO_LIFE) continue;
      const isNew = words[life * 4 + EVENTS]++ === 0;
      if (size[row] !== sizes[life * 2] && !isNew && op[row] !== Op.delete) words[life * 4 + RESIZES]++;
      sizes[life * 2] = size[row];
    }
  }
}

/** For a `present` row of a file that is known already, which is passed over. */
export const NO_LIFE = -1;

/** Numbers each file from its first event to its delete, in the order of their first rows. A name that is used again is a new file. */
export class LifeNumbers {
  count = 0;
  private ofId = new Int32Array(0);
  private ofRow = new Int32Array(0);

  /** The number of each row's file. It is valid until the next call. */
  of({ length, file, op, fileCount }: EventBatch): Int32Array {
    this.ofId = grown(this.ofId, fileCount, NO_LIFE);
    this.ofRow = grown(this.ofRow, length);
    const { ofId, ofRow } = this;
    warm(ofId, file, 0, length);
    for (let row = 0; row < length; row++) {
      const id = file[row];
      const isNew = ofId[id] === NO_LIFE;
      if (isNew) ofId[id] = this.count++;
      ofRow[row] = isNew || op[row] !== Op.present ? ofId[id] : NO_LIFE;
      if (op[row] === Op.delete) ofId[id] = NO_LIFE;
    }
    return ofRow;
  }
}
