import type { Analysis } from '../../analyze/analyze.js';
import type { DistributionBin, DistributionSummary } from '../../analyze/distribution-summary.js';
import type { DistributionName } from '../../analyze/file-histories.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatNumber, formatShare } from '../../support/units.js';
import { type Column, type Content, table, type View } from '../answer.js';
import { orDash } from '../words.js';
import { DISTRIBUTION_TITLES, describeFit, formatIn, hasSizes } from './words.js';

const SHOWN_BINS = 8;
const TABULATED: readonly DistributionName[] = ['size', 'lifetime', 'age', 'idleTime', 'interval'];

type Titled = DistributionSummary & { title: string };

/** The distributions side by side, their best fits, and a short table of each of the main ones. */
export function distributionTables(analysis: Analysis, { brief }: View): Content[] {
  const { distributions } = analysis;
  const isShown = ({ count, unit }: Titled) => count > 0 && (unit !== 'bytes' || hasSizes(analysis));
  const titled = (name: DistributionName) => ({ ...distributions[name], title: DISTRIBUTION_TITLES[name] });
  const all = (Object.keys(distributions) as DistributionName[]).map(titled).filter(isShown);
  const fitted = all.filter(({ fits }) => fits.length > 0);
  if (brief) return [table(all, OVERVIEW)];
  return [
    table(all, OVERVIEW),
    table(fitted, BEST_FIT),
    ...TABULATED.map(titled)
      .filter(isShown)
      .map((summary) => binTable(summary, hasSizes(analysis))),
  ];
}

const measure = (title: string, read: (summary: Titled) => number | null): Column<Titled> => ({
  title,
  cell: (summary) => orDash(read(summary), formatIn(summary.unit)),
});

const OVERVIEW: Column<Titled>[] = [
  { title: 'Distribution', text: true, cell: ({ title }) => title },
  { title: 'Measured', cell: ({ count }) => formatNumber(count) },
  { title: 'Their mean', lesser: 2, cell: ({ observedMean, unit }) => orDash(observedMean, formatIn(unit)) },
  { title: 'Still open', lesser: 2, cell: ({ censored }) => formatNumber(censored) },
  measure('10%', ({ quantiles }) => quantiles.p10),
  measure('Median', ({ quantiles }) => quantiles.p50),
  measure('90%', ({ quantiles }) => quantiles.p90),
  measure('99%', ({ quantiles }) => quantiles.p99),
];

const BEST_FIT: Column<Titled>[] = [
  { title: 'Best fit to', text: true, cell: ({ title }) => title },
  { title: 'Distance', cell: ({ fits }) => fits[0].distance.toFixed(3) },
  { title: 'p', cell: ({ fits }) => orDash(fits[0].pValue, (p) => p.toFixed(3)) },
  { title: 'Family', text: true, cell: ({ fits, unit }) => describeFit(fits[0], unit) },
];

function binTable({ title, unit, bins }: Titled, hasBytes: boolean): Content {
  const from = bins.findIndex(({ share }) => share >= 0.01);
  const shown = bins.slice(Math.max(0, from), bins.findLastIndex(({ count }) => count > 0) + 1);
  if (shown.length < 2) return '';
  const step = Math.ceil(shown.length / SHOWN_BINS);
  const rows = Array.from({ length: Math.ceil(shown.length / step) }, (_, index) =>
    merged(shown.slice(index * step, (index + 1) * step)),
  );
  const columns: (Column<DistributionBin> | false)[] = [
    { title: `${title} up to`, cell: ({ to }) => formatIn(unit)(to) },
    { title: 'Share', cell: ({ share }) => formatShare(share) },
    { title: 'Fitted', cell: ({ fittedShare }) => orDash(fittedShare, formatShare) },
    hasBytes && { title: 'Of bytes', cell: ({ byteShare }) => formatShare(byteShare) },
    unit === 'seconds'
      ? { title: 'Hazard a day', cell: ({ hazard }) => formatNumber(hazard * SECONDS_PER_DAY) }
      : { title: 'Hazard a MiB', cell: ({ hazard }) => formatNumber(hazard * 2 ** 20) },
  ];
  return table(rows, columns);
}

/** The last of the bins, with the hazard over them all. */
function merged(bins: readonly DistributionBin[]): DistributionBin {
  let [ended, exposure] = [0, 0];
  for (const { from, to, count, atRisk } of bins) {
    ended += count;
    exposure += (to - from) * (atRisk - count / 2);
  }
  return { ...bins[bins.length - 1], hazard: ended / exposure };
}
