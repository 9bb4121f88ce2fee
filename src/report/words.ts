import { bound } from '../replay/policies/bound.js';
import { FILES, type SizeUnit } from '../support/size-unit.js';
import { formatDuration, formatNumber, formatShareTo, formatSize } from '../support/units.js';

/** `a, b and c`. */
export function listed(items: readonly string[], word = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

/** The item with the least value, or the first of equals. */
export function least<Item>(items: readonly Item[], value: (item: Item) => number): Item {
  return items.reduce((best, item) => (value(item) < value(best) ? item : best));
}

/** Those that a real system could run, or all if there are none such. */
export function realizable<Item extends { readsFuture: boolean }>(items: readonly Item[]): readonly Item[] {
  return items.some(({ readsFuture }) => !readsFuture) ? items.filter(({ readsFuture }) => !readsFuture) : items;
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `bound` counts no traffic, so NaN gets a dash too. */
export function orDash(value: number | null | undefined, format: (value: number) => string = formatNumber): string {
  return value === null || value === undefined || Number.isNaN(value) ? '-' : format(value);
}

/** A difference between two shares, in percentage points. */
export function formatPoints(difference: number, unit = 'points'): string {
  const share = formatShareTo(2, difference);
  return share.replace('%', ` ${share === '1%' ? unit.slice(0, -1) : unit}`);
}

export function formatMinute(time: number): string {
  return new Date(time * 1000).toJSON()?.replace(/T(\d\d:\d\d).*/, ' $1 UTC') ?? `second ${time}`;
}

/** A figure that has only its label for a unit. Many bytes are shown as a size. */
export function formatFigure(label: string, value: number): string {
  return /\bbytes\b/i.test(label) && value >= 1e6 ? formatSize(value) : formatNumber(value);
}

/** Cents from 1 up; below that three digits, since a small trace costs a fraction of a cent. */
export function formatMoney(amount: number, currency = ''): string {
  const digits = amount >= 1 ? { minimumFractionDigits: 2, maximumFractionDigits: 2 } : { maximumSignificantDigits: 3 };
  return `${amount.toLocaleString('en-US', digits)} ${currency}`.trim();
}

/** A tape's mount is known in seconds, so minutes begin at two. */
export function formatWait(seconds: number): string {
  return seconds >= 60 && seconds < 120 ? `${formatNumber(seconds)} s` : formatDuration(seconds);
}

/** A policy's name as every output for people shows it. */
export function policyLabel({ policy, readsFuture }: { policy: string; readsFuture: boolean }): string {
  if (policy === bound.name && readsFuture) return `${policy} (no policy misses less)`;
  return readsFuture ? `${policy} (reads the future)` : policy;
}

export function formatDisk(unit: SizeUnit, amount: number, isFixed: boolean): string {
  return `${isFixed ? '' : 'mean '}${unit.format(amount)}`;
}

/** The last line of a headline that is in files. `isPriced` if it has costs or waits, which need the bytes. */
export function ifInFiles(unit: SizeUnit, isPriced = false): string[] {
  const prices = isPriced && 'Costs and waits are too low, since they leave out the bytes.';
  return unit === FILES ? [sentences('The log has no sizes, so all amounts are in files.', prices)] : [];
}

export const onSeeds = ({ length }: readonly string[]) =>
  length === 1 ? 'on one seed' : `as means of ${length} seeds`;

/** A ratio in a table. */
export const formatRatio = (ratio: number) => ratio.toFixed(4);

export const NO_PRICES = 'No prices were given. --hierarchy adds the cost a month.';

/** Rounded up, since it is the most that can be saved. */
export function mostSaved(least: number, now: number): string {
  return `${now > least ? Math.ceil((100 * (now - least)) / now) : 0}%`;
}
