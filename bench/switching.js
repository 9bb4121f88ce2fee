// How the savings that a plan promised held in the year after its log. The truth is its rules' bill for that year.
import { join } from 'node:path';
import { planHierarchy, replayHierarchy, traceFromEvents } from '../dist/index.js';
import { median } from '../dist/support/statistics.js';
import { printHead, printRow } from './process.js';
import { DAY, eventsIn, logBefore, newYear, YEAR } from './real-years.js';
import { TRACES } from './sampling.js';

const quiet = { onCaution() {} };
const dates = (...texts) => texts.map((text) => Date.parse(text) / 1000);
const quarters = (month, ...years) => years.map((year) => `${year}-${month}-01`);

/** The range's causes were found on the first set. Repositories' files are made large enough for S3 to move. */
const SETS = [
  { title: 'DANDI, July', name: 'dandi', cuts: dates(...quarters('07', 2022, 2023, 2024)), logDays: [365, 90] },
  {
    title: 'DANDI, other quarters',
    name: 'dandi',
    cuts: dates(...quarters('10', 2021, 2022, 2023), ...['01', '04'].flatMap((own) => quarters(own, 2022, 2023, 2024))),
    logDays: [150, 30],
  },
  { title: 'curl', name: 'curl', cuts: [2006, 2012, 2018, 2023].map(newYear), logDays: [365, 60], times: 1e4 },
  { title: 'peps', name: 'peps', cuts: [2006, 2012, 2018, 2023].map(newYear), logDays: [365, 60], times: 1e4 },
  { title: 'tldr', name: 'tldr', cuts: [2018, 2021, 2023].map(newYear), logDays: [365, 60], times: 1e5 },
  { title: 'Brain images', name: 'brain-images', cuts: [2022, 2023].map(newYear), logDays: [365, 60] },
  // These have no year after their logs, so the truth is the rest of the log, played again and again.
  { title: 'Calgary', name: 'calgary', cuts: dates('1994-11-25', '1994-12-20'), logDays: [28], times: 1e4 },
  { title: 'DANDI by file', name: '../dandi-2025', cuts: dates('2025-08-01'), logDays: [21] },
];

/** A listing, and the log of so many seconds from then up to `end`. */
function traceBefore(events, end, seconds) {
  return traceFromEvents([...logBefore(events, end, seconds), { time: end, op: 'delete', file: 'none', size: 0 }]);
}

async function* trialsOf({ name, cuts, logDays, times = 1 }) {
  const real = await eventsIn(join(TRACES, 'years'), name);
  const events =
    times === 1 ? real : real.map((event) => ({ ...event, size: (event.size ?? 0) * times, sent: undefined }));
  for (const cut of cuts) {
    const end = Math.min(cut + YEAR, events.at(-1).time);
    for (const days of logDays) {
      const log = traceBefore(events, cut, days * DAY);
      const [{ switching: promise, rules }] = await planHierarchy(log, { hierarchy: 's3-standard', ...quiet });
      const options = { hierarchy: rules, switchFrom: 's3-standard', ...quiet };
      const [{ switching: truth }] = await replayHierarchy(traceBefore(events, end, end - cut), options);
      const share = (amount) => amount / truth.firstYearCostBefore;
      yield {
        date: new Date(cut * 1000).toISOString().slice(0, 10),
        days,
        truth: share(truth.firstYearSaving),
        estimate: share(promise.nextYearSaving),
        range: promise.range.nextYearSaving.map(share),
        repeat: share(promise.firstYearSaving),
        rules: rules.Rules[0].Transitions.map(({ StorageClass, Days }) => `${StorageClass} at ${Days}`).join(', '),
      };
    }
  }
}

const percent = (share) => `${(100 * share).toFixed(0)}%`;

function summaryOf(rows) {
  const holds = ({ truth }, [low, high]) => truth >= low && truth <= high;
  const error = (field) => percent(rows.reduce((all, row) => all + Math.abs(row[field] - row.truth), 0) / rows.length);
  const width = median(rows.map(({ range: [low, high] }) => high - low));
  return [
    String(rows.length),
    String(rows.filter((row) => holds(row, row.range)).length),
    String(rows.filter(({ truth, range }) => truth < range[0]).length),
    percent(width),
    error('estimate'),
    String(rows.filter((row) => holds(row, [row.repeat - width / 2, row.repeat + width / 2])).length),
    error('repeat'),
  ];
}

/** Amounts are shares of the next year's bill in Standard. The baseline is the log's own year, with as wide a range. */
export async function switching() {
  const titles = ['Site', 'Switch on', 'Log', 'Expected', 'Range', 'Saved', "Log's own year", 'Rules'];
  printHead('Savings promised, and made in the next year', ...titles);
  const all = [];
  for (const set of SETS) {
    all.push([]);
    for await (const row of trialsOf(set)) {
      all.at(-1).push(row);
      const { date, days, estimate, range, truth, repeat, rules } = row;
      const shares = [percent(estimate), range.map(percent).join(' to '), percent(truth), percent(repeat)];
      printRow(set.title, date, `${days} d`, ...shares, rules);
    }
  }
  const scores = ['Switches', 'Held', 'Saved less', 'Median width', 'Mean error', 'Baseline held', 'Baseline error'];
  printHead('How the ranges held', 'Site', ...scores);
  for (const [at, { title }] of SETS.entries()) printRow(title, ...summaryOf(all[at]));
  printRow('All but the first', ...summaryOf(all.slice(1).flat()));
}
