import { grown } from '../../support/arrays.js';
import { RadixSorter } from '../../support/radix-sort.js';
import { dayOf } from '../../support/time.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import type { Access, Writable } from '../policy.js';
import { birthOfPresent, lastUseOfPresent } from './engine.js';
import { FILES_A_STEP, finishSteps, type Steps } from './steps.js';

/** Room for a longer run is not kept for the next. */
const KEPT_ROWS = 4096;

/**
 * Holds each run of `present` rows back, so that a policy meets the files in the order of their history. A run is the
 * rows of one moment or, at the trace's opening, of one day. Its files come in at the time of its last row.
 */
export class PresentFiles {
  /** The files held back. */
  length = 0;
  /** The time of the latest `present` row. */
  time = Number.NaN;
  /** The trace has had no other kind of row before the latest run. */
  isOpening = true;
  private hasHadEvents = false;
  /** The length of the run that was drained last, and its files once they are asked about. */
  private drained = 0;
  private members: Set<number> | undefined = undefined;
  private sorter = new RadixSorter();
  private file = new Int32Array(0);
  private size = new Float64Array(0);
  private born = new Float64Array(0);
  private seen = new Float64Array(0);
  /** Next position and next time, side by side. Empty without look-ahead. */
  private next = new Float64Array(0);

  constructor(private readonly order: 'seen' | 'born') {}

  /** Ask for every row. If the row ends a run, drain it first. */
  endsAt({ op, time }: EventBatch, row: number): boolean {
    if (op[row] !== Op.present) {
      this.hasHadEvents = true;
      return this.length > 0;
    }
    return this.length > 0 && (this.isOpening ? dayOf(time[row]) !== dayOf(this.time) : time[row] !== this.time);
  }

  add(batch: EventBatch, row: number): void {
    this.isOpening = !this.hasHadEvents;
    this.time = batch.time[row];
    const at = this.length++;
    this.file = grown(this.file, this.length);
    this.size = grown(this.size, this.length);
    this.born = grown(this.born, this.length);
    this.seen = grown(this.seen, this.length);
    this.file[at] = batch.file[row];
    this.size[at] = batch.size[row];
    this.born[at] = birthOfPresent(batch, row);
    this.seen[at] = lastUseOfPresent(batch, row);
    if (!batch.next) return;
    this.next = grown(this.next, this.length * 2);
    this.next[at * 2] = batch.next.position[row];
    this.next[at * 2 + 1] = batch.next.time[row];
  }

  /** Calls `visit` for each file, earliest first, with `access` describing it. */
  drain(access: Writable<Access>, visit: (file: number) => void): void {
    finishSteps(this.drainInSteps(access, visit));
  }

  *drainInSteps(access: Writable<Access>, visit: (file: number) => void): Steps {
    this.drained = this.length;
    this.members = undefined;
    this.length = 0;
    const order = this.sorter.sort(this[this.order], this.drained);
    for (let from = 0; from < order.length; from += FILES_A_STEP) {
      if (from > 0) yield;
      this.visitEach(order.subarray(from, from + FILES_A_STEP), access, visit);
    }
    if (this.drained > KEPT_ROWS) this.freeMemory();
  }

  private visitEach(rows: Uint32Array, access: Writable<Access>, visit: (file: number) => void): void {
    for (const at of rows) {
      access.size = this.size[at];
      access.born = this.born[at];
      access.lastUse = this.seen[at];
      if (this.next.length > 0) {
        access.nextPosition = this.next[at * 2];
        access.nextTime = this.next[at * 2 + 1];
      }
      visit(this.file[at]);
    }
  }

  /**
   * Whether a file that the drained run leaves no room for is taken to have migrated earlier, and so makes no traffic.
   * One that the replay had on the disk before the run is really pushed out.
   */
  leftEarlier(file: number): boolean {
    if (this.isOpening) return true;
    this.members ??= new Set(this.file.subarray(0, this.drained));
    return this.members.has(file);
  }

  private freeMemory(): void {
    this.sorter = new RadixSorter();
    if (this.isOpening) this.file = new Int32Array(0);
    this.size = new Float64Array(0);
    this.born = new Float64Array(0);
    this.seen = new Float64Array(0);
    this.next = new Float64Array(0);
  }
}
