import { grown } from '../../support/arrays.js';
import type { Access, DayPolicy, EventPolicy, FileOnDay, Policy, PolicyContext } from '../policy.js';
import { LinearPolicy } from './linear-policy.js';

/**
 * An average of a file's idle intervals, given as the weight that the latest one has when `closed` others came
 * before it. The interval that is still open counts as the latest, so a file that falls idle does not stay for ever.
 */
export type IntervalAverage = (closed: number) => number;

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

/** A file's history is the average and the count of its closed intervals and, by event, its last use. */
const FIELDS = 3;

function averageWith(history: Float64Array, file: number, average: IntervalAverage, interval: number): number {
  const weight = average(history[file * FIELDS + 1]);
  return (1 - weight) * history[file * FIELDS] + weight * interval;
}

function closeInterval(history: Float64Array, file: number, average: IntervalAverage, interval: number): void {
  history[file * FIELDS] = averageWith(history, file, average, interval);
  history[file * FIELDS + 1]++;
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
    this.history.fill(0, file * FIELDS, file * FIELDS + 2);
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
    const weight = this.average(this.history[file * FIELDS + 1]);
    const scale = this.timesSize ? size : 1;
    this.setLine(file, weight * scale, lastUse, (1 - weight) * this.history[file * FIELDS] * scale);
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
    this.history.fill(0, file * FIELDS, file * FIELDS + 2);
  }

  referenced(file: number, idleDays: number): void {
    closeInterval(this.history, file, this.average, idleDays);
  }

  measure(file: number, { idleDays, size }: FileOnDay): number {
    return averageWith(this.history, file, this.average, idleDays) * (this.timesSize ? size : 1);
  }
}
