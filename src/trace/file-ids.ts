import { grown } from '../support/arrays.js';
import { WARM_ROWS, warm } from '../support/warm.js';
import { type EventBatch, Op } from './batch.js';
import { NameTexts } from './name-texts.js';
import { hashWords, type NameColumn } from './names.js';

/** A slot's words lie side by side, so that a look-up costs one cache miss. Names that fit one word need no second. */
const [ENTRY, FIRST, SECOND] = [0, 1, 2];
const [NARROW, WIDE] = [2, 3];
const MAX_LOAD = 0.7;
const RUN = WARM_ROWS;
const DELETE = Op.delete;
/** The hash of each name in the run of rows at hand. The compiler drops most checks on an array that is constant. */
const hashes = new Int32Array(RUN);
const homes = new Int32Array(RUN);

/**
 * Gives each live file name a dense id, and hands a deleted file's id to the next new name. It is an
 * open-addressing table in a typed array because a Map holds at most 2^24 keys and needs a string for each.
 *
 * A number's key is its two words and its entry is id + 1. A text's key is its hash and its offset in `texts`,
 * and its entry is -(id + 1). An entry of 0 marks an empty slot.
 */
export class FileIds {
  private table = new Int32Array(1024 * NARROW);
  private width = NARROW;
  private mask = 1023;
  private live = 0;
  private idCount = 0;
  private mayAdd = true;
  private freeIds = new Int32Array(0);
  private freeCount = 0;
  private texts = new NameTexts();

  /** Fills the batch's `file` column. */
  assign(batch: EventBatch): void {
    while (this.live + batch.length > this.mask * MAX_LOAD) this.rebuild(this.mask * 2 + 1, this.width);
    this.lookUp(batch, true);
    batch.fileCount = this.idCount;
    if (this.texts.deadBytes > this.texts.liveBytes + 2 * this.table.length) this.compactTexts();
  }

  /** Fills the batch's `file` column without adding a name: -1 stands for one that has no id. */
  find(batch: EventBatch): void {
    this.lookUp(batch, false);
  }

  private lookUp(batch: EventBatch, mayChange: boolean): void {
    const { names, length } = batch;
    this.mayAdd = mayChange;
    for (let from = 0; from < length; from += RUN) {
      const count = Math.min(RUN, length - from);
      const fitOneWord = names.hashRun(from, count, hashes);
      if (!fitOneWord && this.width === NARROW) this.rebuild(this.mask, WIDE);
      warmSlots(this.table, this.mask, this.width, count);
      for (let done = 0; done < count; done++) {
        if (!names.isText[from + done]) done = this.lookUpKnown(batch, from, done, count);
        if (done === count) break;
        const row = from + done;
        const at = names.isText[row]
          ? this.slotOfText(names, row, hashes[done])
          : this.slotOfNumber(names, row, hashes[done]);
        batch.file[row] = Math.abs(this.table[at + ENTRY]) - 1;
        if (mayChange && batch.op[row] === DELETE) this.release(at);
      }
    }
  }

  /** Does the rows of a run that are uses of known numbers, and stops at any other. */
  private lookUpKnown({ names, op, file }: EventBatch, from: number, start: number, count: number): number {
    const { table, mask, width } = this;
    const { low, high, isText } = names;
    let slot = hashes[start] & mask;
    for (let done = start; done < count; ) {
      const row = (from + done) | 0;
      const at = Math.imul(slot, width);
      const entry = table[at];
      if (entry <= 0 || op[row] === DELETE) return done;
      let differing = table[(at + FIRST) | 0] ^ low[row];
      if (width === WIDE) {
        if (isText[row] !== 0) return done;
        differing |= table[(at + SECOND) | 0] ^ high[row];
      }
      if (differing === 0) {
        file[row] = (entry - 1) | 0;
        slot = hashes[++done & (RUN - 1)] & mask;
      } else slot = (slot + 1) & mask;
    }
    return count;
  }

