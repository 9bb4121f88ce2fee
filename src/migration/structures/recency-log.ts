import { grown } from '../../support/arrays.js';
import { WARM_ROWS, warm } from '../../support/warm.js';

/** Entries below every tail, so no disk holds them: one for files that are not live, one for live files. */
export const NOT_LIVE = 0;
const ON_NO_DISK = 1;
const FIRST_ENTRY = 2;

/** The size of an entry that a later one has replaced. No disk is large enough to hold it. */
const REPLACED = Number.POSITIVE_INFINITY;

/**
 * Files in order of use, as a log that is only appended to. An entry is 16 bytes: the size at `sizes[2 × entry]`,
 * the file at `words[4 × entry + 2]`, and after it a bit for each disk on which the file is dirty.
 */
export class RecencyLog {
  sizes = new Float64Array(FIRST_ENTRY * 2).fill(REPLACED);
  words = new Int32Array(this.sizes.buffer);
  entryOf = new Int32Array(0);
  /** For each disk, the oldest entry that it may still hold. */
  readonly tails: Int32Array;
  private length = FIRST_ENTRY;
  private readonly upcoming = new Int32Array(WARM_ROWS);

  constructor(disks: number) {
    this.tails = new Int32Array(disks).fill(FIRST_ENTRY);
  }

  /** Makes room for this many more entries, of files below `files`. It may renumber the entries. */
  reserve(files: number, entries: number): void {
    this.entryOf = grown(this.entryOf, files);
    if ((this.length + entries) * 2 <= this.sizes.length) return;
    this.compact();
    // Free room in proportion to the kept entries, so that compacting costs a constant for each entry appended.
    const isTight = (this.length * 1.5 + entries) * 2 > this.sizes.length;
    if (isTight) this.sizes = grown(this.sizes, (this.length * 2 + entries) * 2);
    this.words = new Int32Array(this.sizes.buffer);
  }

  warm(files: Int32Array, from: number, to: number): void {
    const { entryOf, upcoming } = this;
    for (let at = from; at < to; at++) upcoming[at - from] = entryOf[files[at]];
    warm(this.sizes, upcoming, 0, to - from, 2);
  }

  remove(file: number): void {
    this.sizes[this.entryOf[file] * 2] = REPLACED;
    this.entryOf[file] = NOT_LIVE;
  }

  /** The file must have no entry. */
  append(file: number, size: number, dirty: number): void {
    const entry = this.length++;
    this.sizes[entry * 2] = size;
    this.words[entry * 4 + 2] = file;
    this.words[entry * 4 + 3] = dirty;
    this.entryOf[file] = entry;
  }

  private compact(): void {
    const { sizes, words, entryOf, tails, length } = this;
    const disks = [...tails.keys()].sort((a, b) => tails[a] - tails[b]);
    let entry = FIRST_ENTRY;
    for (const end = tails[disks[0]]; entry < end; entry++) {
      if (sizes[entry * 2] !== REPLACED) entryOf[words[entry * 4 + 2]] = ON_NO_DISK;
    }
    this.length = FIRST_ENTRY;
    for (const [place, disk] of disks.entries()) {
      const end = place + 1 < disks.length ? tails[disks[place + 1]] : length;
      tails[disk] = this.length;
      for (; entry < end; entry++) {
        if (sizes[entry * 2] !== REPLACED) this.append(words[entry * 4 + 2], sizes[entry * 2], words[entry * 4 + 3]);
      }
    }
  }
}
