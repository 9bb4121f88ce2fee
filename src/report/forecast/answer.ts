import type { Forecast, ForecastYear } from '../../forecast/forecast-result.js';
import { NO_POLICY } from '../../forecast/plain-sizer.js';
import { printable } from '../../support/printable.js';
import type { YearField } from '../../support/range.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { formatDisk, prefixed } from '../hierarchy/answer.js';
import { rangeColumn, rangeNote, withRangeColumns } from '../ranges.js';
import { type Column, type Printable, textTable } from '../text/table.js';
import {
  basisOf,
  findsIdleTime,
  forecastInWords,
  formatCost,
  headingOf,
  type Line,
  linesOf,
  notesOn,
} from './words.js';

export function forecastColumns(line: Line): Column<ForecastYear>[] {
  const [first] = line;
  const ranged = (field: YearField, format: (value: number) => string, lesser?: 1 | 2 | 3) =>
    rangeColumn(line, field, format, lesser);
  const orNone = (value: number | null | undefined, format: (value: number) => string) =>
    value === null || value === undefined ? '-' : format(value);
  const hasOwnDisk = first.policy !== NO_POLICY;
  const showsUse = hasOwnDisk && !first.searched.includes('capacity');
  const columns: (Column<ForecastYear> | false)[] = [
    { title: 'Year', cell: ({ year }) => String(year) },
    line.some(({ users }) => users !== first.users) && {
      title: 'Users',
      lesser: 2,
      cell: ({ users }) => formatNumber(users),
    },
    { title: 'Files', lesser: 2, cell: ({ files }) => formatNumber(files) },
    ...ranged('files', formatNumber, 3),
    { title: 'Data', cell: ({ bytes }) => formatSize(bytes) },
    ...ranged('bytes', formatSize, hasOwnDisk ? 2 : undefined),
    hasOwnDisk && {
      title: first.hierarchy === undefined ? 'Disk' : 'First tier',
      cell: ({ capacity, fixedDisk }) => orNone(capacity, (bytes) => formatDisk(bytes, fixedDisk)),
    },
    ...(hasOwnDisk ? ranged('capacity', formatSize) : []),
    first.drives !== undefined && { title: 'Drives', cell: ({ drives }) => orNone(drives, formatNumber) },
    ...ranged('drives', formatNumber, 1),
    findsIdleTime(first) && { title: 'Policy', text: true, cell: ({ policy }) => policy },
    showsUse && {
      title: 'Miss ratio',
      lesser: 2,
      cell: ({ missRatio }) => orNone(missRatio, (share) => share.toFixed(4)),
    },
    ...ranged('missRatio', (share) => share.toFixed(4), 3),
    hasOwnDisk && {
      title: 'Recalled a day',
      lesser: showsUse ? 2 : 3,
      cell: ({ traffic }) => orNone(traffic, formatSize),
    },
    ...ranged('traffic', formatSize, 3),
    { title: `Cost, ${first.currency}`, cell: ({ cost }) => orNone(cost, formatCost) },
    ...ranged('cost', formatCost, 1),
  ];
  return columns.filter((column) => column !== false);
}

function csvRow({ target, thresholds: _, searched: _searched, restores: _restores, ...row }: ForecastYear): object {
  return { ...withRangeColumns(row), ...prefixed('target', target) };
}

export function forecastReport(forecast: Forecast): Printable {
  const inLines = (notes: readonly string[]) => notes.map((note) => `${printable(note)}\n`).join('');
  return {
    json: forecast,
    rows: forecast.results.map(csvRow),
    answer: forecastInWords(forecast),
    text: (screen) =>
      [
        ...linesOf(forecast).map(
          (line) =>
            inLines([headingOf(line)]) + textTable(line, forecastColumns(line), screen) + inLines(notesOn(line)),
        ),
        inLines(basisOf(forecast)) + rangeNote(forecast.results),
      ].join('\n'),
  };
}
