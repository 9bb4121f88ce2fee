import { birthOfPresent, lastUseOfPresent } from '../replay/engines/engine.js';
import { grown } from '../support/arrays.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import { LifeTable } from './life-table.js';
import { PoissonTests } from './poisson-tests.js';
import { Popularity } from './popularity.js';
import type { Resolution } from './resolution.js';
import { SizeClasses } from './size-classes.js';
import { Timeline } from './timeline.js';

export type DistributionName = 'size' | 'liveSize' | 'referencedSize' | 'lifetime' | 'age' | 'idleTime' | 'interval';

/** Follows each file from its first row to its last, and hands what it sees to the tallies. */
export class FileHistories implements BatchConsumer {
  readonly tables: Record<DistributionName, LifeTable>;
  readonly tests: PoissonTests;
  readonly timeline: Timeline;
  readonly popularity = new Popularity();
  readonly sizeClasses = new SizeClasses();
  /** Files that have no lifetime or age, because the trace does not say when they were created. */
  filesOfUnknownAge = 0;
  /** NaN for an id without a live file. */
  private size = new Float64Array(0);
  /** NaN where unknown. */
  private born = new Float64Array(0);
  private lastUse = new Float64Array(0);
  /** Since when the trace would have shown what happens to the file. */
  private watched = new Float64Array(0);
  private references = new Float64Array(0);

  constructor(
    private readonly start: number,
    private readonly end: number,
    resolution: Resolution,
    loadClock: (time: number) => number,
  ) {
    const sizes = () => new LifeTable(resolution.bytes, 'up');
    const times = () => new LifeTable(resolution.seconds, 'nearest');
    this.tables = {
      size: sizes(),
      liveSize: sizes(),
      referencedSize: sizes(),
      lifetime: times(),
      age: times(),
      idleTime: times(),
      interval: times(),
    };
    this.tests = new PoissonTests(loadClock, resolution.seconds);
    this.timeline = new Timeline(start, end, resolution.seconds);
  }

  /** Room for all the files at once spares the copies and the slack of growing. */
  reserve(files: number): void {
    for (const column of ['size', 'born', 'lastUse', 'watched', 'references'] as const)
      this[column] = grown(this[column], files, Number.NaN);
    this.tests.reserve(files);
  }

  consume(batch: EventBatch): void {
    this.reserve(batch.fileCount);
    const { length, op, file, time, size } = batch;
    for (let row = 0; row < length; row++) {
      const id = file[row];
      const isLive = this.size[id] >= 0;
      this.timeline.advanceTo(time[row]);
      if (op[row] === Op.delete) {
        if (isLive) this.close(id, time[row], true);
        continue;
      }
      if (!isLive) this.open(batch, row);
      if (isReference(op[row])) this.reference(batch, row);
      else if (op[row] === Op.create) {
        if (isLive) this.endContents(id, time[row], true);
        this.born[id] = this.lastUse[id] = time[row];
      }
      this.timeline.bytes += size[row] - this.size[id];
      this.size[id] = size[row];
    }
  }

  /** Takes stock of the files that are live at the end. */
  finish(): void {
    const { tables, end } = this;
    this.timeline.finish();
    for (let id = 0; id < this.size.length; id++) {
      const size = this.size[id];
      if (Number.isNaN(size)) continue;
      tables.liveSize.add(size, size);
      if (!Number.isNaN(this.born[id])) tables.age.add(end - this.born[id], size);
      if (Number.isNaN(this.lastUse[id])) tables.idleTime.addCensored(end - this.watched[id]);
      else tables.idleTime.add(end - this.lastUse[id], size);
      this.close(id, end, false);
    }
  }

  private open(batch: EventBatch, row: number): void {
    const id = batch.file[row];
    const knowsBirth = batch.op[row] === Op.present && !Number.isNaN(batch.born[row]);
    const knowsUse = knowsBirth || (batch.op[row] === Op.present && !Number.isNaN(batch.seen[row]));
    this.born[id] = knowsBirth ? birthOfPresent(batch, row) : Number.NaN;
    this.lastUse[id] = knowsUse ? lastUseOfPresent(batch, row) : Number.NaN;
    this.watched[id] = isReference(batch.op[row]) ? this.start : batch.time[row];
    this.size[id] = 0;
    this.references[id] = 0;
    this.timeline.files++;
    if (!knowsBirth && batch.op[row] !== Op.create) this.filesOfUnknownAge++;
  }

  private reference(batch: EventBatch, row: number): void {
    const id = batch.file[row];
    const now = batch.time[row];
    const size = batch.size[row];
    const lastUse = this.lastUse[id];
    if (!Number.isNaN(lastUse)) this.tables.interval.add(now - lastUse, size, this.watched[id] - lastUse);
    if (this.references[id]++ > 0) this.tests.interval(id, lastUse, now);
    this.tables.referencedSize.add(size, size);
    this.popularity.reached(id, this.references[id], batch.names, row);
    this.timeline.references++;
    this.lastUse[id] = now;
  }

  /** Contents die when they are deleted or created anew. At the end of the trace they only go out of sight. */
  private endContents(id: number, now: number, died: boolean): void {
    const { lifetime, interval } = this.tables;
    const born = this.born[id];
    const lastUse = this.lastUse[id];
    if (!Number.isNaN(lastUse)) interval.addCensored(now - lastUse, this.watched[id] - lastUse);
    if (Number.isNaN(born)) return;
    if (died) lifetime.add(now - born, this.size[id], this.watched[id] - born);
    else lifetime.addCensored(now - born, this.watched[id] - born);
  }

  private close(id: number, now: number, wasDeleted: boolean): void {
    const size = this.size[id];
    this.endContents(id, now, wasDeleted);
    this.tables.size.add(size, size);
    this.sizeClasses.add(size, this.references[id], now - this.watched[id], wasDeleted);
    this.popularity.close(id, this.references[id]);
    this.tests.close(id);
    this.timeline.files--;
    this.timeline.bytes -= size;
    this.size[id] = Number.NaN;
  }
}
