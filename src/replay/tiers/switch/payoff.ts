import type { Interval } from '../../../support/range.js';
import { DAYS_PER_YEAR } from '../../../support/time.js';
import type { Both, FirstYear } from './first-year.js';
import type { FirstMoves } from './switch-log.js';

const MONTH = 30;
export const YEAR = DAYS_PER_YEAR;
/** A shorter trace says nothing of a year. */
export const FEWEST_DAYS = 14;

/** Rules that are best for a few weeks pass over those that pay later, so under half a year they are chosen for a year. */
export function daysJudged(days: number): number {
  return days >= FEWEST_DAYS && days < YEAR / 2 ? YEAR : days;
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
}

export interface NextYear {
  /** The first year's saving if the switch is made today, at the end of a log. null if the trace has under two weeks. */
  nextYearSaving: number | null;
  range?: { nextYearSaving: Interval };
}

/** Says what the year to come will save. */
export type Outlook = (year: FirstYear) => NextYear;

/** What a change of rules on the first counted day costs and saves. */
export interface Switching extends FirstMoves, Payoff, NextYear {
  /** The hierarchy whose rules are given up, or `none`. */
  hierarchy: string;
  /** The further fees if every file were read once at the trace's end, as by a migration or a crawler. */
  fullReadCost: number;
}

/** A bill up to the end of each day. */
type Bills = Both<readonly number[]>;

/** A running total at the end of a day, from 1. */
export function totalBy(totals: readonly number[], day: number): number {
  return day <= 0 ? 0 : totals[Math.min(totals.length, Math.ceil(day)) - 1];
}

const savedBy = ({ after, before }: Bills, day: number) => totalBy(before, day) - totalBy(after, day);

/** `bills` are those of the trace itself, which has so many `days`, and `year` those of at least a year of it. */
export function payoffOf(bills: Bills, days: number, year: Bills | undefined): Payoff {
  const months = Array.from({ length: Math.ceil(days / MONTH) }, (_, at): Month => {
    const [from, to] = [at * MONTH, Math.min(days, (at + 1) * MONTH)];
    const within = (own: readonly number[]) => totalBy(own, to) - totalBy(own, from);
    return { month: at + 1, days: to - from, cost: within(bills.after), costBefore: within(bills.before) };
  });
  return {
    months,
    paybackDay: paybackDayOf(year ?? bills),
    projectedDays: Math.max(0, YEAR - days),
    firstYearSaving: year ? savedBy(year, YEAR) : null,
    firstYearCostBefore: year ? totalBy(year.before, YEAR) : null,
  };
}

function paybackDayOf(bills: Bills): number | null {
  const days = bills.before.length;
  let lastInDebt = days;
  // Sums in another order differ in their last digits.
  while (lastInDebt > 0 && savedBy(bills, lastInDebt) > 1e-9 * totalBy(bills.before, lastInDebt)) lastInDebt--;
  return lastInDebt < days ? lastInDebt + 1 : null;
}
