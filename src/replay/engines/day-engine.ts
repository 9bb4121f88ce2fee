import { grown } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { RadixSorter } from '../../support/radix-sort.js';
import { dayOf } from '../../support/time.js';
import { type EventBatch, isReference, Op } from '../../trace/batch.js';
import { FileWeights } from '../../trace/sampling/weights.js';
import type { DayPolicy, FileOnDay, Writable } from '../policy.js';
import { HashOrder } from '../structures/hash-order.js';
import type { CountedPeriod } from './counted-period.js';
import { birthOfPresent, type Engine, lastUseOfPresent } from './engine.js';
import { makesDirty } from './rules.js';
import { StackTally } from './stack-tally.js';
import type { Tally } from './tally.js';

/** The `level` of a file that was present at the start and has not been ranked yet. */
const UNPLACED = 2 ** 31 - 1;

/**
 * Stritter's stack processing (§5.4): all capacities in one pass. A file's level is the number of capacities
 * that are too small to hold it. Days without events are not ranked, so time follows the events and not the span.
 */
export class DayEngine implements Engine {
  private readonly sorter = new RadixSorter();
  private readonly live = new HashOrder(this.sorter);
  private readonly tally: StackTally;
  private readonly weights = new FileWeights();
  private size = new Float64Array(0);
  private lastDay = new Float64Array(0);
  private bornDay = new Float64Array(0);
  /** Empty without look-ahead. */
  private nextDay = new Float64Array(0);
  private level = new Int32Array(0);
  /** The file has no current copy below the disks from this level up. */
  private dirtyFrom = new Int32Array(0);
  /** Its level at the start of the day while it awaits its first reference of the day, else -1. */
  private awaited = new Int32Array(0);
  private measures = new Float64Array(0);
  private rankedDay = Number.NaN;
  private readonly facts: Writable<FileOnDay> = {
    day: 0,
    size: 0.5,
    idleDays: 0.5,
    ageDays: 0.5,
    daysToNext: 0.5,
    nameHash: 0.5,
  };

  /** `capacities` ascend. */
  constructor(
    private readonly policy: DayPolicy,
    private readonly capacities: readonly number[],
    private readonly period: CountedPeriod,
    private readonly minResidency = 0,
  ) {
    this.tally = new StackTally(capacities);
  }

  consume(batch: EventBatch): void {
    for (let row = 0; row < batch.length; ) row = this.consumePart(batch, row);
  }

  /** It ranks one day at most, since with a million files each ranking takes a good part of a second. */
  consumePart(batch: EventBatch, from: number): number {
    const { length, time, op, file, next } = batch;
    this.reserve(batch.fileCount);
    if (next) this.nextDay = grown(this.nextDay, batch.fileCount);
    for (let row = from; row < length; row++) {
      const id = file[row];
      const day = dayOf(time[row]);
      if (day !== this.rankedDay && op[row] !== Op.present) {
        if (row > from) return row;
        this.rank(day);
      }
      if (op[row] === Op.delete) {
        this.live.delete(id);
        continue;
      }
      this.weights.noteRow(batch, row);
      if (isReference(op[row]) && this.live.has(id)) this.reference(id, day, batch.size[row], makesDirty(op[row]));
      else this.begin(batch, row, day);
      this.size[id] = batch.size[row];
      if (next) this.nextDay[id] = dayOf(next.time[row]);
    }
    return length;
  }

  finish(): Tally[] {
    return this.tally.byCapacity();
  }

  private reserve(files: number): void {
    if (files <= this.size.length) return;
    this.size = grown(this.size, files);
    this.lastDay = grown(this.lastDay, files);
    this.bornDay = grown(this.bornDay, files);
    this.level = grown(this.level, files);
    this.dirtyFrom = grown(this.dirtyFrom, files);
    this.awaited = grown(this.awaited, files);
    this.live.reserve(files);
    this.policy.reserve?.(this.size.length);
  }

  private begin(batch: EventBatch, row: number, day: number): void {
    const file = batch.file[row];
    const op = batch.op[row];
    if (!this.live.has(file)) {
      this.live.add(file, batch.names.hash(row));
      this.awaited[file] = -1;
    }
    this.lastDay[file] = op === Op.present ? Math.min(dayOf(lastUseOfPresent(batch, row)), day - 1) : day;
    this.bornDay[file] = op === Op.present ? dayOf(birthOfPresent(batch, row)) : day;
    this.level[file] = op === Op.present ? UNPLACED : 0;
    this.dirtyFrom[file] = makesDirty(op) ? 0 : this.capacities.length;
    this.policy.begin?.(file);
  }

  private reference(file: number, day: number, size: number, isWrite: boolean): void {
    if (this.awaited[file] >= 0 && this.period.countsDay(day))
      this.tally.reference(this.awaited[file], size, this.weights.of(file));
    if (this.lastDay[file] !== day) this.policy.referenced?.(file, day - this.lastDay[file]);
    this.awaited[file] = -1;
    this.lastDay[file] = day;
    if (isWrite) this.dirtyFrom[file] = 0;
    this.level[file] = 0;
  }

  private rank(day: number): void {
    this.rankedDay = day;
    const files = this.live.files();
    const order = this.sorter.sort(this.measure(files, day), files.length);
    if (this.minResidency > 0) this.putResidentFirst(order, files, day);
    const { capacities, size, level, dirtyFrom, awaited } = this;
    const counts = this.period.countsDay(day);
    let depth = 0;
    let tooSmall = 0;
    for (let place = 0; place < order.length; place++) {
      const file = files[order[place]];
      depth += size[file];
      while (tooSmall < capacities.length && depth > capacities[tooSmall]) tooSmall++;
      if (counts && tooSmall > level[file]) this.tally.migrate(level[file], tooSmall, dirtyFrom[file], size[file]);
      if (tooSmall > dirtyFrom[file]) dirtyFrom[file] = tooSmall;
      level[file] = tooSmall;
      awaited[file] = tooSmall;
    }
  }

  /** Any use is a recall on some disk, so every file used within the residency ranks ahead of the rest. */
  private putResidentFirst(order: Uint32Array, files: Int32Array, day: number): void {
    const since = day - dayOf(this.minResidency);
    const resident = order.filter((place) => this.lastDay[files[place]] >= since);
    const others = order.filter((place) => this.lastDay[files[place]] < since);
    order.set(resident);
    order.set(others, resident.length);
  }

  private measure(files: Int32Array, day: number): Float64Array {
    this.measures = grown(this.measures, files.length);
    const { facts, measures, policy } = this;
    facts.day = day;
    for (let place = 0; place < files.length; place++) {
      const file = files[place];
      facts.size = this.weights.sizeOfOne(file, this.size[file]);
      facts.idleDays = day - this.lastDay[file];
      facts.ageDays = day - this.bornDay[file];
      facts.daysToNext = this.nextDay.length > 0 ? this.nextDay[file] - day : Number.NaN;
      facts.nameHash = this.live.hash[file];
      measures[place] = policy.measure(file, facts);
      if (Number.isNaN(measures[place])) throw new InputError(`measure() gave no number for ${JSON.stringify(facts)}.`);
    }
    return measures;
  }
}
