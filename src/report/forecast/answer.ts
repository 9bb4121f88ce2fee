import type { Forecast, ForecastYear } from '../../forecast/forecast-result.js';
import { type Line, linesOf } from '../../forecast/lines.js';
import { NO_POLICY } from '../../forecast/plain-sizer.js';
import type { YearField } from '../../support/range.js';
import { FILES } from '../../support/size-unit.js';
import { formatNumber } from '../../support/units.js';
import { type Content, note, type Printable, section, table } from '../answer.js';
import { prefixed, withRangeColumns } from '../csv.js';
import { rangeColumn, rangeNote } from '../ranges.js';
import { formatRatio, ifInFiles, orDash } from '../words.js';
import { formatCost, recommendations, yearsCostInWords } from './cost-sheet.js';
import { diskName, findsIdleTime, forecastUnit, headingOf, yearName } from './names.js';
import { sheetOf } from './sheet-of.js';
import { basisOf, dataInWords, lineInWords, notesOn } from './words.js';

/** What each year has and needs. */
export function yearTable(line: Line, forecast: Forecast, withCost = true): Content {
  const [first] = line;
  const unit = forecastUnit(forecast);
  const isCertain = (field: YearField) => line.every(({ range }) => range?.[field]?.[0] === range?.[field]?.[1]);
  const ranged = (field: YearField, format: (value: number) => string, lesser?: 1 | 2 | 3) =>
    isCertain(field) ? [] : rangeColumn(line, field, format, lesser);
  const hasOwnDisk = first.policy !== NO_POLICY;
  const showsUse = hasOwnDisk && !first.searched.includes('capacity');
  const hasBytes = unit !== FILES;
  return table(line, [
    { title: 'Year', cell: (row) => yearName(row, forecast) },
    line.some(({ users }) => users !== first.users) && {
      title: 'Users',
      lesser: 2,
      cell: ({ users }) => formatNumber(users),
    },
    line.some(({ files }) => files > 0) && {
      title: 'Files',
      lesser: hasBytes ? 2 : undefined,
      cell: ({ files }) => formatNumber(files),
    },
    ...ranged('files', formatNumber, 3),
    hasBytes && { title: 'Data', cell: ({ bytes }) => unit.format(bytes) },
    ...(hasBytes ? ranged('bytes', unit.format, hasOwnDisk ? 2 : undefined) : []),
    hasOwnDisk && {
      title: `${diskName(line)}${first.fixedDisk ? '' : ' at its peak'}`,
      cell: ({ capacity }) => orDash(capacity, unit.format),
    },
    ...(hasOwnDisk ? ranged('capacity', unit.format) : []),
    first.drives !== undefined && { title: 'Drives', cell: ({ drives }) => orDash(drives) },
    ...ranged('drives', formatNumber, 1),
    first.drives !== undefined && { title: 'Cartridges', cell: ({ cartridges }) => orDash(cartridges) },
    ...ranged('cartridges', formatNumber, 3),
    findsIdleTime(first) && { title: 'Policy', text: true, cell: ({ policy }) => policy },
    showsUse && {
      title: 'Miss ratio',
      lesser: 2,
      cell: ({ missRatio }) => orDash(missRatio, formatRatio),
    },
    ...ranged('missRatio', formatRatio, 3),
    hasOwnDisk && {
      title: 'Recalled a day',
      lesser: showsUse ? 2 : 3,
      cell: ({ traffic }) => orDash(traffic, unit.format),
    },
    ...ranged('traffic', unit.format, 3),
    withCost && { title: `Cost, ${first.currency}`, cell: ({ cost }) => orDash(cost, formatCost) },
    ...(withCost ? ranged('cost', formatCost, 1) : []),
  ]);
}

/** What each year buys, unless none buys anything. */
export function orderTable(line: Line, forecast: Forecast): Content {
  const { format } = forecastUnit(forecast);
  const hasTape = line[0].drives !== undefined;
  return (
    line.some(({ buy }) => buy && buy.bytes + buy.drives + buy.cartridges > 0) &&
    table(line, [
      { title: 'Order for', cell: (row) => yearName(row, forecast) },
      { title: 'Disk', cell: ({ buy }) => orDash(buy?.bytes, (bytes) => (bytes > 0 ? format(bytes) : '0')) },
      hasTape && { title: 'Drives', cell: ({ buy, drives }) => orDash(drives && buy?.drives) },
      hasTape && { title: 'Cartridges', cell: ({ buy }) => orDash(buy?.cartridges) },
    ])
  );
}

function csvRow({ target, buy, driveTime, ...year }: ForecastYear): object {
  const { thresholds: _thresholds, searched: _searched, restores: _restores, costs: _costs, ...row } = year;
  return {
    ...withRangeColumns(row),
    ...prefixed('buy', buy ?? {}),
    ...prefixed('driveTime', driveTime ?? {}),
    ...prefixed('target', target),
  };
}

/** Which storage to choose and what to buy, and then each year's figures. */
export function forecastAnswer(forecast: Forecast): Printable {
  const { results } = forecast;
  const lines = linesOf(forecast);
  const sheet = sheetOf(forecast);
  const ofLine = (line: Line) =>
    section(headingOf(line, forecast), yearTable(line, forecast), [
      orderTable(line, forecast),
      notesOn(line, forecast).map(note),
    ]);
  return {
    json: forecast,
    rows: results.map(csvRow),
    headline: [
      dataInWords(forecast),
      ...recommendations(sheet),
      ...lines.map((line, at) => lineInWords(line, forecast, yearsCostInWords(sheet.lines[at], sheet.prices))),
      ...ifInFiles(forecastUnit(forecast), true),
    ],
    notes: [...basisOf(forecast), rangeNote(results)],
    details: () => lines.map(ofLine),
  };
}
