// What a switch's first year is made of, from which `ranges/next-year.ts` works out another year.
import type { DayEnd } from './switch-log.js';

/** The days of one trace, with the new rules and with the old. */
export interface Bills {
  after: readonly DayEnd[];
  before: readonly DayEnd[];
}

export interface FirstYear {
  /** The trace itself, which has so many `days`. */
  own: Bills;
  days: number;
  /** At least a year of it, and the same without its reads and writes. */
  used: Bills;
  unused: Bills;
  /** What the saving would lose if every file were read once. */
  fullReadLoss: number;
  /** The longest that a rule waits for a file to lie idle, in days. */
  idleDays: number;
}
