import type { Interval, Range } from '../support/range.js';
import type { Column, KeyFigure } from './answer.js';
import { sentences } from './words.js';

export const RANGE_NOTE = 'A range should hold the true value nine times in ten.';

/** The fields for which this kind of result may have a range. */
type RangedField<Row extends { range?: Range }> = keyof NonNullable<Row['range']> & keyof Range;

export function formatInterval([low, high]: Interval, format: (value: number) => string): string {
  return high === null ? `${format(low)} or more` : `${format(low)} to ${format(high)}`;
}

/** A column for the range of one field, to follow that field's own; none if no row has such a range. */
export function rangeColumn<Row extends { range?: Range }>(
  rows: readonly Row[],
  field: RangedField<Row>,
  format: (value: number) => string,
  lesser?: Column<Row>['lesser'],
): Column<Row>[] {
  if (!rows.some(({ range }) => range?.[field])) return [];
  return [
    { title: 'Range', lesser, cell: ({ range }) => (range?.[field] ? formatInterval(range[field], format) : '-') },
  ];
}

/** The line that goes under a table with ranges. */
export function rangeNote(rows: readonly { range?: Range }[]): string {
  return rows.some(({ range }) => range) ? RANGE_NOTE : '';
}

/** ` (likely 2 GiB to 3 GiB)` for a figure that has a range, and otherwise nothing. */
export function likely(interval: Interval | undefined, format: (value: number) => string): string {
  const isWide = interval && (interval[1] === null || format(interval[0]) !== format(interval[1]));
  return isWide ? ` (likely ${formatInterval(interval, format)})` : '';
}

/** A headline that opens by saying so if the results are not exact. */
export function ifSampled(results: readonly { exact?: boolean }[], [first, ...rest]: readonly string[]): string[] {
  const isSampled = results.some(({ exact }) => exact === false);
  return [sentences(isSampled && 'Estimated from a sample of the files.', first), ...rest];
}

export function keyFigure(
  label: string,
  value: number,
  format: (value: number) => string,
  range?: Interval,
): KeyFigure {
  return {
    label,
    value: format(value),
    range: range && range[0] !== range[1] ? formatInterval(range, format) : undefined,
  };
}
