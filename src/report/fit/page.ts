import { type Analysis, analyze } from '../../analyze/analyze.js';
import type { FidelityCurve } from '../../fit/check.js';
import type { FitResult } from '../../fit/fit.js';
import { generate } from '../../model/generate.js';
import type { Trace } from '../../trace/trace.js';
import { distributionChart, loadChart, popularityChart, populationChart } from '../analyze/charts.js';
import { counted, describeTotals, formatPoints, formatShare } from '../analyze/words.js';
import { asShown } from '../hide-names.js';
import { type Chart, chart, type Series } from '../html/chart.js';
import { decisionBlock } from '../html/decision.js';
import { figureTable } from '../html/figure-table.js';
import { writeListingFitReport } from '../html/listing-fit-report.js';
import { grid, paragraph, section } from '../html/markup.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { DISK, MISS_RATIO } from '../policies/charts.js';
import { fidelityReport } from './answer.js';

const COMPARED: ((analysis: Analysis) => Chart)[] = [
  (analysis) => distributionChart(analysis, 'size'),
  (analysis) => distributionChart(analysis, 'interval'),
  popularityChart,
  (analysis) => populationChart(analysis, 'bytes'),
  (analysis) => distributionChart(analysis, 'lifetime'),
  hourlyLoad,
];

/** Writes a fit as an HTML page, real beside synthetic. It reads the real trace again, and shows no name from it. */
export async function writeFitReport(
  fit: FitResult,
  trace: Trace,
  path: string,
  page: PageOptions = {},
): Promise<void> {
  const { curves, figures, seeds, passed, profile, listing } = fit;
  if (listing) return writeListingFitReport(listing, trace.name, path, page);
  const { real, cautions } = asShown({ real: await analyze(trace) }, page);
  const synthetic = await analyze(generate(profile, { seed: seeds[0] }));
  const keyFigures = curves.map(({ policy, difference, bound }) => ({
    label: `Miss ratio under ${policy} is off by`,
    value: formatPoints(difference),
    detail: `Allowed: ${formatPoints(bound)}`,
  }));
  const compared = COMPARED.map((chartOf) => {
    const [own, other] = [chartOf(real), chartOf(synthetic)];
    const series: Series[] = [
      { name: 'Real', look: 0, style: 'line', points: own.series[0].points },
      { name: 'Generated', look: 1, style: 'dotted', points: other.series[0].points },
    ];
    return chart({ ...own, note: '', series });
  });
  const rows = figures.map(({ label, real, synthetic, within, met }) => ({
    label,
    expected: real,
    measured: synthetic,
    tolerance: within === null ? '' : formatShare(within),
    verdict: met === null ? ('shown' as const) : met ? ('pass' as const) : ('fail' as const),
  }));
  const body = [
    decisionBlock({ answer: fidelityReport(fit).answer ?? '', passed, figures: keyFigures, cautions }),
    section(
      'Miss ratios',
      grid(...curves.map(fidelityChart)),
      paragraph(`Generated values are means over ${counted(seeds.length, 'seed')}.`, 'note'),
    ),
    section('The figures', figureTable(rows, ['Real', 'Generated'])),
    section('The two traces', grid(...compared), paragraph(`The generated trace is that of seed ${seeds[0]}.`, 'note')),
  ];
  await writePage(
    { title: `A profile fitted to ${titleOf(real.trace)}`, subtitle: describeTotals(real), body },
    path,
    page,
  );
}

function fidelityChart({ policy, capacities, real, synthetic, difference, bound, met }: FidelityCurve) {
  const points = (missRatios: number[]) => missRatios.map((y, index) => ({ x: capacities[index], y }));
  return chart({
    title: `Miss ratio under ${policy}`,
    note: `The mean difference is ${formatPoints(difference)}, ${met ? 'within' : 'OVER'} the ${formatPoints(bound)} allowed.`,
    x: { ...DISK, log: true },
    y: { ...MISS_RATIO, log: false },
    series: [
      { name: 'Real', look: 0, style: 'rings', points: points(real) },
      { name: 'Generated', look: 1, style: 'curve', points: points(synthetic) },
    ],
  });
}

/** As a line, since two sets of bars would hide each other. */
function hourlyLoad(analysis: Analysis): Chart {
  const bars = loadChart(analysis, 'hour');
  return { ...bars, x: { ...bars.x, unit: 'number' } };
}
