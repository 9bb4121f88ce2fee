// What a switch of rules will save in the year to come, which is not the year that the trace shows.
import {
  UNSEEN_DRIFT,
  UNSEEN_FULL_READS,
  UNSEEN_GROWTH,
  USUAL_GROWTH,
  USUAL_LOAD,
  USUAL_SWING,
  WIDENING,
} from '../model/priors.js';
import type { Both, FirstYear, YearBill } from '../replay/tiers/switch/first-year.js';
import { type NextYear, totalBy, YEAR } from '../replay/tiers/switch/payoff.js';
import type { DayEnd } from '../replay/tiers/switch/switch-log.js';
import { ratio, sum } from '../support/arrays.js';
import { blended, type Estimate } from '../support/estimate.js';
import { NINE_IN_TEN } from '../support/range.js';
import { mean, standardDeviation } from '../support/statistics.js';

const PERIODS = 12;
/** A period without use counts as having this share of the mean, so that it has a logarithm. */
const QUIETEST = 0.05;

export interface TraceKind {
  /** The trace is generated, so its first day is today. A log's last day is. */
  liesAhead: boolean;
  /** Its reads are only assumed, and may be so many times more or fewer. */
  readDoubt?: number;
}

/**
 * Files that lie unused save money, and reads and writes take some back. The estimate carries both on to next year's data.
 * The range is for other growth, another level of use, other files being used, and a burst that reads everything.
 */
export function nextYearOf(year: FirstYear, { liesAhead, readDoubt = 1 }: TraceKind): NextYear {
  const data = dataAhead(year, liesAhead);
  const use = useAhead(year, data.sinceLately, liesAhead);
  const savingWith = savingModel(year);
  // A repeated trace uses the same files each time. At the other extreme each turn would use new ones.
  const turns = Math.max(1, year.idleDays / year.days);
  const at = (dataBy = 1, useBy = 1, novelty = 0.5) =>
    data.scale * dataBy * savingWith((use.scale / data.scale) * useBy, turns ** novelty);
  const estimate = at();
  const useDoubt = Math.max(readDoubt, Math.exp(NINE_IN_TEN * use.error));
  const causes = [
    [at(Math.exp(-NINE_IN_TEN * data.error)), at(Math.exp(NINE_IN_TEN * data.error))],
    [at(1, useDoubt), at(1, 1 / useDoubt)],
    [at(1, 1, 0), at(1, 1, 1)],
    [estimate - UNSEEN_FULL_READS * year.fullReadLoss * data.sinceEnd],
  ];
  const end = (side: number) =>
    estimate + side * Math.hypot(...causes.map((ends) => Math.max(0, ...ends.map((own) => side * (own - estimate)))));
  return { nextYearSaving: estimate, range: { nextYearSaving: [end(-1), end(1)] } };
}

const dayEnd = (days: readonly DayEnd[], day: number, field: keyof DayEnd) =>
  day <= 0 ? 0 : days[Math.min(days.length, Math.ceil(day)) - 1][field];

/** By how much a day a total rose, in each period of the `span` days that follow the day `from`. */
function ratesOf(totalAt: (day: number) => number, from: number, span: number): number[] {
  const edge = (period: number) => from + Math.round((period * span) / PERIODS);
  const rateIn = (start: number, end: number) => (totalAt(end) - totalAt(start)) / (end - start);
  return Array.from({ length: PERIODS }, (_, at) => rateIn(edge(at), edge(at + 1)));
}

