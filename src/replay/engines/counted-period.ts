import { dayOf, isWeekday, SECONDS_PER_DAY, weekdaysBetween } from '../../support/time.js';
import type { EventBatch } from '../../trace/batch.js';
import type { BatchConsumer } from '../../trace/trace.js';

/** The part of a trace whose events count: all after the warm-up, or only its weekdays. Feed it before the engines. */
export class CountedPeriod implements BatchConsumer {
  /** The end of the warm-up. */
  start = Number.NaN;
  /** The time of the latest event so far. */
  end = Number.NaN;
  /** The day of the first event. */
  openingDay = Number.NaN;
  /** The first day that counts in a replay by day, which counts whole days only. */
  firstDay = Number.NaN;

  constructor(
    private readonly warmup = 0,
    readonly weekdaysOnly = false,
  ) {}

  consume({ length, time }: EventBatch): void {
    if (length === 0) return;
    if (Number.isNaN(this.start)) {
      this.start = time[0] + this.warmup;
      this.openingDay = dayOf(time[0]);
      this.firstDay = this.openingDay + Math.ceil(this.warmup / SECONDS_PER_DAY);
    }
    this.end = time[length - 1];
  }

  /** By event: whether what happens at this time counts. */
  counts(time: number): boolean {
    return time >= this.start;
  }

  countsDay(day: number): boolean {
    return day >= this.firstDay && (!this.weekdaysOnly || isWeekday(day));
  }

  /** How many of the days from `first` to `last`, both included, count. */
  daysWithin(first: number, last: number): number {
    const from = Math.max(first, this.firstDay);
    if (!(last >= from)) return 0;
    return this.weekdaysOnly ? weekdaysBetween(from, last + 1) : last + 1 - from;
  }

  get wholeDays(): number {
    return this.daysWithin(this.firstDay, dayOf(this.end));
  }

  get seconds(): number {
    return this.end > this.start ? this.end - this.start : 0;
  }
}
