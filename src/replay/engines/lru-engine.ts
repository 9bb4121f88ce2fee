import { type EventBatch, Op } from '../../trace/batch.js';
import { RecencyLog, RUN_ROWS } from '../structures/recency-log.js';
import { MountCounter } from '../tape/mount-counter.js';
import type { CountedPeriod } from './counted-period.js';
import { blankAccess, type Engine } from './engine.js';
import { LruDisk } from './lru-disk.js';
import { PresentFiles } from './present-files.js';
import { Tally } from './tally.js';

/** A file has one dirty bit for each disk, in one word. */
export const MOST_LRU_CAPACITIES = 32;
const { read: READ, write: WRITE, present: PRESENT } = Op;

/**
 * The fast path for `lru` by event, at several capacities in one pass. Deletes, resizes and files larger than a disk break the stack
 * argument, but this stays true: a disk holds the files used since some moment, less those too large for it. So all
 * disks share one log of uses, each keeps its own tail in it, and the counts equal those of direct replay.
 */
export class LruEngine implements Engine {
  private readonly log: RecencyLog;
  private readonly disks: LruDisk[];
  /** The counts that are the same for every disk. */
  private shared = new Tally(0);
  private warm = false;
  private readonly present = new PresentFiles('seen');
  private fileCount = 0;

  constructor(
    capacities: readonly number[],
    private readonly period: CountedPeriod,
    drives?: number,
  ) {
    this.log = new RecencyLog(capacities.length);
    this.disks = capacities.map(
      (capacity, index) => new LruDisk(this.log, index, capacity, drives ? new MountCounter(drives) : undefined),
    );
  }

  consume(batch: EventBatch): void {
    const { length, op, time, fileCount } = batch;
    this.fileCount = fileCount;
    this.log.reserve(fileCount, length);
    for (let row = 0; row < length; ) {
      if (this.present.endsAt(batch, row)) this.placePresent(length);
      if (!this.warm && this.period.counts(time[row])) this.endWarmup();
      row = op[row] === PRESENT ? this.present.add(batch, row) : this.replayRun(batch, row);
    }
  }

  finish(): Tally[] {
    if (this.present.length > 0) this.placePresent(0);
    if (!this.warm) this.endWarmup();
    const { references, bytesReferenced, coldMisses } = this.shared;
    return this.disks.map(({ tally, drives }) => {
      if (drives) tally.mounts = drives.mounts;
      return { ...tally, references, bytesReferenced, coldMisses };
    });
  }

  private endWarmup(): void {
    this.warm = true;
    this.shared = new Tally(0);
    for (const disk of this.disks) disk.startCounting();
  }

  /** Replays rows from `from`, no further than a `present` row or the end of the warm-up, and says where it stopped. */
  private replayRun(batch: EventBatch, from: number): number {
    const { op, time, size, weight } = batch;
    const { shared } = this;
    let to = Math.min(batch.length, from + RUN_ROWS);
    if (!this.warm) while (this.period.counts(time[to - 1])) to--;
    let { references, bytesReferenced } = shared;
    let isAllReads = true;
    for (let row = from; row < to; row++) {
      const weighs = weight[row];
      const bytes = size[row];
      if (op[row] !== READ) {
        isAllReads = false;
        if (op[row] === PRESENT) to = row;
        if (op[row] > WRITE) continue;
      }
      references += weighs;
      bytesReferenced += bytes;
    }
    shared.references = references;
    shared.bytesReferenced = bytesReferenced;
    shared.coldMisses += this.log.addRun(batch, from, to, isAllReads);
    for (const disk of this.disks) disk.replayRun(batch, from, to);
    return to;
  }

  /** Leaves room in the log for `rows` more entries. */
  private placePresent(rows: number): void {
    const { log, present, disks } = this;
    const access = blankAccess();
    log.reserve(this.fileCount, present.length + rows);
    present.drain(access, (file) => {
      const earlier = log.add(file, access.size);
      for (const disk of disks) disk.put(earlier, access.size);
    });
    for (const disk of disks) disk.settle(present);
  }
}
