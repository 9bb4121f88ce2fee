import { dayOf, SECONDS_PER_DAY } from '../../support/time.js';
import { FILES_IN_CACHE, WARM_ROWS } from '../../support/warm.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import type { CountedPeriod } from './counted-period.js';
import { levelOf } from './disk.js';
import type { Engine } from './engine.js';
import { PresentFiles } from './present-files.js';
import { finishSteps, type Steps } from './steps.js';
import type { Storage } from './storage.js';
import type { Tally } from './tally.js';

const { write: WRITE, create: CREATE, present: PRESENT } = Op;

/** Replay by event, for a plain disk and a hierarchy alike: it keeps the time, and hands each event to the storage. */
export class EventEngine implements Engine {
  /** The storage counts the warm-up too and then starts afresh, so that no event need ask whether it counts. */
  private warm = false;
  /** The earlier of the warm-up's end and the next nightly batch. */
  private nextAlarm = Number.NEGATIVE_INFINITY;
  private bytesMigratedAtNight = 0;
  private position = 0;
  private placing: Steps | undefined = undefined;
  private readonly present: PresentFiles;

  /** `nightly` is the share of the first tier, if that has a capacity, that may be left after each midnight. */
  constructor(
    private readonly storage: Storage,
    private readonly period: CountedPeriod,
    private readonly nightly?: number,
  ) {
    this.present = new PresentFiles(storage.presentOrder);
  }

  consume(batch: EventBatch): void {
    for (let row = 0; row < batch.length; ) row = this.consumePart(batch, row);
  }

  /** It stops where a run of `present` files is placed, and between the steps of that. */
  consumePart(batch: EventBatch, from: number): number {
    if (this.placing && !this.placing.next().done) return from;
    this.placing = undefined;
    const { length } = batch;
    const { storage, present } = this;
    storage.reserve(batch);
    for (let row = from, warmedTo = from; row < length; ) {
      if (present.endsAt(batch, row)) {
        this.placing = storage.place(present);
        return row;
      }
      if (row >= warmedTo) {
        warmedTo = Math.min(row + WARM_ROWS, length);
        if (batch.fileCount > FILES_IN_CACHE) storage.warm(batch.file, row, warmedTo);
      }
      row = batch.op[row] === PRESENT ? this.holdBack(batch, row) : this.replayRun(batch, row, warmedTo);
    }
    this.position += length;
    return length;
  }

  soFar(): Tally | undefined {
    return this.warm ? this.storage.tally : undefined;
  }

  finish(): Tally[] {
    const { storage } = this;
    if (this.present.length > 0) finishSteps(storage.place(this.present));
    if (!this.warm) this.endWarmup();
    const tally = storage.finish();
    if (this.nightly !== undefined && storage.disk) tally.bytesMigratedAtNight = this.bytesMigratedAtNight;
    return [tally];
  }

  /** Replays rows no further than a `present` one, and says where it stopped. */
  private replayRun(batch: EventBatch, from: number, to: number): number {
    const { storage } = this;
    const { access } = storage;
    const { next } = batch;
    for (let row = from; row < to; row++) {
      const op = batch.op[row];
      if (op === PRESENT) return row;
      this.comeTo(batch, row);
      access.lastUse = access.time;
      access.size = batch.size[row];
      if (next !== undefined) {
        access.nextPosition = next.position[row];
        access.nextTime = next.time[row];
      }
      if (op <= WRITE) storage.reference(batch, row);
      else if (op === CREATE) storage.create(batch, row);
      else storage.discard(batch.file[row]);
    }
    return to;
  }

  /** Holds back the `present` rows of one moment, and says where it stopped. */
  private holdBack(batch: EventBatch, from: number): number {
    const { storage } = this;
    this.comeTo(batch, from);
    const to = this.present.add(batch, from);
    if (storage.weights || storage.notePresent) {
      for (let row = from; row < to; row++) {
        if (row > from) storage.weights?.noteRow(batch, row);
        storage.notePresent?.(batch, row);
      }
    }
    storage.access.position = this.position + to - 1;
    return to;
  }

  private comeTo(batch: EventBatch, row: number): void {
    const { storage } = this;
    const time = batch.time[row];
    storage.access.position = this.position + row;
    if (time >= this.nextAlarm) this.ringAlarms(time);
    this.advanceTo(time);
    storage.weights?.noteRow(batch, row);
  }

  private advanceTo(time: number): void {
    this.storage.advanceTo(time);
    this.storage.access.time = time;
  }

  /** Runs the nightly batches, and ends the warm-up, that are due by `now`. */
  private ringAlarms(now: number): void {
    const { nightly, period } = this;
    const { disk, access } = this.storage;
    let nextNight = Number.POSITIVE_INFINITY;
    if (nightly !== undefined && disk) {
      const level = levelOf(disk.capacity, nightly);
      for (let night = midnightAfter(access.time); night <= now && disk.used > level; night += SECONDS_PER_DAY) {
        this.endWarmupBy(night);
        this.advanceTo(night);
        const before = disk.used;
        disk.drainTo(level);
        this.bytesMigratedAtNight += before - disk.used;
      }
      nextNight = midnightAfter(now);
    }
    this.endWarmupBy(now);
    this.nextAlarm = this.warm ? nextNight : Math.min(nextNight, period.start);
  }

  private endWarmupBy(time: number): void {
    if (this.warm || !this.period.counts(time)) return;
    this.advanceTo(this.period.start);
    this.endWarmup();
  }

  private endWarmup(): void {
    this.warm = true;
    this.bytesMigratedAtNight = 0;
    this.storage.startCounting();
  }
}

function midnightAfter(time: number): number {
  return (dayOf(time) + 1) * SECONDS_PER_DAY;
}
