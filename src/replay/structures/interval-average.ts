import { grown } from '../../support/arrays.js';
import type { Access, DayPolicy, EventPolicy, FileOnDay, Policy, PolicyContext } from '../policy.js';
import { LinearPolicy } from './linear-policy.js';

/**
 * An average of a file's idle intervals. The one that is still open counts as the latest, so a file that falls idle
 * does not stay for ever. A `summary` stands for the `closed` intervals before it, and starts at 0.
 */
export interface IntervalAverage {
  /** The summary with one more interval. It must be linear in `interval`. */
  add(summary: number, closed: number, interval: number): number;
  /** What divides a summary of so many intervals into their average. Dividing last keeps equal averages equal. */
  divisor(intervals: number): number;
}

/** Both steps of a policy under which the file with the longest average, or average × size, migrates. */
export function byIntervalAverage(
  averageOf: (context: PolicyContext) => IntervalAverage,
  { timesSize = false } = {},
): Pick<Policy, 'byEvent' | 'byDay'> {
  return {
    byEvent: (context) => new AverageByEvent(averageOf(context), timesSize),
    byDay: (context) => new AverageByDay(averageOf(context), timesSize),
  };
}

/** A file's history is its summary, its count of closed intervals and, by event, its last use. */
const FIELDS = 3;

function clearHistory(history: Float64Array, file: number): void {
  history[file * FIELDS] = 0;
  history[file * FIELDS + 1] = 0;
}

function closeInterval(history: Float64Array, file: number, average: IntervalAverage, interval: number): void {
  history[file * FIELDS] = average.add(history[file * FIELDS], history[file * FIELDS + 1]++, interval);
}

class AverageByEvent extends LinearPolicy implements EventPolicy {
  private history = new Float64Array(0);

  constructor(
    private readonly average: IntervalAverage,
    private readonly timesSize: boolean,
  ) {
    super();
  }

  override reserve(files: number): void {
    super.reserve(files);
    this.history = grown(this.history, files * FIELDS);
  }

  begin(file: number, { lastUse }: Access): void {
    clearHistory(this.history, file);
    this.history[file * FIELDS + 2] = lastUse;
  }

  miss(file: number, { time, born }: Access): void {
    if (!Number.isNaN(born)) return;
    closeInterval(this.history, file, this.average, time - this.history[file * FIELDS + 2]);
    this.history[file * FIELDS + 2] = time;
  }

  override hit(file: number, access: Access): void {
    this.miss(file, access);
    this.insert(file, access);
  }

  insert(file: number, { size, lastUse }: Access): void {
    const { average, history } = this;
    const closed = history[file * FIELDS + 1];
    const scale = (this.timesSize ? size : 1) / average.divisor(closed + 1);
    const base = average.add(history[file * FIELDS], closed, 0);
    const weight = average.add(0, closed, 1);
    if (weight === 1) this.setLine(file, scale, lastUse - base);
    else this.setLine(file, weight * scale, lastUse, base * scale);
  }
}

class AverageByDay implements DayPolicy {
  private history = new Float64Array(0);

  constructor(
    private readonly average: IntervalAverage,
    private readonly timesSize: boolean,
  ) {}

  reserve(files: number): void {
    this.history = grown(this.history, files * FIELDS);
  }

  begin(file: number): void {
    clearHistory(this.history, file);
  }

  referenced(file: number, idleDays: number): void {
    closeInterval(this.history, file, this.average, idleDays);
  }

  measure(file: number, { idleDays, size }: FileOnDay): number {
    const { average, history } = this;
    const closed = history[file * FIELDS + 1];
    const summary = average.add(history[file * FIELDS], closed, idleDays);
    return (summary * (this.timesSize ? size : 1)) / average.divisor(closed + 1);
  }
}
