import type { Analysis } from '../../analyze/analyze.js';
import type { DailyField } from '../../analyze/daily.js';
import { printable } from '../../support/printable.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { listingInWords, listingSections } from '../listing/holdings.js';
import { skyline } from '../text/chart.js';
import type { Screen } from '../text/screen.js';
import { type Printable, textTable } from '../text/table.js';
import { sentences } from '../words.js';
import { distributionTables } from './distribution-tables.js';
import { requestTables } from './request-tables.js';
import { analysisTable } from './rows.js';
import {
  counted,
  describePoisson,
  describePopularity,
  describeRateBySize,
  describeTotals,
  formatShare,
  orDash,
  paragraph,
} from './words.js';

const BAR_WIDTH = 30;
const CHART_ROWS = 3;
const BRIEF_ROWS = 5;
const DAILY_TITLES: Record<DailyField, string> = {
  files: 'Live files',
  bytes: 'Live size',
  references: 'References',
  filesReferenced: 'Files referenced',
  bytesReferenced: 'Their size',
  created: 'Creates',
  deleted: 'Deletes',
  activeUsers: 'Active users',
};

function isOnlyListing({ listing, totals }: Analysis): boolean {
  return Boolean(listing && listing.files + listing.replacedRows === totals.events);
}

export function analysisReport(analysis: Analysis): Printable {
  const { rows } = analysisTable(analysis, 'summary');
  return { json: analysis, rows, answer: analysisAnswer(analysis), text: (screen) => analysisText(analysis, screen) };
}

function analysisAnswer(analysis: Analysis): string {
  const { listing, trace } = analysis;
  if (listing && isOnlyListing(analysis)) return `${printable(trace)}: ${listingInWords(listing)}`;
  return sentences(`${printable(trace)}: ${describeTotals(analysis)}`, describePopularity(analysis));
}

/** The tables of an analysis. What the trace cannot show is left out. */
function analysisText(analysis: Analysis, screen: Screen): string {
  const { totals, requests, listing } = analysis;
  if (listing && isOnlyListing(analysis)) return listingSections(listing, screen).join('\n');
  const unknown = `${counted(totals.filesOfUnknownAge, 'file')} with no known creation time: left out of lifetimes and ages.`;
  const aboutReferences = screen.brief
    ? [popularityTable, hoursChart]
    : [sizeTable, popularityTable, poissonText, loadTables];
  const sections = [
    dailyTable(analysis, screen),
    ...distributionTables(analysis, screen),
    totals.filesOfUnknownAge > 0 ? paragraph(unknown) : '',
    ...(totals.references > 0 ? aboutReferences.map((section) => section(analysis, screen)) : []),
    userTable(analysis, screen),
    requests && !screen.brief ? requestTables(requests, screen) : '',
    listing ? `The files that were there already: ${listingInWords(listing)}\n` : '',
    ...(listing && !screen.brief ? listingSections(listing, screen) : []),
  ];
  if (screen.brief && totals.events > 0)
    screen.leftOut?.add('more tables: each distribution in full, its best fit, and the load');
  return sections.filter(Boolean).join('\n');
}

function hoursChart({ load }: Analysis, { width }: Screen): string {
  const rates = load.byHour.map(({ referencesPerHour }) => referencesPerHour ?? 0);
  if (rates.filter((rate) => rate > 0).length < 2 || width < 3 * rates.length) return '';
  const hours = load.byHour.map(({ hour }) => String(hour).padStart(2, '0')).join(' ');
  const title = `References by hour of the day, UTC: at most ${formatNumber(Math.max(...rates))} an hour`;
  return `${[title, ...skyline(rates, CHART_ROWS), hours].join('\n')}\n`;
}

function poissonText(analysis: Analysis): string {
  return paragraph(describePoisson(analysis));
}

