import { grown } from '../../support/arrays.js';
import type { FileRecords } from './file-records.js';

const ENTRY = 3;
const [KEY, STAMP, FILE] = [0, 1, 2];

/** Entries of a `FileHeap` in no order: a key, a stamp that no other entry has, and a file. */
export class Pile {
  length = 0;
  /** Entries that come before this key and stamp belong here, or in a pile nearer the top. */
  boundKey = Number.POSITIVE_INFINITY;
  boundStamp = Number.POSITIVE_INFINITY;
  /** Its files' records were lately brought into the processor's cache. */
  isWarm = false;
  private entries = new Float64Array(ENTRY);

  keyAt(index: number): number {
    return this.entries[index * ENTRY + KEY];
  }

  stampAt(index: number): number {
    return this.entries[index * ENTRY + STAMP];
  }

  fileAt(index: number): number {
    return this.entries[index * ENTRY + FILE] | 0;
  }

  covers(key: number, stamp: number): boolean {
    return precedes(key, stamp, this.boundKey, this.boundStamp);
  }

  push(key: number, stamp: number, file: number): void {
    const end = ++this.length * ENTRY;
    if (end > this.entries.length) this.entries = grown(this.entries, end);
    write(this.entries, this.length - 1, key, stamp, file);
  }

  /** Moves the entries before a typical one to the empty pile `nearer`. There must be at least three. */
  split(nearer: Pile): void {
    const { length } = this;
    const pivot = this.middleOf(0, length >> 1, length - 1);
    nearer.boundKey = this.keyAt(pivot);
    nearer.boundStamp = this.stampAt(pivot);
    nearer.entries = grown(nearer.entries, length * ENTRY);
    nearer.length = this.moveCovered(nearer);
    this.length -= nearer.length;
  }

  /** Puts the first entry last. It is quick for a short pile, or one that is nearly in order. */
  sort(): void {
    const { entries } = this;
    for (let index = 1; index < this.length; index++) {
      const key = this.keyAt(index);
      const stamp = this.stampAt(index);
      const file = this.fileAt(index);
      let hole = index;
      for (; hole > 0 && precedes(this.keyAt(hole - 1), this.stampAt(hole - 1), key, stamp); hole--)
        write(entries, hole, this.keyAt(hole - 1), this.stampAt(hole - 1), this.fileAt(hole - 1));
      write(entries, hole, key, stamp, file);
    }
  }

  /** Takes all entries of a neighbouring pile, and the wider of the two bounds. */
  absorb(other: Pile): void {
    for (let index = 0; index < other.length; index++)
      this.push(other.keyAt(index), other.stampAt(index), other.fileAt(index));
    other.length = 0;
    if (other.covers(this.boundKey, this.boundStamp))
      [this.boundKey, this.boundStamp] = [other.boundKey, other.boundStamp];
  }

  /** Drops each entry whose stamp is not the one in its file's record. */
  keepCurrent(records: FileRecords, field: number): void {
    this.length = this.gatherCurrent(records, field);
  }

  // Each long loop ends its function. Code that follows one is compiled before it has ever run, and then thrown away.
  private moveCovered({ entries: others, boundKey, boundStamp }: Pile): number {
    const { entries, length } = this;
    let kept = 0;
    let moved = 0;
    for (let index = 0; index < length; index++) {
      const at = Math.imul(index, ENTRY);
      const key = entries[at + KEY];
      const stamp = entries[(at + STAMP) | 0];
      const file = entries[(at + FILE) | 0];
      if (precedes(key, stamp, boundKey, boundStamp)) write(others, moved++, key, stamp, file);
      else write(entries, kept++, key, stamp, file);
    }
    return moved;
  }

  /** With no branch, the waits for records overlap. */
  private gatherCurrent(records: FileRecords, field: number): number {
    const { entries, length } = this;
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const at = Math.imul(index, ENTRY);
      const stamp = entries[(at + STAMP) | 0];
      const file = entries[(at + FILE) | 0];
      write(entries, kept, entries[at + KEY], stamp, file);
      kept = (kept + Number(records.fieldOf(file | 0, field) === stamp)) | 0;
    }
    return kept;
  }

  private middleOf(first: number, second: number, third: number): number {
    const isRising = this.isBefore(first, second);
    if (isRising === this.isBefore(second, third)) return second;
    return isRising === this.isBefore(first, third) ? third : first;
  }

  private isBefore(index: number, other: number): boolean {
    return precedes(this.keyAt(index), this.stampAt(index), this.keyAt(other), this.stampAt(other));
  }
}

function precedes(key: number, stamp: number, otherKey: number, otherStamp: number): boolean {
  return key < otherKey || (key === otherKey && stamp < otherStamp);
}

function write(entries: Float64Array, index: number, key: number, stamp: number, file: number): void {
  const at = Math.imul(index, ENTRY);
  entries[at + KEY] = key;
  entries[(at + STAMP) | 0] = stamp;
  entries[(at + FILE) | 0] = file;
}
