// The costs at any prices, and which storage they favour. A page runs this too, so it imports nothing of Node's.
import { type Candidate, rankings } from '../../forecast/ranking.js';
import type { Interval } from '../../support/range.js';

export interface CostSheet {
  /** Lines that have the same price for the same thing share it. */
  prices: number[];
  lines: SheetLine[];
}

export interface SheetLine extends Omit<Candidate, 'total'> {
  name: string;
  currency: string;
  /** Its target in words, where there are several. */
  target: string;
  /** Its mean wait, and any sentence on its restores. */
  wait: { seconds: number; words: string };
  restores: string;
  /** null for a year in which no size will do. */
  years: (SheetYear | null)[];
}

export interface SheetYear {
  /** How much is paid for at each of the sheet's prices. */
  quantities: number[];
  /** The range, as multiples of the cost. */
  spread?: Interval;
}

export interface Costed {
  cost: number;
  range?: Interval;
}

/** Round prices and a sample cannot tell apart costs that differ by less than this share. */
const ABOUT_THE_SAME = 0.1;
/** A mean wait of so many seconds, and so many times another, is a different service and not just a cheaper one. */
const [NOTICED_WAIT, MUCH_SLOWER] = [60, 10];

const joined = (...sentences: string[]) => sentences.filter(Boolean).join(' ');
const added = (amounts: readonly number[]) => amounts.reduce((total, amount) => total + amount, 0);

/** Money years ahead is not known to the cent. */
export function formatCost(amount: number, currency = ''): string {
  const digits =
    amount >= 1 && amount < 100
      ? { minimumFractionDigits: 2, maximumFractionDigits: 2 }
      : { maximumSignificantDigits: 3 };
  return `${amount.toLocaleString('en-US', digits)} ${currency}`.trim();
}

/** Empty for a range that is no wider than the rounding. */
function costRangeInWords({ range }: Costed): string {
  if (!range) return '';
  const [low, high] = range.map((end) => (end === null ? end : formatCost(end)));
  return high === null ? `${low} or more` : low === high ? '' : `${low} to ${high}`;
}

export function costInWords(costed: Costed, currency: string): string {
  const range = costRangeInWords(costed);
  return formatCost(costed.cost, currency) + (range && ` (likely ${range})`);
}

function yearCost({ quantities, spread }: SheetYear, prices: readonly number[]): Costed {
  const cost = added(quantities.map((quantity, at) => quantity * prices[at]));
  return { cost, range: spread && [cost * spread[0], spread[1] === null ? null : cost * spread[1]] };
}

/** The years err together, so the ends of their ranges add up too. */
function costOfYears(years: SheetLine['years'], prices: readonly number[]): Costed | undefined {
  const all = years.flatMap((year) => (year ? yearCost(year, prices) : []));
  if (all.length < years.length) return undefined;
  const ends = all.map(({ cost, range = [cost, cost] }) => range);
  const high = added(ends.map(([, own]) => own ?? Infinity));
  const range: Interval = [added(ends.map(([low]) => low)), Number.isFinite(high) ? high : null];
  return { cost: added(all.map(({ cost }) => cost)), ...(all.some((year) => year.range) && { range }) };
}

export function yearsCostInWords({ years, currency }: SheetLine, prices: readonly number[]): string {
  const total = costOfYears(years, prices);
  const span = years.length === 1 ? 'the year costs' : `the ${years.length} years cost`;
  return total ? `${span} ${costInWords(total, currency)}` : '';
}

type Priced = SheetLine & Costed & Candidate;

/** Which hierarchy to choose, for each target that several were tried for. */
export function recommendations({ lines, prices }: CostSheet): string[] {
  const priced = lines.map((line): Priced => {
    const costed = costOfYears(line.years, prices) ?? { cost: 0 };
    const { hierarchy, group } = line;
    const isOnlyOne = lines.every((other) => other === line || other.hierarchy !== hierarchy || other.group !== group);
    return { ...line, ...costed, total: costed.cost, name: (isOnlyOne && hierarchy) || line.name };
  });
  return rankings(priced).map(({ ranked: [best, ...others], unmet }) => {
    const { target } = best ?? unmet[0];
    const missed = unmet.map(({ name }) => ` ${name} misses the target.`).join('');
    const choice = best ? choiceOf(best, others) + missed : 'None of these meets the target in every year.';
    return target ? `For ${target}: ${choice}` : choice;
  });
}