function dailyTable({ daily }: Analysis, screen: Screen): string {
  const rows = (Object.keys(DAILY_TITLES) as DailyField[])
    .map((field) => ({
      field,
      format: field.startsWith('bytes') ? formatSize : formatNumber,
      ...daily.statistics[field],
    }))
    .filter(({ mean }) => mean);
  if (rows.length === 0) return '';
  return textTable(
    rows,
    [
      { title: `A day, of ${formatNumber(daily.days)}`, text: true, cell: ({ field }) => DAILY_TITLES[field] },
      { title: 'Mean', cell: ({ mean, format }) => orDash(mean, format) },
      { title: 'Weekday mean', cell: ({ weekdayMean, format }) => orDash(weekdayMean, format) },
      { title: 'Deviation', cell: ({ weekdayDeviation, format }) => orDash(weekdayDeviation, format) },
      {
        title: 'Trend a day',
        cell: ({ trend, format }) => orDash(trend, (by) => (by < 0 ? '-' : '+') + format(Math.abs(by))),
      },
      { title: 'Its p-value', lesser: 1, cell: ({ trendPValue }) => orDash(trendPValue, (p) => p.toFixed(3)) },
    ],
    screen,
  );
}

function sizeTable(analysis: Analysis, screen: Screen): string {
  const table = textTable(
    analysis.rateBySize.classes,
    [
      { title: 'Size up to', cell: ({ to }) => formatSize(to) },
      { title: 'Files', cell: ({ files }) => formatNumber(files) },
      { title: 'References', cell: ({ references }) => formatNumber(references) },
      { title: 'A file a day', cell: ({ referencesPerDay }) => orDash(referencesPerDay) },
    ],
    screen,
  );
  return paragraph(describeRateBySize(analysis)) + table;
}

function popularityTable(analysis: Analysis, screen: Screen): string {
  return textTable(
    analysis.popularity.topFiles.slice(0, screen.brief ? BRIEF_ROWS : undefined),
    [
      { title: 'References', cell: ({ references }) => formatNumber(references) },
      { title: 'Most used files', text: true, cell: ({ file }) => file },
    ],
    screen,
  );
}

function loadTables({ load }: Analysis, screen: Screen): string {
  const tables = [
    {
      title: 'Hour (UTC)',
      rows: load.byHour.map((row) => ({ ...row, name: `${String(row.hour).padStart(2, '0')}:00` })),
    },
    { title: 'Weekday', rows: load.byWeekday.map((row) => ({ ...row, name: row.weekday })) },
  ].map(({ title, rows }) => {
    const rates = rows.flatMap(({ name, referencesPerHour: rate }) => (rate === null ? [] : [{ name, rate }]));
    const highest = Math.max(...rates.map(({ rate }) => rate));
    if (rates.length < 2 || highest === 0) return '';
    return textTable(
      rates,
      [
        { title, text: true, cell: ({ name }) => name },
        { title: 'References an hour', cell: ({ rate }) => formatNumber(rate) },
        { title: '', text: true, cell: ({ rate }) => '#'.repeat(Math.round((rate / highest) * BAR_WIDTH)) },
      ],
      screen,
    );
  });
  return tables.filter(Boolean).join('\n');
}

function userTable({ users }: Analysis, screen: Screen): string {
  if (!users) return '';
  const { count, active, top10PercentShare, topUsers } = users;
  const busiest =
    top10PercentShare === null ? '' : ` The busiest tenth make ${formatShare(top10PercentShare)} of the references.`;
  const table = textTable(
    topUsers.slice(0, screen.brief ? BRIEF_ROWS : undefined),
    [
      { title: 'References', cell: ({ references }) => formatNumber(references) },
      { title: 'Their size', cell: ({ bytesReferenced }) => formatSize(bytesReferenced) },
      { title: 'Creates', cell: ({ created }) => formatNumber(created) },
      { title: 'User', text: true, cell: ({ user }) => user },
    ],
    screen,
  );
  return (
    paragraph(`${counted(count, 'user')}, ${formatNumber(active)} of them active.${busiest}`) +
    (active > 0 ? table : '')
  );
}