  private slotOfNumber(names: NameColumn, row: number, hash: number): number {
    const { table, mask, width } = this;
    const low = names.low[row] | 0;
    const high = names.high[row] | 0;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = slot * width;
      const entry = table[at + ENTRY];
      if (entry > 0 && table[at + FIRST] === low && secondAt(table, at, width) === high) return at;
      if (entry === 0) return this.mayAdd ? this.occupy(at, low, high, 1) : at;
    }
  }

  private slotOfText(names: NameColumn, row: number, hash: number): number {
    const { table, mask } = this;
    const start = names.low[row];
    const length = names.high[row];
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = slot * WIDE;
      const entry = table[at + ENTRY];
      if (
        entry < 0 &&
        table[at + FIRST] === hash &&
        this.texts.holds(table[at + SECOND] >>> 0, names.bytes, start, length)
      )
        return at;
      if (entry === 0) return this.mayAdd ? this.occupy(at, hash, this.texts.add(names.bytes, start, length), -1) : at;
    }
  }

  private occupy(at: number, first: number, second: number, sign: number): number {
    const id = this.freeCount > 0 ? this.freeIds[--this.freeCount] : this.idCount++;
    this.table[at + ENTRY] = sign * (id + 1);
    this.table[at + FIRST] = first;
    if (this.width === WIDE) this.table[at + SECOND] = second;
    this.live++;
    return at;
  }

  /** Closes the gap by moving later keys back, so that a long run of deletes leaves no tombstones. */
  private release(at: number): void {
    const { table, mask, width } = this;
    this.freeIds = grown(this.freeIds, this.freeCount + 1);
    this.freeIds[this.freeCount++] = Math.abs(table[at + ENTRY]) - 1;
    if (table[at + ENTRY] < 0) this.texts.drop(table[at + SECOND] >>> 0);
    this.live--;
    let gap = at / width;
    for (let slot = (gap + 1) & mask; table[slot * width + ENTRY] !== 0; slot = (slot + 1) & mask) {
      const home = hashAt(table, slot * width, width) & mask;
      if (((slot - home) & mask) < ((slot - gap) & mask)) continue;
      for (let word = 0; word < width; word++) table[gap * width + word] = table[slot * width + word];
      gap = slot;
    }
    table[gap * width + ENTRY] = 0;
  }

  private rebuild(mask: number, width: number): void {
    const { table: old, width: oldWidth } = this;
    // A page that is read before it is written faults twice, so the zeros are written first.
    const table = new Int32Array((mask + 1) * width).fill(0);
    for (let at = 0; at < old.length; at += oldWidth) {
      if (old[at + ENTRY] === 0) continue;
      let slot = hashAt(old, at, oldWidth) & mask;
      while (table[slot * width + ENTRY] !== 0) slot = (slot + 1) & mask;
      for (let word = 0; word < oldWidth; word++) table[slot * width + word] = old[at + word];
    }
    this.table = table;
    this.mask = mask;
    this.width = width;
  }

  private compactTexts(): void {
    const { table, texts: old } = this;
    this.texts = new NameTexts(old.liveBytes);
    for (let at = 0; at < table.length; at += WIDE) {
      if (table[at + ENTRY] < 0) table[at + SECOND] = old.copyTo(this.texts, table[at + SECOND] >>> 0);
    }
  }
}

function warmSlots(table: Int32Array, mask: number, width: number, count: number): void {
  for (let index = 0; index < count; index++) homes[index] = hashes[index] & mask;
  warm(table, homes, 0, count, width);
}

function secondAt(table: Int32Array, at: number, width: number): number {
  return width === WIDE ? table[at + SECOND] : 0;
}

function hashAt(table: Int32Array, at: number, width: number): number {
  return table[at + ENTRY] < 0 ? table[at + FIRST] : hashWords(table[at + FIRST], secondAt(table, at, width));
}