/** The cheapest is chosen outright only if it is clearly so, and not much slower. */
function choiceOf(best: Priced, others: readonly Priced[]): string {
  const { name, cost, currency, years, wait, restores } = best;
  const [next] = others;
  const total = `${formatCost(cost, currency)} ${years.length === 1 ? 'for the year' : `over ${years.length} years`}`;
  if (!next) return joined(`Choose ${name}, at ${total}.`, restores);
  const saved = next.cost > 0 ? 1 - cost / next.cost : 0;
  const nextCost = formatCost(next.cost, currency);
  const waits = (one: Priced, other: Priced) =>
    `a read waits ${one.wait.words} on average, against ${other.wait.words}`;
  if (saved < ABOUT_THE_SAME) {
    const [faster, slower] = [best, next].sort((a, b) => a.wait.seconds - b.wait.seconds);
    const same = `${name} and ${next.name} cost about the same: ${total}, against ${nextCost}.`;
    return faster.wait.words === slower.wait.words
      ? same
      : `${same} Choose ${faster.name}, where ${waits(faster, slower)}.`;
  }
  const saving = `costs ${total}, ${Math.floor(100 * saved)}% less than ${next.name} at ${nextCost}.`;
  const doubt = doubtAtTheEnds(best, others);
  const faster = others.find((other) => wait.seconds > Math.max(NOTICED_WAIT, MUCH_SLOWER * other.wait.seconds));
  if (faster)
    return joined(
      `${name} ${saving}`,
      doubt,
      `But ${waits(best, faster)}. Choose ${faster.name} unless reads can wait.`,
    );
  return joined(
    doubt ? `${name} is likely the cheapest: it ${saving} ${doubt}` : `Choose ${name}: it ${saving}`,
    !doubt && best.range ? 'It is the cheapest at both ends of the ranges too.' : '',
    `With it ${waits(best, next)}.`,
    restores,
  );
}

/** More data or more reads raise every cost, so like ends are compared. */
function doubtAtTheEnds(best: Priced, others: readonly Priced[]): string {
  for (const [side, end] of ['low', 'high'].entries()) {
    const costAt = ({ range, cost }: Priced) => (range ? (range[side] ?? Infinity) : cost);
    const cheaper = others.find((other) => costAt(other) < costAt(best));
    if (cheaper) return `At the ${end} end of the ranges, ${cheaper.name} costs less.`;
  }
  return '';
}

/** Each text of a page that depends on the prices, by the name of its place. */
export function liveTexts(sheet: CostSheet): Record<string, string> {
  const { lines, prices } = sheet;
  const texts: Record<string, string> = {};
  const put = (place: string, costed: Costed | null | undefined, currency = '') => {
    texts[place] = costed ? formatCost(costed.cost, currency) : '-';
    texts[`${place} range`] = costed ? costRangeInWords(costed) : '';
  };
  for (const [at, text] of recommendations(sheet).entries()) texts[`choice ${at}`] = text;
  for (const [at, line] of lines.entries()) {
    const { years, currency } = line;
    texts[`sentence ${at}`] = yearsCostInWords(line, prices).replace(/^t(.*)/, 'T$1.');
    put(`total ${at}`, costOfYears(years, prices), currency);
    for (const [year, own] of years.entries()) put(`year ${at} ${year}`, own && yearCost(own, prices));
    for (const [item, price] of prices.entries())
      put(`item ${at} ${item}`, { cost: price * added(years.map((own) => own?.quantities[item] ?? 0)) });
  }
  return texts;
}

/** A line's points in a chart: each year's own cost, or that of the years so far. */
export function chartedCosts({ years }: SheetLine, prices: readonly number[], soFar: boolean): (Costed | undefined)[] {
  return years.map((_, at) => costOfYears(years.slice(soFar ? 0 : at, at + 1), prices));
}
