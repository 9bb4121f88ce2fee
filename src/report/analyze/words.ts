import type { Analysis } from '../../analyze/analyze.js';
import type { DistributionFit } from '../../analyze/best-fits.js';
import type { DistributionSummary } from '../../analyze/distribution-summary.js';
import type { DistributionName } from '../../analyze/file-histories.js';
import type { Overview } from '../../analyze/overview.js';
import type { DistributionSpec } from '../../model/distributions/distribution.js';
import { BYTES, sizeUnitOf, unitFor } from '../../support/size-unit.js';
import { formatDuration, formatNumber, formatShare, formatSize } from '../../support/units.js';
import { counted, formatMinute, orDash } from '../words.js';

export const DISTRIBUTION_TITLES: Record<DistributionName, string> = {
  size: 'Size',
  liveSize: 'Size at the end',
  referencedSize: 'Size by reference',
  lifetime: 'Lifetime',
  age: 'Age at the end',
  idleTime: 'Idle time at the end',
  interval: 'Interval',
};

export function formatIn(unit: DistributionSummary['unit']): (value: number) => string {
  return unit === 'bytes' ? formatSize : formatDuration;
}

/** A fit with its parameters, such as `weibull (shape 0.6, scale 3 d)`. */
export function describeFit({ family, distribution }: DistributionFit, unit: DistributionSummary['unit']): string {
  return `${family} (${parametersOf(distribution, formatIn(unit))})`;
}

function parametersOf(spec: DistributionSpec, format: (value: number) => string): string {
  const described = Object.entries(spec).flatMap(([name, value]) => {
    if (Array.isArray(value))
      return value.map((part) => `${formatShare(part.weight)} with ${parametersOf(part.distribution, format)}`);
    if (typeof value !== 'number' || name === 'min') return [];
    return `${name} ${name === 'shape' || name === 'sigma' ? formatNumber(value) : format(value)}`;
  });
  return described.join(', ');
}

/** The trace's extent in one sentence. */
export function describeTotals(analysis: Pick<Overview, 'totals' | 'listing'>): string {
  const { references, files, bytes, start, end, created, deleted } = analysis.totals;
  if (start === null || end === null) return 'The trace has no events.';
  const turnover = created + deleted > 0 ? `, ${counted(created, 'create')} and ${counted(deleted, 'delete')}` : '';
  const span = end > start ? `over ${formatDuration(end - start)} from` : 'at';
  const size = hasSizes(analysis) ? ` (${formatSize(bytes)})` : '';
  return `${counted(references, 'reference')} to ${counted(files, 'file')}${size}${turnover}, ${span} ${formatMinute(start)}.`;
}

export function describePoisson({ poisson }: Analysis): string {
  const { filesTested, filesTooFast, leastIntervals, level } = poisson;
  const untested =
    filesTooFast > 0 ? ` Referenced too often for the trace's clock: ${counted(filesTooFast, 'file')}.` : '';
  if (filesTested === 0)
    return `No file has ${leastIntervals} intervals that can be tested for a Poisson process.${untested}`;
  const share = (value: number | null) => orDash(value, formatShare);
  return (
    `Of ${counted(filesTested, 'file')} with ${leastIntervals} or more intervals, ${share(poisson.poissonShare)} pass as Poisson, allowing for the calendar. ` +
    `Intervals are exponential for ${share(poisson.exponentialShare)}, serially uncorrelated for ${share(poisson.uncorrelatedShare)} ` +
    `and without trend for ${share(poisson.trendlessShare)}. Truly Poisson files give ${formatShare(1 - level)}.${untested}`
  );
}

export function describePopularity({ popularity }: Analysis): string {
  const { top1PercentShare, top10PercentShare, referencedOnceShare, zipfExponent } = popularity;
  if (top1PercentShare === null) return '';
  const zipf = zipfExponent === null ? '' : ` The Zipf exponent is ${zipfExponent.toFixed(2)}.`;
  return (
    `Of ${counted(popularity.filesReferenced, 'referenced file')}, the top 1% get ${formatShare(top1PercentShare)} of the references ` +
    `and the top 10% get ${orDash(top10PercentShare, formatShare)}; ${orDash(referencedOnceShare, formatShare)} are referenced once.${zipf}`
  );
}

export function describeRateBySize({ rateBySize: { exponent } }: Analysis): string {
  return exponent === null ? '' : `A file's rate of references goes as its size to the power ${exponent.toFixed(2)}.`;
}

/** Whether there is anything to say of sizes. */
export function hasSizes({ totals, listing }: Pick<Overview, 'totals' | 'listing'>): boolean {
  const unit = totals.references > 0 ? sizeUnitOf(totals) : unitFor(totals.files, totals.bytes);
  return listing !== null || unit === BYTES;
}
