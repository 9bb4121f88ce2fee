import type { Interval } from '../../../support/range.js';
import type { FirstMoves } from './switch-log.js';

const MONTH = 30;
export const YEAR = 365;
/** Another year's reads are taken to cost up to so many times more, or less. docs/guides/cloud.md tests it. */
const READ_DOUBT = 2;

/** A shorter trace says nothing of a year. */
export const FEWEST_DAYS = 14;

/** Rules are chosen for a year, unless the trace is longer or too short to fill one. */
export function daysJudged(days: number): number {
  return days < FEWEST_DAYS || process.env.OWN ? days : Math.max(days, YEAR);
}

/** A bill up to the end of each day, with the new rules and with the old. */
export interface Bills {
  after: readonly number[];
  before: readonly number[];
}

export interface Month {
  /** From 1. */
  month: number;
  /** 30, but for the last. */
  days: number;
  cost: number;
  costBefore: number;
}

export interface Payoff {
  /** The bill for each 30 days of the trace, with the new rules and without. */
  months: Month[];
  /** The day, from 1, at whose end the saving is above zero and stays there. null if the trace and the first year have none. */
  paybackDay: number | null;
  /** In the first 365 days: the saving, and the bill under the old rules. null if the trace has under two weeks. */
  firstYearSaving: number | null;
  firstYearCostBefore: number | null;
  /** The days of that year which lie beyond the trace's end, in which the trace is played again. */
  projectedDays: number;
  range?: { firstYearSaving: Interval };
}

/** What a change of rules on the first counted day costs and saves. */
export interface Switching extends FirstMoves, Payoff {
  /** The hierarchy whose rules are given up, or `none`. */
  hierarchy: string;
  /** The further retrieval fees if every file were read once at the trace's end, as by a migration or a crawler. */
  fullReadCost: number;
}

/** The bills of a trace of at least a year, and of the same without its reads. */
export interface YearBills {
  read: Bills;
  unread: Bills;
}

const upTo = (totals: readonly number[], day: number) =>
  day <= 0 ? 0 : totals[Math.min(totals.length, Math.ceil(day)) - 1];
const savedBy = ({ after, before }: Bills, day: number) => upTo(before, day) - upTo(after, day);

/** `bills` are those of the trace itself, which has so many `days`. */
export function payoffOf(bills: Bills, days: number, year: YearBills | undefined, readDoubt = READ_DOUBT): Payoff {
  const months = Array.from({ length: Math.ceil(days / MONTH) }, (_, at): Month => {
    const [from, to] = [at * MONTH, Math.min(days, (at + 1) * MONTH)];
    const within = (totals: readonly number[]) => upTo(totals, to) - upTo(totals, from);
    return { month: at + 1, days: to - from, cost: within(bills.after), costBefore: within(bills.before) };
  });
  const common = { months, paybackDay: paybackDayOf(year?.read ?? bills), projectedDays: Math.max(0, YEAR - days) };
  if (!year) return { ...common, firstYearSaving: null, firstYearCostBefore: null };
  const firstYearSaving = savedBy(year.read, YEAR);
  // What the reads take back of the saving is the part that another year would change.
  const takenBack = (day: number) => savedBy(year.unread, day) - savedBy(year.read, day);
  const likeOneMonth = Array.from(
    { length: Math.floor(YEAR / MONTH) },
    (_, at) => ((takenBack((at + 1) * MONTH) - takenBack(at * MONTH)) * YEAR) / MONTH,
  );
  const [reads, doubt] = [takenBack(YEAR), Math.max(READ_DOUBT, readDoubt)];
  const savings = [reads * doubt, reads / doubt, ...likeOneMonth].map((other) => firstYearSaving + reads - other);
  return {
    ...common,
    firstYearSaving,
    firstYearCostBefore: upTo(year.read.before, YEAR),
    range: { firstYearSaving: [Math.min(...savings), Math.max(...savings)] },
  };
}

function paybackDayOf(bills: Bills): number | null {
  const days = bills.before.length;
  let lastInDebt = days;
  // Sums in another order differ in their last digits.
  while (lastInDebt > 0 && savedBy(bills, lastInDebt) > 1e-9 * upTo(bills.before, lastInDebt)) lastInDebt--;
  return lastInDebt < days ? lastInDebt + 1 : null;
}
