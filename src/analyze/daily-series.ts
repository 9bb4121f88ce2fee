import { birthOfPresent, lastUseOfPresent } from '../replay/engines/engine.js';
import { grown } from '../support/arrays.js';
import { dayOf } from '../support/time.js';
import { WARM_ROWS, warm } from '../support/warm.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import { NO_LABEL } from '../trace/labels.js';
import type { BatchConsumer } from '../trace/trace.js';

/** One UTC day with events. `files` and `bytes` are taken at its start. */
export interface Day {
  day: number;
  files: number;
  bytes: number;
  references: number;
  /** Distinct files, without those created on this day. */
  filesReferenced: number;
  bytesReferenced: number;
  created: number;
  deleted: number;
  /** Users who reference or create a file. */
  activeUsers: number;
}

const NO_ACTIVITY = { references: 0, filesReferenced: 0, bytesReferenced: 0, created: 0, deleted: 0, activeUsers: 0 };

/** The live files as columns by id. An id without a live file has NaN for its size. */
export interface LiveFiles {
  readonly size: Float64Array;
  readonly lastDay: Float64Array;
  readonly bornDay: Float64Array;
}

/** What a nightly look at the file system would record (Stritter 1977, §2.3), and totals over the trace. */
export class DailySeries implements BatchConsumer, LiveFiles {
  /** Days without events are left out, so that memory follows the events and not the span. */
  readonly days: Day[] = [];
  readonly total = { files: 0, bytes: 0, deleted: 0, daysLived: 0 };
  /** The last day on which each user was active. */
  readonly users = new Map<number, number>();
  size = new Float64Array(0);
  lastDay = new Float64Array(0);
  bornDay = new Float64Array(0);
  private files = 0;
  private bytes = 0;

  /** `atDayStart` may look at the live files before each day's first event. */
  constructor(private readonly atDayStart?: (day: Day, live: LiveFiles) => void) {}

  consume(batch: EventBatch): void {
    this.size = grown(this.size, batch.fileCount, Number.NaN);
    this.lastDay = grown(this.lastDay, batch.fileCount);
    this.bornDay = grown(this.bornDay, batch.fileCount);
    let today = this.days.at(-1);
    for (let row = 0; row < batch.length; row++) {
      if (row % WARM_ROWS === 0) this.warm(batch, row);
      const day = dayOf(batch.time[row]);
      if (batch.op[row] === Op.present) {
        this.addPresent(batch, row, day);
        continue;
      }
      if (today?.day !== day) today = this.startDay(day);
      if (batch.op[row] === Op.delete) this.delete(batch.file[row], today);
      else this.use(batch, row, today);
    }
  }

  private warm({ file, length }: EventBatch, from: number): void {
    warm(this.size, file, from, Math.min(from + WARM_ROWS, length));
    warm(this.lastDay, file, from, Math.min(from + WARM_ROWS, length));
  }

  private startDay(day: number): Day {
    const { files, bytes } = this;
    const today = { day, files, bytes, ...NO_ACTIVITY };
    this.days.push(today);
    this.atDayStart?.(today, this);
    return today;
  }

  private addPresent(batch: EventBatch, row: number, day: number): void {
    const file = batch.file[row];
    this.resize(file, batch.size[row], dayOf(birthOfPresent(batch, row)));
    this.lastDay[file] = Math.min(dayOf(lastUseOfPresent(batch, row)), day - 1);
    if (batch.user[row] !== NO_LABEL && !this.users.has(batch.user[row])) this.users.set(batch.user[row], Number.NaN);
  }

  private use(batch: EventBatch, row: number, today: Day): void {
    const file = batch.file[row];
    const user = batch.user[row];
    if (isReference(batch.op[row])) {
      today.references++;
      if (this.lastDay[file] !== today.day || Number.isNaN(this.size[file])) {
        today.filesReferenced++;
        today.bytesReferenced += batch.size[row];
      }
    } else {
      today.created++;
      this.bornDay[file] = today.day;
    }
    this.resize(file, batch.size[row], today.day);
    this.lastDay[file] = today.day;
    if (user === NO_LABEL || this.users.get(user) === today.day) return;
    this.users.set(user, today.day);
    today.activeUsers++;
  }

  private resize(file: number, size: number, bornDayIfNew: number): void {
    if (Number.isNaN(this.size[file])) {
      this.size[file] = 0;
      this.bornDay[file] = bornDayIfNew;
      this.files++;
      this.total.files++;
      this.total.bytes += size;
    }
    this.bytes += size - this.size[file];
    this.size[file] = size;
  }

  private delete(file: number, today: Day): void {
    today.deleted++;
    if (Number.isNaN(this.size[file])) return;
    this.total.deleted++;
    this.total.daysLived += today.day - this.bornDay[file];
    this.files--;
    this.bytes -= this.size[file];
    this.size[file] = Number.NaN;
  }
}

/**
 * Every day from the first to the last, as runs of `length` like days. Days without events make one run, with the
 * files that the next day with events starts with.
 */
export function dayRuns(days: readonly Day[]): (Day & { length: number })[] {
  return days.flatMap((next, index) => {
    const length = index === 0 ? 0 : next.day - days[index - 1].day - 1;
    const quiet = length > 0 ? [{ ...next, ...NO_ACTIVITY, day: next.day - length, length }] : [];
    return [...quiet, { ...next, length: 1 }];
  });
}
