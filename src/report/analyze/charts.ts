import type { Analysis } from '../../analyze/analyze.js';
import type { DistributionBin, DistributionSummary } from '../../analyze/distribution-summary.js';
import type { DistributionName } from '../../analyze/file-histories.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { type Axis, type Chart, only } from '../chart.js';
import { counted, formatPoints, sentences } from '../words.js';
import { describeFit, hasSizes } from './words.js';

/** A rate from fewer events than this is mostly chance. */
const LEAST_FOR_A_RATE = 10;
const TIME: Axis = { label: 'Time', field: 'time', unit: 'date' };
const DISTRIBUTIONS = {
  size: { title: 'File sizes', label: 'Size', of: 'files' },
  lifetime: { title: 'Lifetimes', label: 'Lifetime', of: 'files' },
  age: { title: 'Ages at the end', label: 'Age', of: 'files' },
  idleTime: { title: 'Idle times at the end', label: 'Idle time', of: 'files' },
  interval: { title: 'Time between uses of a file', label: 'Time since its last use', of: 'repeat uses' },
} satisfies Partial<Record<DistributionName, object>>;

export function populationChart(
  { timeline, totals }: Pick<Analysis, 'timeline' | 'totals'>,
  field: 'files' | 'bytes',
): Chart {
  return {
    title: field === 'files' ? 'Files over time' : 'Bytes over time',
    note: totals.filesOfUnknownAge > 0 ? 'A file counts from its first row in the trace.' : '',
    x: TIME,
    y: {
      label: field === 'files' ? 'Files' : 'Data',
      field,
      unit: field === 'files' ? 'number' : 'bytes',
    },
    series: only('line', timeline.length < 2 ? [] : timeline.map((point) => ({ x: point.time, y: point[field] }))),
  };
}

export function distributionChart(analysis: Analysis, name: keyof typeof DISTRIBUTIONS): Chart {
  const { title, label, of } = DISTRIBUTIONS[name];
  const summary = analysis.distributions[name];
  const bins = shownBins(summary);
  const points = (read: (bin: DistributionBin) => number | null) =>
    bins.flatMap((bin) => (read(bin) === null ? [] : { x: bin.to, y: read(bin) ?? 0 }));
  const hasBytes =
    (name === 'size' || name === 'idleTime') && hasSizes(analysis) && bins.some(({ byteShare }) => byteShare > 0);
  const fit = summary.fits.at(0);
  const notes = [
    fit && `Best fit: ${describeFit(fit, summary.unit)}, at most ${formatPoints(fit.distance)} off.`,
    summary.censored > 0 && `It allows for ${counted(summary.censored, 'value')} that the trace's ends cut short.`,
  ];
  return {
    title,
    note: sentences(...notes),
    x: { label, field: summary.unit, unit: summary.unit, log: true },
    y: { label: 'Share at or below', field: 'share', unit: 'share' },
    series: [
      { name: `Share of ${of}`, look: 0, style: 'dots', points: points(({ share }) => share) },
      { name: 'Best fit', look: 1, style: 'line', points: points(({ fittedShare }) => fittedShare) },
      { name: 'Share of bytes', look: 2, style: 'dotted', points: hasBytes ? points((bin) => bin.byteShare) : [] },
    ],
  };
}

/** Without the long run of nearly nothing at the low end. */
function shownBins({ bins }: DistributionSummary): DistributionBin[] {
  const most = bins.at(-1)?.share ?? 0;
  return bins.filter(({ share }) => share >= most / 200);
}

export function hazardChart({ distributions: { interval } }: Analysis): Chart {
  const bins = shownBins(interval).filter(({ count }) => count >= LEAST_FOR_A_RATE);
  return {
    title: 'How often idle files come back',
    note: 'Where it falls, a file that has been idle for longer is less likely to be needed soon.',
    x: { label: 'Idle time', field: 'seconds', unit: 'seconds', log: true },
    y: { label: 'References a file a day', field: 'hazardPerDay', unit: 'number', log: true },
    series: only(
      'dots',
      bins.map(({ from, to, hazard }) => ({ x: (from + to) / 2, y: hazard * SECONDS_PER_DAY })),
    ),
  };
}

export function popularityChart({ popularity }: Analysis): Chart {
  return {
    title: 'References by rank',
    x: { label: 'Rank, from the busiest file', field: 'rank', unit: 'number', log: true },
    y: { label: 'References', field: 'references', unit: 'number', log: true },
    series: only(
      'curve',
      popularity.ranks.map(({ rank, references }) => ({ x: rank, y: references })),
    ),
  };
}

export function rateBySizeChart({ rateBySize }: Analysis): Chart {
  const classes = rateBySize.classes.filter(({ references }) => references >= LEAST_FOR_A_RATE);
  return {
    title: 'Use by file size',
    x: { label: 'Size up to', field: 'bytes', unit: 'bytes', log: true },
    y: { label: 'References a file a day', field: 'referencesPerDay', unit: 'number', log: true },
    series: only(
      'dots',
      classes.flatMap(({ to, referencesPerDay: y }) => (y === null ? [] : { x: to, y })),
    ),
  };
}

export function loadChart({ load }: Analysis, by: 'hour' | 'weekday'): Chart {
  const rows = by === 'hour' ? load.byHour : load.byWeekday;
  const names = rows.map((row) => ('hour' in row ? String(row.hour).padStart(2, '0') : row.weekday.slice(0, 3)));
  const points = rows.flatMap(({ referencesPerHour: y }, x) => (y === null ? [] : { x, y }));
  return {
    title: `Load by ${by}`,
    note: points.length < rows.length ? `The trace covers ${points.length} of the ${rows.length} ${by}s.` : '',
    x: { label: by === 'hour' ? 'Hour (UTC)' : 'Weekday (UTC)', field: by, unit: names },
    y: { label: 'References an hour', field: 'referencesPerHour', unit: 'number' },
    series: only('bars', points.length > 1 && points.some(({ y }) => y > 0) ? points : []),
  };
}
