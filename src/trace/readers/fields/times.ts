import { quoted } from '../../../support/errors.js';
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../../support/time.js';
import type { DateOrder, TimeUnit } from '../options.js';
import { BadRecord, FatalRecord } from '../record-faults.js';
import type { Cells } from './cells.js';
import { parseDate } from './dates.js';
import { isoTime, logTime } from './iso-time.js';
import { type NumberStyle, POWERS_OF_TEN, parseNumber } from './numbers.js';

/** Seconds are the number divided by 10^`shift`, then converted. */
const UNITS: Record<TimeUnit, { shift: number; convert?: (value: number) => number }> = {
  s: { shift: 0 },
  ms: { shift: 3 },
  us: { shift: 6 },
  ns: { shift: 9 },
  m: { shift: 0, convert: (minutes) => minutes * 60 },
  h: { shift: 0, convert: (hours) => hours * SECONDS_PER_HOUR },
  d: { shift: 0, convert: (days) => days * SECONDS_PER_DAY },
  // Days from the end of 1899. Spreadsheets keep milliseconds at best.
  excel: { shift: 0, convert: (days) => Math.round((days - 25_569) * SECONDS_PER_DAY * 1000) / 1000 },
  // Tenths of a microsecond from 1601, as Windows counts.
  filetime: { shift: 7, convert: (seconds) => seconds - 11_644_473_600 },
};

/** The year 5138. A time beyond it is in another unit than was thought. */
export const MAX_SECONDS = 1e11;

export interface TimeStyle {
  /** Without a unit the column holds dates, and a bare number is a fault. */
  unit?: TimeUnit;
  /** Where the unit was told from the size of the first time, a time below this contradicts it. */
  least?: number;
  dateOrder?: DateOrder;
  numbers: NumberStyle;
}

/** Reads a column of times into seconds since the Unix epoch. */
export class TimeReader {
  readonly shift: number;
  readonly least: number;
  readonly takesPlainNumbers: boolean;
  private lastText = '';
  private lastTime = Number.NaN;

  constructor(
    private readonly role: string,
    private readonly style: TimeStyle,
  ) {
    const unit = style.unit && UNITS[style.unit];
    this.shift = unit?.shift ?? 0;
    this.least = style.least ?? -MAX_SECONDS;
    this.takesPlainNumbers = unit !== undefined && !unit.convert && style.numbers.given !== 'comma';
  }

  read(cells: Cells, cell: number): number {
    const decimals = cells.decimals[cell];
    if (decimals >= 0 && decimals <= 12 && this.takesPlainNumbers) {
      const digits = cells.digits[cell];
      const places = decimals + this.shift;
      const time = digits < 2 ** 53 ? digits / POWERS_OF_TEN[places] : longNumber(cells, cell, places);
      if (time >= this.least && time < MAX_SECONDS) return time;
    }
    const time = isoTime(cells, cell) || logTime(cells, cell);
    return Number.isNaN(time) ? this.parse(cells.text(cell)) : time;
  }

  parse(text: string): number {
    if (text === '') throw new BadRecord(`the ${this.role} is missing.`);
    if (text === this.lastText) return this.lastTime;
    const { unit, numbers, dateOrder } = this.style;
    let time = unit ? parseNumber(text, numbers, this.shift) : Number.NaN;
    if (!unit || Number.isNaN(time)) time = parseDate(text.trim(), dateOrder);
    else time = this.checked(UNITS[unit].convert?.(time) ?? time, text);
    if (Number.isNaN(time)) {
      const wanted = unit ? 'a number or a date' : 'a date';
      throw new BadRecord(`the ${this.role} is ${quoted(text)}; it must be ${wanted} such as 2024-01-31T09:30:00Z.`);
    }
    this.lastText = text;
    this.lastTime = time;
    return time;
  }

  private checked(time: number, text: string): number {
    if (time >= this.least && time < MAX_SECONDS) return time + 0;
    const Fault = this.style.least === undefined || this.style.unit !== 's' ? BadRecord : FatalRecord;
    throw new Fault(
      `the ${this.role} ${quoted(text)} is out of range for the unit "${this.style.unit}". --time-unit gives the right unit.`,
    );
  }
}

/**
 * A plain number with more digits than a double holds, such as nanoseconds since the epoch. For a recent time with up
 * to nine places, adding the fraction rounds just as parsing would. Any other gives NaN.
 */
function longNumber({ bytes, start, end }: Cells, cell: number, places: number): number {
  let whole = 0;
  let fraction = 0;
  let place = 0;
  for (let at = end[cell] - 1; at >= start[cell]; at--) {
    const digit = bytes[at] - 0x30;
    if (digit < 0) continue;
    if (place < places) fraction += digit * POWERS_OF_TEN[place];
    else whole += digit * POWERS_OF_TEN[place - places];
    place++;
  }
  // find writes a tenth place, which is always 0.
  const isExact = places <= 9 || (places === 10 && fraction % 10 === 0);
  return isExact && whole >= 2 ** 28 ? whole + fraction / POWERS_OF_TEN[places] : Number.NaN;
}
