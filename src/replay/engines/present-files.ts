import { grown } from '../../support/arrays.js';
import { RadixSorter } from '../../support/radix-sort.js';
import { dayOf } from '../../support/time.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import type { Access, Writable } from '../policy.js';
import { birthOfPresent, lastUseOfPresent } from './engine.js';
import { FILES_A_STEP, finishSteps, type Steps } from './steps.js';

/** Room for a longer run is not kept for the next. */
const KEPT_ROWS = 4096;

/** The columns of a run, and what sorts them. */
class Room {
  readonly sorter = new RadixSorter();
  size = new Float64Array(0);
  born = new Float64Array(0);
  seen = new Float64Array(0);
  /** Next position and next time, side by side. Only with look-ahead. */
  next = new Float64Array(0);
}

/** A search places one listing again and again, and new room each time would keep the garbage collector busy. */
let spareRoom: WeakRef<Room> | undefined;

function takeRoom(rows: number): Room {
  const room = rows > KEPT_ROWS ? spareRoom?.deref() : undefined;
  if (room) spareRoom = undefined;
  return room ?? new Room();
}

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
  private file = new Int32Array(0);
  private room: Room | undefined = undefined;
  private looksAhead = false;

  constructor(private readonly order: 'seen' | 'born') {}

  /** Ask for every row. If the row ends a run, drain it first. */
  endsAt({ op, time }: EventBatch, row: number): boolean {
    if (op[row] !== Op.present) {
      this.hasHadEvents = true;
      return this.length > 0;
    }
    return this.length > 0 && (this.isOpening ? dayOf(time[row]) !== dayOf(this.time) : time[row] !== this.time);
  }

  /** Holds back the `present` rows of one moment, from `from` on, and gives the row after them. */
  add(batch: EventBatch, from: number): number {
    const { op, time, length, next } = batch;
    this.isOpening = !this.hasHadEvents;
    this.time = time[from];
    let to = from + 1;
    while (to < length && op[to] === Op.present && time[to] === time[from]) to++;
    const offset = this.length - from;
    const room = this.reserve(this.length + to - from, next !== undefined);
    const { size, born, seen } = room;
    for (let row = from; row < to; row++) {
      const at = offset + row;
      this.file[at] = batch.file[row];
      size[at] = batch.size[row];
      born[at] = birthOfPresent(batch, row);
      seen[at] = lastUseOfPresent(batch, row);
      if (!next) continue;
      room.next[at * 2] = next.position[row];
      room.next[at * 2 + 1] = next.time[row];
    }
    return to;
  }

  private reserve(length: number, looksAhead: boolean): Room {
    this.room ??= takeRoom(length);
    const { room } = this;
    this.length = length;
    this.looksAhead = looksAhead;
    this.file = grown(this.file, length);
    room.size = grown(room.size, length);
    room.born = grown(room.born, length);
    room.seen = grown(room.seen, length);
    if (looksAhead) room.next = grown(room.next, length * 2);
    return room;
  }

  /** Calls `visit` for each file, earliest first, with `access` describing it. */
  drain(access: Writable<Access>, visit: (file: number) => void): void {
    finishSteps(this.drainInSteps(access, visit));
  }

  *drainInSteps(access: Writable<Access>, visit: (file: number) => void): Steps {
    this.drained = this.length;
    this.members = undefined;
    this.length = 0;
    const { room = new Room() } = this;
    const order = room.sorter.sort(room[this.order], this.drained);
    for (let from = 0; from < order.length; from += FILES_A_STEP) {
      if (from > 0) yield;
      this.visitEach(order.subarray(from, from + FILES_A_STEP), room, access, visit);
    }
    if (this.drained <= KEPT_ROWS) return;
    spareRoom = new WeakRef(room);
    this.room = undefined;
    if (this.isOpening) this.file = new Int32Array(0);
  }

  private visitEach(rows: Uint32Array, room: Room, access: Writable<Access>, visit: (file: number) => void): void {
    const { size, born, seen, next } = room;
    for (let turn = 0; turn < rows.length; turn++) {
      const at = rows[turn];
      access.size = size[at];
      access.born = born[at];
      access.lastUse = seen[at];
      if (this.looksAhead) {
        access.nextPosition = next[at * 2];
        access.nextTime = next[at * 2 + 1];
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
}
