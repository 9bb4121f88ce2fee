// What a switch's first year is made of, from which `ranges/next-year.ts` works out another year.
import type { DayEnd } from './switch-log.js';

/** With the new rules and with the old. */
export interface Both<Side> {
  after: Side;
  before: Side;
}

export interface YearBill {
  /** The bill up to the end of each day, for at least a year. */
  costByDay: readonly number[];
  /** In the first year. */
  fees: number;
  meanBytes: number;
  /** At the end of the bill. */
  tiers: readonly { finalBytes: number; finalFiles: number }[];
}

export interface FirstYear {
  /** The trace itself under the old rules. It has so many `days`. */
  own: readonly DayEnd[];
  days: number;
  /** At least a year of it, and the same without its reads and writes. */
  used: Both<YearBill>;
  unused: Both<YearBill>;
  /** What the saving would lose if every file were read once. */
  fullReadLoss: number;
  /** The longest that a rule waits for a file to lie idle, in days. */
  idleDays: number;
}
