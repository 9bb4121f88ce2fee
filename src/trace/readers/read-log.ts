import { Extremes } from './time-outliers.js';

/** How some inputs were read. */
export interface Reading {
  format: string;
  kind: 'log' | 'listing';
  /** The first input that was read so, and how many were. */
  first: string;
  inputs: number;
  /** For a table that was read by a guess: the column for each role, as `--columns` would give it. */
  columns?: Record<string, string>;
  /** Its first columns that have values but no role. */
  unused?: string[];
  /** The first event that the guess gave, in words. */
  firstEvent?: string;
}

/** What reading a trace left out, and what it had to assume. It is plain data. */
export interface ReadReport {
  /** The events in the trace. */
  events: number;
  formats: Reading[];
  /** The records that gave no event, commonest reason first. `first` tells where one is, if that is known. */
  leftOut: { reason: string; count: number; first?: string }[];
  warnings: string[];
}

/** Reasons can quote the input, which must not make the report grow without end. */
const MAX_REASONS = 50;

/** Gathers the report of one pass through a trace. */
export class ReadLog {
  events = 0;
  private readonly leftOut = new Map<string, ReadReport['leftOut'][number]>();
  private readonly warnings = new Map<string, string>();

  readonly extremes = new Extremes();
  readonly cautions = new Map<string, string>();
  private readonly readings = new Map<string, Reading>();

  /** Inputs that are read alike are told of once. */
  addReading(reading: Reading): void {
    const key = JSON.stringify([reading.format, reading.kind, reading.columns]);
    const earlier = this.readings.get(key);
    if (earlier) earlier.inputs++;
    else this.readings.set(key, reading);
  }

  /** An `unused-column` caution. Like a warning it is given once. */
  caution(place: string, message: string): void {
    if (!this.cautions.has(message)) this.cautions.set(message, `${place}: ${message}`);
  }

  leaveOut(reason: string, describeFirst?: () => string): void {
    const entry = this.leftOut.get(reason);
    if (entry) entry.count++;
    else if (this.leftOut.size >= MAX_REASONS && reason.endsWith(' request')) this.leaveOut('other requests');
    else this.leftOut.set(reason, { reason, count: 1, ...(describeFirst && { first: describeFirst() }) });
  }

  /** A warning is given once, with the first place that it applies to. */
  warn(place: string, warning: string): void {
    if (!this.warnings.has(warning)) this.warnings.set(warning, `${place}: ${warning}`);
  }

  report(): ReadReport {
    const leftOut = [...this.leftOut.values()].sort((a, b) => b.count - a.count);
    return {
      events: this.events,
      formats: [...this.readings.values()],
      leftOut,
      warnings: [...this.warnings.values()],
    };
  }
}
