import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';
import { type EventBatch, Op } from '../../trace/batch.js';

/** Rows are added this many at a time: enough for their waits on memory to overlap, and few enough to stay in the cache. */
export const RUN_ROWS = 1024;

/**
 * For each row of the run that a log took last, the entry that it replaced and that entry's size. All logs of a thread
 * share them, since the compiler drops most checks on an array that it knows to be constant.
 */
const replaced = new Int32Array(RUN_ROWS);
const replacedSizes = new Float64Array(RUN_ROWS);
export const latestRun = { replaced, replacedSizes };

/** Entry 0 stands for any that no disk can hold. */
const FIRST_ENTRY = 1;
const NOT_LIVE = 0;
const ALL_DIRTY = -1;
const LEAST_MARK = -(2 ** 31);
/** Up to this many entries, a log is given room enough that it seldom has gaps to close. */
const ROOMY_ENTRIES = 2 ** 20;
const { read: READ, write: WRITE, delete: DELETE } = Op;

/**
 * Files in order of use, as a log that is only appended to. When a later entry replaces one, the later one's mark takes
 * the place of its file. Marks are negative and rise along the log, so an entry was still current at the time of a later
 * one if its `files` is above that one's mark.
 */
export class RecencyLog {
  sizes = new Float64Array(FIRST_ENTRY);
  files = new Int32Array(FIRST_ENTRY);
  /** A bit for each disk on which the entry is dirty. There is none until the first write. */
  dirty: Int32Array | undefined = undefined;
  length = FIRST_ENTRY;
  /** For each disk, the oldest entry that it may still hold. */
  readonly tails: Int32Array;
  /** A file's position is its entry plus `dropped`, so that dropping the oldest entries touches no file. */
  private positionOf = new Int32Array(0);
  private dropped = 1;

  constructor(disks: number) {
    this.tails = new Int32Array(disks).fill(FIRST_ENTRY);
  }

  markOf(entry: number): number {
    return (entry + this.dropped + LEAST_MARK) | 0;
  }

  /** Makes room for this many more entries, of files below `files`. It may renumber the entries. */
  reserve(files: number, entries: number): void {
    this.positionOf = grown(this.positionOf, files);
    const room = this.sizes.length;
    if (this.length + entries <= room) return;
    this.dropOldest();
    if (this.dropped > Math.min(2 ** 30, 4 * (files + room))) this.restartPositions();
    else if (this.length * 1.5 + entries <= room) return;
    this.closeGaps();
    // Free room in proportion to the kept entries, so that all this costs a constant for each entry appended.
    const roomy = Math.min(this.length * 4, ROOMY_ENTRIES);
    if (Math.max(this.length * 1.5, roomy * 0.75) + entries <= room) return;
    this.sizes = grown(this.sizes, Math.max(this.length * 2, roomy) + entries);
    this.files = grown(this.files, this.sizes.length);
    this.dirty &&= grown(this.dirty, this.sizes.length);
  }

  /** Appends an entry for each row, and gives the weight of the references to files that were not live. */
  addRun(batch: EventBatch, from: number, to: number, isAllReads: boolean): number {
    const first = this.length;
    this.length += to - from;
    this.sizes.set(batch.size.subarray(from, to), first);
    this.files.set(batch.file.subarray(from, to), first);
    warm(this.positionOf, batch.file, from, to);
    if (isAllReads) {
      this.dirty?.fill(0, first, this.length);
      this.moveFiles(first);
    } else this.moveOrDeleteFiles(first, batch.op.subarray(from, to));
    const cold = coldWeight(batch, from, to);
    this.markReplaced(first);
    return cold;
  }

  /** Appends one dirty file, and gives the entry that it replaces. */
  add(file: number, size: number): number {
    const entry = this.length++;
    const earlier = Math.max(this.positionOf[file] - this.dropped, 0);
    this.files[earlier] = LEAST_MARK;
    this.files[entry] = file;
    this.sizes[entry] = size;
    this.dirtyBits()[entry] = ALL_DIRTY;
    this.positionOf[file] = entry + this.dropped;
    return earlier;
  }

  private dirtyBits(): Int32Array {
    this.dirty ??= new Int32Array(this.sizes.length);
    return this.dirty;
  }

  /** This loop and that of `markReplaced` are short and have no branch, so that many loads are in flight at once. */
  private moveFiles(first: number): void {
    const { files, positionOf, length, dropped } = this;
    for (let entry = first; entry < length; entry++) {
      const file = files[entry];
      replaced[(entry - first) | 0] = positionOf[file];
      positionOf[file] = (entry + dropped) | 0;
    }
  }

  private moveOrDeleteFiles(first: number, ops: Uint8Array): void {
    const { files, positionOf, dropped } = this;
    const dirty = this.dirtyBits();
    for (let at = 0; at < ops.length; at++) {
      const entry = first + at;
      const file = files[entry];
      replaced[at] = positionOf[file];
      positionOf[file] = ops[at] === DELETE ? NOT_LIVE : entry + dropped;
      if (ops[at] === DELETE) files[entry] = LEAST_MARK;
      dirty[entry] = ops[at] === READ ? 0 : ALL_DIRTY;
    }
  }

  /** Turns the positions in `replaced` into entries. */
  private markReplaced(first: number): void {
    const { sizes, files, dropped } = this;
    const oldest = Math.min(...this.tails);
    const firstMark = this.markOf(first);
    for (let at = 0, count = this.length - first; at < count; at++) {
      const entry = (replaced[at] - dropped) | 0;
      const earlier = entry & ~((entry - oldest) >> 31);
      replaced[at] = earlier;
      replacedSizes[at] = sizes[earlier];
      files[earlier] = (firstMark + at) | 0;
    }
  }

  private dropOldest(): void {
    const { tails } = this;
    const count = Math.min(...tails) - FIRST_ENTRY;
    for (const column of [this.sizes, this.files, this.dirty])
      column?.copyWithin(FIRST_ENTRY, FIRST_ENTRY + count, this.length);
    for (const disk of tails.keys()) tails[disk] -= count;
    this.length -= count;
    this.dropped += count;
  }

  /** Keeps positions within a word. It leaves the marks too high, so the gaps must be closed next. */
  private restartPositions(): void {
    const { positionOf } = this;
    for (let file = 0; file < positionOf.length; file++) positionOf[file] = Math.min(positionOf[file], 1);
    this.dropped = 1;
  }

  private closeGaps(): void {
    const { sizes, files, dirty, positionOf, tails, length, dropped } = this;
    const disks = [...tails.keys()].sort((a, b) => tails[a] - tails[b]);
    let entry = FIRST_ENTRY;
    let kept = FIRST_ENTRY;
    for (const [place, disk] of disks.entries()) {
      const end = place + 1 < disks.length ? tails[disks[place + 1]] : length;
      tails[disk] = kept;
      for (; entry < end; entry++) {
        if (files[entry] < 0) continue;
        positionOf[files[entry]] = kept + dropped;
        if (dirty) dirty[kept] = dirty[entry];
        sizes[kept] = sizes[entry];
        files[kept++] = files[entry];
      }
    }
    this.length = kept;
  }
}

function coldWeight({ op, weight }: EventBatch, from: number, to: number): number {
  let cold = 0;
  for (let row = from; row < to; row++)
    if (replaced[(row - from) | 0] === NOT_LIVE && op[row] <= WRITE) cold += weight[row];
  return cold;
}