/** A year's growth as a share of the data at the end. One large upload says little of it, and a steady intake much. */
function growthOf({ own, days }: FirstYear): Estimate {
  // Files that the trace only comes to show were there before, and are no growth.
  const addedBy = (day: number) => dayEnd(own, day, 'bytes') - dayEnd(own, day, 'bytesFound');
  const span = Math.min(YEAR, Math.floor(days) - 1);
  const atEnd = dayEnd(own, days, 'bytes');
  const rates = ratesOf(addedBy, Math.floor(days) - span, span).map((rate) => ratio(rate * YEAR, atEnd));
  const value = mean(rates);
  // However even they were, a few weeks show little of a year.
  const swing = USUAL_SWING.ofData * Math.sqrt(YEAR / span);
  const seen = { value, error: Math.hypot(standardDeviation(rates) / Math.sqrt(PERIODS), swing) };
  return blended(seen, { value: USUAL_GROWTH, error: UNSEEN_GROWTH / NINE_IN_TEN });
}

/** Next year's mean data as a multiple of the first year's, of the trace's last year's, and of that at the last day billed. */
function dataAhead(year: FirstYear, liesAhead: boolean) {
  const { own, used, days } = year;
  const atEnd = dayEnd(own, days, 'bytes');
  const growth = growthOf(year);
  const inFirstYear = used.before.meanBytes;
  // Half of a year's growth is there on its mean day.
  const ahead = 1 + Math.max(-1, growth.value) / 2;
  const next = liesAhead ? inFirstYear : atEnd * ahead;
  const multipleOf = (bytes: number) => ratio(next, bytes) || 1;
  const ofGrowth = Math.hypot(growth.error, USUAL_SWING.ofGrowth * growth.value) / 2 / ahead;
  return {
    scale: multipleOf(inFirstYear),
    sinceLately: liesAhead ? 1 : multipleOf(mean(own.slice(-YEAR).map(({ bytes }) => bytes))),
    sinceEnd: multipleOf(sum(used.before.tiers.map(({ finalBytes }) => finalBytes))),
    error: WIDENING.growth * Math.hypot(USUAL_SWING.ofData, ofGrowth),
  };
}

/** Next year's reads and writes as a multiple of the first year's, and the standard error of its logarithm. */
function useAhead({ own, days }: FirstYear, growth: number, liesAhead: boolean) {
  const usedBy = (day: number) => dayEnd(own, day, 'bytesUsed');
  const span = Math.min(YEAR, Math.floor(days));
  const from = liesAhead ? 0 : Math.floor(days) - span;
  const rates = ratesOf(usedBy, from, span);
  const logs = rates.map((rate) => Math.log(Math.max(QUIETEST, ratio(rate, mean(rates)))));
  // Chance is what sets neighbours apart, and evens out over the periods. The rest of the spread is drift, which goes on.
  const spread = standardDeviation(logs) ** 2;
  const chance = Math.min(spread, mean(logs.slice(1).map((log, before) => (log - logs[before]) ** 2 / 2)));
  const ofTrace = Math.sqrt(spread - chance + (chance / PERIODS) * (1 + span / YEAR));
  return {
    scale: (ratio(usedBy(from + span) - usedBy(from), usedBy(span)) || 1) * growth ** USUAL_LOAD.value,
    error: Math.hypot(ofTrace, UNSEEN_DRIFT, USUAL_LOAD.error * Math.log(growth)),
  };
}

/** The first year's saving with so many `times` its use, which is spread over `wider` times the files. */
function savingModel({ used, unused }: FirstYear): (times: number, wider: number) => number {
  const saved = ({ after, before }: Both<YearBill>) => totalBy(before.costByDay, YEAR) - totalBy(after.costByDay, YEAR);
  const addedFees = ({ after, before }: Both<YearBill>) => after.fees - before.fees;
  // Writes change sizes, so without them the data is not quite the same.
  const sameData = ratio(used.before.meanBytes, unused.before.meanBytes);
  const most = saved(unused) * sameData;
  const fees = addedFees(used) - addedFees(unused) * sameData;
  const keptWarm = most - saved(used) - fees;
  // Fees grow with use. The loss from files that use keeps warm ends when they all are.
  const share = ratio(keptWarm, most);
  const warm = (times: number) => (share > 0 && share < 1 ? most * (1 - (1 - share) ** times) : keptWarm);
  return (times, wider) => most - fees * times - warm(times * wider);
}
