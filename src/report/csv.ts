import type { Range } from '../support/range.js';
import { csvCell } from '../trace/writers/csv.js';

/** The rows' fields as CSV, with the same names and units as in JSON. A field that holds more is written as JSON. */
export function csvTable(rows: readonly object[]): string {
  const fields = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = [fields, ...rows.map((row) => fields.map((field): unknown => Reflect.get(row, field)))];
  return lines.map((values) => `${values.map(spreadsheetCell).join(',')}\n`).join('');
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which keeps it text. */
function spreadsheetCell(value: unknown): string {
  if (value === undefined || value === null || Number.isNaN(value)) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const guarded = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
  return /[;\t]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : csvCell(guarded);
}

/** `{ cost: { total } }` as the column `cost.total`. */
export function prefixed(prefix: string, fields: object): object {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [`${prefix}.${name}`, value]));
}

/** A CSV row with a column for each end of each range, such as `range.capacity.low`. */
export function withRangeColumns<Row extends { range?: Range }>({ range = {}, ...row }: Row): Omit<Row, 'range'> {
  const ends = Object.entries(range).flatMap(([field, interval]) => [
    [`range.${field}.low`, interval?.[0]],
    [`range.${field}.high`, interval?.[1]],
  ]);
  return { ...row, ...Object.fromEntries(ends) };
}
