import { grown, ratio } from '../support/arrays.js';
import { dayOf, SECONDS_PER_DAY } from '../support/time.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { CountedPeriod } from './counted-period.js';
import { type Engine, lastUseOfPresent } from './engine.js';
import type { HoldTime } from './policy.js';
import { Tally } from './tally.js';

/**
 * Replay of a policy that keeps each file for a time after its last use, on a disk of no fixed size. Files do not
 * compete, so a file's stay is settled when its next event comes and no queue is needed.
 */
abstract class HoldEngine implements Engine {
  protected readonly tally = new Tally(0);
  /** Bytes on the disk, summed over the counted seconds or days. */
  protected held = 0;
  /** NaN for a file that is not live. */
  protected lastUse = new Float64Array(0);
  protected size = new Float64Array(0);
  protected dirty = new Uint8Array(0);

  constructor(
    protected readonly holdTime: HoldTime,
    protected readonly period: CountedPeriod,
  ) {}

  consume(batch: EventBatch): void {
    this.reserve(batch.fileCount);
    const { length, time, op, file, size } = batch;
    for (let row = 0; row < length; row++) {
      const id = file[row];
      const isLive = !Number.isNaN(this.lastUse[id]);
      const onDisk = isLive && this.settle(id, time[row]);
      if (isReference(op[row])) this.reference(id, time[row], size[row], isLive, onDisk);
      const staysClean = op[row] === Op.read && (!onDisk || (!this.dirty[id] && size[row] === this.size[id]));
      this.dirty[id] = staysClean ? 0 : 1;
      this.size[id] = size[row];
      if (op[row] === Op.present) this.lastUse[id] = this.presentSince(lastUseOfPresent(batch, row), time[row]);
      else if (op[row] === Op.delete) this.deleted(id);
      else this.lastUse[id] = time[row];
    }
  }

  finish(): Tally[] {
    for (let file = 0; file < this.lastUse.length; file++) {
      if (!Number.isNaN(this.lastUse[file])) this.settle(file, this.period.end);
    }
    this.tally.capacity = Math.round(ratio(this.held, this.countedLength()));
    return [this.tally];
  }

  protected reserve(files: number): void {
    this.lastUse = grown(this.lastUse, files, Number.NaN);
    this.size = grown(this.size, files);
    this.dirty = grown(this.dirty, files);
  }

  protected deleted(file: number): void {
    this.lastUse[file] = Number.NaN;
  }

  protected countReference(size: number, isHit: boolean): void {
    this.tally.references++;
    this.tally.bytesReferenced += size;
    if (isHit) return;
    this.tally.misses++;
    this.tally.bytesRecalled += size;
  }

  protected countMigration(file: number): void {
    this.tally.bytesMigrated += this.size[file];
    if (this.dirty[file]) this.tally.bytesWrittenBack += this.size[file];
  }

  /** Accounts for the file's stay from its last use until `now`, and says whether it is still on the disk. */
  protected abstract settle(file: number, now: number): boolean;
  protected abstract reference(file: number, now: number, size: number, isLive: boolean, onDisk: boolean): void;
  protected abstract presentSince(lastUse: number, now: number): number;
  protected abstract countedLength(): number;
}

export class EventHoldEngine extends HoldEngine {
  protected settle(file: number, now: number): boolean {
    const { start } = this.period;
    const leaves = this.lastUse[file] + this.holdTime(this.size[file]);
    this.held += this.size[file] * Math.max(0, Math.min(leaves, now) - Math.max(this.lastUse[file], start));
    if (leaves < now && leaves >= start) this.countMigration(file);
    return leaves >= now;
  }

  protected reference(_file: number, now: number, size: number, isLive: boolean, onDisk: boolean): void {
    if (now < this.period.start) return;
    this.countReference(size, onDisk);
    if (!isLive) this.tally.coldMisses++;
  }

  protected presentSince(lastUse: number): number {
    return lastUse;
  }

  protected countedLength(): number {
    return this.period.seconds;
  }
}

export class DayHoldEngine extends HoldEngine {
  /** The day on which the file was live at the start and still awaits its first reference. */
  private awaitedDay = new Float64Array(0);
  private wasHeld = new Uint8Array(0);

  protected override reserve(files: number): void {
    super.reserve(files);
    this.awaitedDay = grown(this.awaitedDay, files, Number.NaN);
    this.wasHeld = grown(this.wasHeld, files);
  }

  protected settle(file: number, now: number): boolean {
    const lastDay = dayOf(this.lastUse[file]);
    const day = dayOf(now);
    if (day === lastDay) return true;
    const lastHeld = lastDay + Math.floor(this.holdTime(this.size[file]) / SECONDS_PER_DAY);
    this.held += this.size[file] * this.period.daysWithin(lastDay + 1, Math.min(lastHeld, day));
    if (lastHeld < day && lastHeld >= this.period.openingDay && this.period.countsDay(lastHeld + 1)) {
      this.countMigration(file);
    }
    this.awaitedDay[file] = day;
    this.wasHeld[file] = lastHeld >= day ? 1 : 0;
    return lastHeld >= day;
  }

  protected reference(file: number, now: number, size: number): void {
    const day = dayOf(now);
    if (this.awaitedDay[file] === day && this.period.countsDay(day))
      this.countReference(size, this.wasHeld[file] === 1);
    this.awaitedDay[file] = Number.NaN;
  }

  protected override deleted(file: number): void {
    super.deleted(file);
    this.awaitedDay[file] = Number.NaN;
  }

  protected presentSince(lastUse: number, now: number): number {
    return Math.min(dayOf(lastUse), dayOf(now) - 1) * SECONDS_PER_DAY;
  }

  protected countedLength(): number {
    return this.period.wholeDays;
  }
}
