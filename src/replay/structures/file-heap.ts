import { FileRecords } from './file-records.js';
import { Pile } from './pile.js';

const SORTED_ENTRIES = 12;
/** Files in a pile this short will soon be asked for. */
const WARMED_ENTRIES = 256;
const MOST_PILES = 48;
const NO_STAMP = -1;

/**
 * Files by least key. Equal keys leave in the order in which they were set. It is a quickheap (Navarro and Paredes 2010):
 * piles split as in quicksort, and only when they come to the top, so it goes through memory in order where a binary
 * heap would wait on it at each level. A change leaves the old entry behind, to be known by its stamp and dropped.
 */
export class FileHeap {
  length = 0;
  private stamp = 0;
  private outdated = 0;
  /** From the farthest to the top. Those after `depth` are empty, and kept for their memory. */
  private readonly piles = [new Pile()];
  private depth = 0;
  /** The top pile is in order, and its last entry is current. */
  private isSettled = false;
  private isSorted = false;
  private readonly upcoming = new Int32Array(WARMED_ENTRIES);

  /** The stamp of each file's current entry is kept in this field of its record. */
  constructor(
    private readonly records = new FileRecords(1),
    private readonly field = 0,
  ) {}

  reserve(files: number): void {
    this.records.reserve(files);
  }

  /** The least key. The heap must not be empty. */
  get leastKey(): number {
    const top = this.top();
    return top.keyAt(top.length - 1);
  }

  get leastFile(): number {
    const top = this.top();
    return top.fileAt(top.length - 1);
  }

  add(file: number, key: number, stamp = this.stamp++): void {
    const { piles, depth } = this;
    let level = 0;
    while (level < depth && piles[level + 1].covers(key, stamp)) level++;
    piles[level].push(key, stamp, file);
    this.records.setField(file, this.field, stamp);
    this.length++;
    if (level === depth) this.isSettled = this.isSorted = false;
  }

  /** A turn among equal keys, for an update that is made later. */
  nextStamp(): number {
    return this.stamp++;
  }

  update(file: number, key: number, stamp = this.stamp++): void {
    this.remove(file);
    this.add(file, key, stamp);
  }

  remove(file: number): void {
    this.release(file);
    if (++this.outdated <= this.length + WARMED_ENTRIES) return;
    for (const pile of this.piles) pile.keepCurrent(this.records, this.field);
    this.outdated = 0;
  }

  /** Removes the file with the least key and returns it. */
  pop(): number {
    const top = this.top();
    const file = top.fileAt(--top.length);
    this.release(file);
    return file;
  }

  private release(file: number): void {
    this.records.setField(file, this.field, NO_STAMP);
    this.length--;
    this.isSettled = false;
  }

  private isCurrent(file: number, stamp: number): boolean {
    return this.records.fieldOf(file, this.field) === stamp;
  }

  private top(): Pile {
    while (!this.isSettled) {
      const top = this.piles[this.depth];
      const last = top.length - 1;
      if (last < 0) {
        this.depth--;
        this.isSorted = false;
      } else if (!this.isSorted) this.putInOrder(top);
      else if (this.isCurrent(top.fileAt(last), top.stampAt(last))) this.isSettled = true;
      else {
        top.length--;
        this.outdated--;
      }
    }
    return this.piles[this.depth];
  }

  /** Sorts the top pile if it is short, and else splits it. */
  private putInOrder(top: Pile): void {
    const { piles, upcoming } = this;
    const { length } = top;
    if (length <= SORTED_ENTRIES) {
      top.sort();
      this.isSorted = true;
      return;
    }
    if (length <= WARMED_ENTRIES && !top.isWarm) {
      for (let index = 0; index < length; index++) upcoming[index] = top.fileAt(index);
      this.records.warm(upcoming, 0, length);
    }
    if (++this.depth === piles.length) piles.push(new Pile());
    top.split(piles[this.depth]);
    top.isWarm = piles[this.depth].isWarm = length <= WARMED_ENTRIES;
    if (this.depth === MOST_PILES) this.joinShortest();
  }

  /** Keys that keep falling would else leave ever more piles behind. */
  private joinShortest(): void {
    const { piles } = this;
    const lengthAt = (level: number) => piles[level].length + piles[level + 1].length;
    let level = 0;
    for (let other = 1; other < this.depth - 1; other++) if (lengthAt(other) < lengthAt(level)) level = other;
    const shorter = piles[level].length < piles[level + 1].length ? level : level + 1;
    piles[2 * level + 1 - shorter].absorb(piles[shorter]);
    piles.push(...piles.splice(shorter, 1));
    this.depth--;
  }
}
