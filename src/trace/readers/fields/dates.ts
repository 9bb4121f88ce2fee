import { quoted } from '../../../support/errors.js';
import type { DateOrder } from '../options.js';
import { FatalRecord } from '../record-faults.js';
import { withPlainSpaces } from './numbers.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** A time of day, which needs a column of dates beside it. */
export const CLOCK_TIME = /^\d\d?:\d\d/;

const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?';
const ZONE = ' ?(?:z|utc|gmt)?(?:(?<sign>[+-])(?<zoneHours>\\d\\d?):?(?<zoneMinutes>[0-5]\\d)?)?(?: utc)?';
const SECONDS = '(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?';
// Saved as ASCII, the narrow space before PM becomes a question mark.
const CLOCK = `(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::${SECONDS})?(?:[ ?]?(?<half>[ap])\\.? ?m\\.?)?${ZONE}`;
const THEN_CLOCK = `(?:(?:[t:_+]|,? +)${CLOCK})?`;

const FORMS = [
  `(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)${THEN_CLOCK}`,
  `${WEEKDAY}(?<day>\\d\\d?)[-/ ](?<month>[a-z]{3,9})[-/ ](?<year>\\d{4}|\\d\\d)${THEN_CLOCK}`,
  `(?<first>\\d\\d?)(?<mark>[-/.])(?<middle>\\d\\d?)\\k<mark>(?<year>\\d{4}|\\d\\d)${THEN_CLOCK}`,
  `${WEEKDAY}(?<month>[a-z]{3,9})\\.? +(?<day>\\d\\d?),? (?<year>\\d{4})${THEN_CLOCK}`,
  `${WEEKDAY}(?<month>[a-z]{3,9}) +(?<day>\\d\\d?) ${CLOCK} (?<year>\\d{4})`,
  `(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)(?:t?(?<hour>\\d\\d)(?<minute>\\d\\d)${SECONDS}${ZONE})?`,
].map((form) => new RegExp(`^\\[?${form}\\]?$`, 'i'));

type Parts = Partial<Record<string, string>>;

function partsOf(text: string): Parts | undefined {
  if (text.length > 80) return undefined;
  const plain = withPlainSpaces(text);
  for (const form of FORMS) {
    const parts = form.exec(plain)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

export function looksLikeDate(text: string): boolean {
  return partsOf(text) !== undefined;
}

/** The order that dates such as 31/01/2024 give away. Dates with dots have the day first wherever they are used. */
export function dateOrderOf(texts: Iterable<string>): DateOrder | undefined {
  for (const text of texts) {
    const parts = partsOf(text);
    if (!parts && Number.isNaN(Number(text))) continue;
    if (!parts?.first) return undefined;
    if (Number(parts.middle) > 12) return 'mdy';
    if (Number(parts.first) > 12 || parts.mark === '.') return 'dmy';
  }
  return undefined;
}

/** Seconds since the Unix epoch, or NaN if `text` is no date. A time without a zone is UTC. */
export function parseDate(text: string, order?: DateOrder): number {
  const parts = partsOf(text);
  if (!parts) return Number.NaN;
  let { day, month } = parts;
  if (parts.first) {
    if (!order && Number(parts.first) !== Number(parts.middle)) {
      throw new FatalRecord(
        `the date ${quoted(text)} may have its day or its month first. Give --date-order dmy or --date-order mdy.`,
      );
    }
    [day, month] = order === 'dmy' ? [parts.first, parts.middle] : [parts.middle, parts.first];
  }
  const seconds = startOfDay(yearOf(parts.year), monthOf(month), Number(day)) + secondsIntoDay(parts);
  if (!parts.fraction) return seconds;
  return seconds >= 0 ? Number(`${seconds}.${parts.fraction}`) : seconds + Number(`0.${parts.fraction}`);
}

function yearOf(text = ''): number {
  const year = Number(text);
  return text.length === 2 ? year + (year < 69 ? 2000 : 1900) : year;
}

export function monthOf(text = ''): number {
  return Number(text) || MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1;
}

/** NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const start = Date.UTC(year, month - 1, day);
  const exists = year >= 100 && month >= 1 && month <= 12 && day >= 1 && start < Date.UTC(year, month, 1);
  return exists ? start / 1000 : Number.NaN;
}

function secondsIntoDay({ hour, minute, second, half, sign, zoneHours, zoneMinutes }: Parts): number {
  let hours = Number(hour ?? 0);
  const minutes = Number(minute ?? 0);
  const seconds = Number(second ?? 0);
  if (hours > (half ? 12 : 23) || minutes > 59 || seconds > 60 || Number(zoneHours) > 14) return Number.NaN;
  if (half) hours = (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const zone = (Number(zoneHours ?? 0) * 60 + Number(zoneMinutes ?? 0)) * (sign === '-' ? -1 : 1);
  return (hours * 60 + minutes - zone) * 60 + seconds;
}

export function isoDate(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace('.000', '');
}
