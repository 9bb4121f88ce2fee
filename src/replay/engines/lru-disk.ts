import { type EventBatch, Op } from '../../trace/batch.js';
import { latestRun, type RecencyLog } from '../structures/recency-log.js';
import type { MountCounter } from '../tape/mount-counter.js';
import type { PresentFiles } from './present-files.js';
import { CLEAN, countMigration, DIRTY } from './rules.js';
import { Tally } from './tally.js';

const { write: WRITE, delete: DELETE } = Op;
const { replaced, replacedSizes } = latestRun;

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

  /** Goes through the run that the log has just taken. It is all written out, to keep the counts in registers. */
  replayRun(batch: EventBatch, from: number, to: number): void {
    const { op, weight } = batch;
    const { log, capacity, drives, tally } = this;
    const { sizes, files, dirty } = log;
    const bit = 1 << this.index;
    const count = to - from;
    const first = log.length - count;
    const firstMark = log.markOf(first);
    let { misses, bytesRecalled, bytesMigrated, bytesWrittenBack } = tally;
    let { used } = this;
    let tail = log.tails[this.index];
    for (let at = 0; at < count; at++) {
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
