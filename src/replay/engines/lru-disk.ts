import { type EventBatch, Op } from '../../trace/batch.js';
import { latestRun, type RecencyLog } from '../structures/recency-log.js';
import type { MountCounter } from '../tape/mount-counter.js';
import type { PresentFiles } from './present-files.js';
import { CLEAN, countMigration, DIRTY } from './rules.js';
import { Tally } from './tally.js';

const { write: WRITE, delete: DELETE } = Op;
const { replaced, replacedSizes } = latestRun;
/** A shorter block gains nothing on going row by row. */
const LEAST_BLOCK = 16;

/** One capacity of an `LruEngine`. It holds the current entries of the log from its tail on, less those too large for it. */
export class LruDisk {
  /** It leaves out the counts that are the same for every disk. */
  tally: Tally;
  private used = 0;

  constructor(
    private readonly log: RecencyLog,
    private readonly index: number,
    private readonly capacity: number,
    readonly drives?: MountCounter,
  ) {
    this.tally = new Tally(capacity);
  }

  startCounting(): void {
    this.tally = new Tally(this.capacity);
    if (this.drives) this.drives.mounts = 0;
  }

  /** Goes through the run that the log has just taken, which is the batch's rows from `from`. */
  replayRun(batch: EventBatch, from: number, to: number): void {
    const { log } = this;
    const count = to - from;
    const first = log.length - count;
    // The chance that a block reads a file which it also pushes out is about its square over the entries that are held.
    const block = Math.sqrt(first - log.tails[this.index]) >> 1;
    if (block < LEAST_BLOCK || log.dirty || this.drives) {
      this.replayRows(batch, from, first, 0, count);
      return;
    }
    for (let start = 0; start < count; start += block) {
      const end = Math.min(start + block, count);
      if (!this.replayBlock(batch, from, first, start, end)) this.replayRows(batch, from, first, start, end);
    }
  }

  /**
   * Counts the misses of a block of reads, and then makes room for them all, with no branch that is hard to guess. It
   * changes nothing and says so where the order matters: a file that it reads would be pushed out, is resized or does not fit.
   */
  private replayBlock({ weight }: EventBatch, from: number, first: number, start: number, end: number): boolean {
    const { log, capacity, tally } = this;
    const { sizes, files } = log;
    let { misses, bytesRecalled, bytesMigrated } = tally;
    let { used } = this;
    let tail = log.tails[this.index];
    let unread = first + start - tail;
    for (let at = start; at < end; at++) {
      const size = sizes[(first + at) | 0];
      const place = (replaced[at] - tail) | 0;
      const isMiss = place >>> 31;
      if (size > capacity || (Number(size !== replacedSizes[at]) & ~isMiss) !== 0) return false;
      if (place >>> 0 < unread) unread = place;
      misses += isMiss * weight[(from + at) | 0];
      bytesRecalled += isMiss * size;
      used += isMiss * size;
    }
    const mark = log.markOf(first + start);
    for (const limit = tail + unread; used > capacity; tail++) {
      if (tail === limit) return false;
      if (sizes[tail] > capacity) continue;
      const leaving = Number(files[tail] > mark) * sizes[tail];
      used -= leaving;
      bytesMigrated += leaving;
    }
    tally.misses = misses;
    tally.bytesRecalled = bytesRecalled;
    tally.bytesMigrated = bytesMigrated;
    this.used = used;
    log.tails[this.index] = tail;
    return true;
  }

  /** The run's rows from `start` to `end`, where `first` is its first entry. It is all written out, to keep the counts in registers. */
  private replayRows(batch: EventBatch, from: number, first: number, start: number, end: number): void {
    const { op, weight } = batch;
    const { log, capacity, drives, tally } = this;
    const { sizes, files, dirty } = log;
    const bit = 1 << this.index;
    const firstMark = log.markOf(first);
    let { misses, bytesRecalled, bytesMigrated, bytesWrittenBack } = tally;
    let { used } = this;
    let tail = log.tails[this.index];
    for (let at = start; at < end; at++) {
      const entry = (first + at) | 0;
      const size = sizes[entry];
      const oldSize = replacedSizes[at];
      const isHeld = replaced[at] >= tail && oldSize <= capacity;
      if (dirty !== undefined && op[from + at] > WRITE) {
        if (isHeld) used -= oldSize;
        if (op[from + at] === DELETE) continue;
      } else if (isHeld) {
        if (dirty !== undefined) dirty[entry] |= dirty[replaced[at]] & bit;
        if (size === oldSize) continue;
        used -= oldSize;
      } else {
        misses += weight[(from + at) | 0];
        bytesRecalled += size;
        drives?.recall(batch, from + at);
      }
      if (size > capacity) {
        // It has outgrown the disk, or passes it by.
        const isDirty = dirty !== undefined && (dirty[entry] & bit) !== 0;
        if (isDirty || isHeld) bytesMigrated += size;
        if (isDirty) bytesWrittenBack += size;
        continue;
      }
      const mark = (firstMark + at) | 0;
      for (const room = capacity - size; used > room; tail++) {
        if (files[tail] <= mark) continue;
        const leaving = sizes[tail];
        if (leaving > capacity) continue;
        used -= leaving;
        bytesMigrated += leaving;
        if (dirty !== undefined && dirty[tail] & bit) bytesWrittenBack += leaving;
      }
      used += size;
    }
    tally.misses = misses;
    tally.bytesRecalled = bytesRecalled;
    tally.bytesMigrated = bytesMigrated;
    tally.bytesWrittenBack = bytesWrittenBack;
    this.used = used;
    log.tails[this.index] = tail;
  }

  /** Takes a `present` file, which replaces the entry `earlier`, without making room. */
  put(earlier: number, size: number): void {
    const { log, capacity } = this;
    if (earlier >= log.tails[this.index] && log.sizes[earlier] <= capacity) this.used -= log.sizes[earlier];
    if (size <= capacity) this.used += size;
  }

  /** Sheds the files that `put` left no room for. */
  settle(present: PresentFiles): void {
    const { sizes, files, dirty, tails } = this.log;
    while (this.used > this.capacity) {
      const tail = tails[this.index]++;
      const file = files[tail];
      const leaving = sizes[tail];
      if (file < 0 || leaving > this.capacity) continue;
      this.used -= leaving;
      const place = dirty && (dirty[tail] >>> this.index) & 1 ? DIRTY : CLEAN;
      if (!present.leftEarlier(file)) countMigration(this.tally, leaving, place);
    }
  }
}
