import { InputError, quoted } from '../../../support/errors.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { DateOrder, TimeUnit } from '../options.js';
import type { RowSink } from '../row-sink.js';
import { firstOf } from './columns.js';
import { dateOrderOf, looksLikeDate, parseDate } from './dates.js';
import { type NumberStyle, parseNumber } from './numbers.js';
import { MAX_SECONDS, type TimeStyle } from './times.js';

/** Epoch times in finer units than seconds are recognised from 1985 to 2100. */
const RECENT = { from: 473_385_600, to: 4_102_444_800 };
const FINE_UNITS = { ms: 1e3, us: 1e6, ns: 1e9 } as const;
/** Smaller times, before 1973, probably count from the start of the trace. */
const LEAST_EPOCH_SECONDS = 1e8;
/** The years 1990 to 2099 as a spreadsheet numbers its days. */
const SPREADSHEET_DAYS = { from: 32_874, to: 73_050 };
/** 1981 to 2076 as Windows counts. */
const FILETIMES = { from: 1.2e17, to: 1.5e17 };

interface TimeColumn {
  title: string;
  /** The unit that the format or the column's name states. */
  unit?: TimeUnit;
  dateOrder?: DateOrder;
  /** Whether this is the native trace's column, which is in seconds by definition. */
  isNative: boolean;
  values(): Iterable<string>;
}

export function looksLikeTime(text: string): boolean {
  return !Number.isNaN(parseNumber(text, { likely: 'point' })) || looksLikeDate(text);
}

/** Tells how a column writes its times from the options, its name and its first values. */
export function timeStyleOf(column: TimeColumn, numbers: NumberStyle, sink: RowSink): TimeStyle {
  const { options, log } = sink.pass;
  const style = { numbers, dateOrder: options.dateOrder ?? column.dateOrder ?? dateOrderOf(column.values()) };
  const stated = options.timeUnit ?? column.unit;
  if (stated) return { ...style, unit: stated };
  const text = firstTime(column.values()) ?? String(LEAST_EPOCH_SECONDS);
  const first = parseNumber(text, { likely: 'point', ...numbers });
  if (Number.isNaN(first) || isCompactDate(text, column.title)) return style;

  if (first >= MAX_SECONDS) {
    const unit = fineUnitOf(first);
    if (unit) return { ...style, unit, least: LEAST_EPOCH_SECONDS };
    throw new InputError(
      `${sink.name}: the first time, ${quoted(text)}, is no recent epoch time in any unit. ` +
        'Give --time-unit s, ms, us, ns or filetime.',
    );
  }
  if (holdsSpreadsheetDates(column, numbers)) {
    log.warn(
      sink.name,
      "times were taken as a spreadsheet's dates, as by --time-unit excel. --time-unit s takes them as seconds.",
    );
    return { ...style, unit: 'excel' };
  }
  if (isSpreadsheetDay(first) && !(column.isNative && Number.isInteger(first))) {
    log.warn(sink.name, "times were taken as seconds. If they are a spreadsheet's dates, give --time-unit excel.");
  } else if (first < LEAST_EPOCH_SECONDS && !column.isNative) {
    log.warn(
      sink.name,
      'times are relative, and were taken as seconds. Days, durations and rates depend on that: --time-unit settles it.',
    );
  }
  return { ...style, unit: 's', least: -MAX_SECONDS };
}

/** How `born` or `seen` is written. Where the unit of `time` had to be told from its size, so is theirs. */
export function ageStyleOf(time: TimeStyle, { unit, values }: Pick<TimeColumn, 'unit' | 'values'>): TimeStyle {
  const style = { ...time, unit: unit ?? time.unit, least: undefined };
  if (unit || (time.unit && time.least === undefined)) return style;
  const first = firstOf(values(), 100)
    .map(Number)
    .find((value) => value > 0);
  return { ...style, unit: (first === undefined ? time.unit : fineUnitOf(first)) ?? 's' };
}

/** A listing's times are in no order, and some are 0, so the unit is told from the usual one. */
export function listingStyleOf(
  column: Omit<TimeColumn, 'isNative'>,
  all: readonly Omit<TimeColumn, 'isNative'>[],
  numbers: NumberStyle,
  { name, pass: { options } }: RowSink,
): TimeStyle {
  const dateOrder =
    options.dateOrder ?? column.dateOrder ?? all.map(({ values }) => dateOrderOf(values())).find(Boolean);
  // A title such as "last access (days)" is of an age.
  const stated = options.timeUnit ?? (/^[mhd]$/.test(column.unit ?? '') ? undefined : column.unit);
  const texts = firstOf(column.values(), 100);
  if (stated || texts.some((text) => isCompactDate(text, column.title))) return { numbers, dateOrder, unit: stated };
  const times = texts.map((text) => parseNumber(text, { likely: 'point', ...numbers })).filter((time) => time > 0);
  const usual = times.sort((a, b) => a - b)[times.length >> 1];
  if (isSpreadsheetDay(usual)) return { numbers, dateOrder, unit: 'excel' };
  if (usual < LEAST_EPOCH_SECONDS) {
    throw new InputError(
      `${name}: a listing's times such as ${usual} are before 1973. If they are ages, turn them into dates; if not, give --time-unit s.`,
    );
  }
  return {
    numbers,
    dateOrder,
    unit: fineUnitOf(usual) ?? (usual >= FILETIMES.from && usual < FILETIMES.to ? 'filetime' : 's'),
  };
}

const isSpreadsheetDay = (time: number) => time >= SPREADSHEET_DAYS.from && time < SPREADSHEET_DAYS.to;

/** Seconds since a start may be as large. But they are not called dates, and their long fractions are no whole 86,400ths. */
function holdsSpreadsheetDates({ title, values, isNative }: TimeColumn, numbers: NumberStyle): boolean {
  const days = firstOf(values(), 100)
    .map((text) => parseNumber(text, { likely: 'point', ...numbers }))
    .filter((day) => !Number.isNaN(day));
  if (days.length === 0 || !days.every(isSpreadsheetDay)) return false;
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 0.001;
  // A native trace may count in thirds of a second, which look like whole minutes.
  const isTelling = (day: number) => !isWhole(day * 1e6) && !(isNative && isWhole((day * SECONDS_PER_DAY) / 60));
  return /date|^day$/i.test(title) || (days.every((day) => isWhole(day * SECONDS_PER_DAY)) && days.some(isTelling));
}

function firstTime(texts: Iterable<string>): string | undefined {
  let left = 100;
  for (const text of texts) {
    if (looksLikeTime(text)) return text;
    if (--left === 0) break;
  }
  return undefined;
}

function fineUnitOf(time: number): TimeUnit | undefined {
  const isRecent = (seconds: number) => seconds >= RECENT.from && seconds < RECENT.to;
  return (['ms', 'us', 'ns'] as const).find((unit) => isRecent(time / FINE_UNITS[unit]));
}

/** 20240131093000 is no recent time in any unit; 20240131 could be one, so its column must say "date". */
function isCompactDate(text: string, title: string): boolean {
  const fits = /^(19|20)\d{12}(\.\d+)?$/.test(text) || (/^(19|20)\d{6}$/.test(text) && /date|day/i.test(title));
  return fits && !Number.isNaN(parseDate(text));
}
