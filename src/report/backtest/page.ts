import type { Backtest, BacktestFit, BacktestResult } from '../../backtest/backtest-result.js';
import { formatNumber } from '../../support/units.js';
import { formatPoints } from '../analyze/words.js';
import { asShown } from '../hide-names.js';
import { chart, endsOf } from '../html/chart.js';
import { decisionBlock, type KeyFigure } from '../html/decision.js';
import { grid, paragraph, section } from '../html/markup.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { table } from '../html/table.js';
import { DISK, MISS_RATIO } from '../policies/charts.js';
import { RANGE_NOTE } from '../ranges.js';
import { BACKTEST_HEADINGS, BASELINE_NOTE, backtestInWords, backtestReport, diskColumns, diskRows } from './answer.js';

const HOW_TESTED = {
  users:
    'The users were parted into three groups. A profile fitted to each group alone was scaled to three times its users.',
  days: 'A profile fitted to the first third of the time was run for three times as long.',
};

/** Writes a backtest as an HTML page: each prediction with its range, beside the truth and the simplest guess. */
export function writeBacktestReport(given: Backtest, path: string, page: PageOptions): Promise<void> {
  const { backtest, cautions } = asShown({ backtest: given }, page);
  const { trace, policy, results, skipped } = backtest;
  const details = (result: BacktestResult) =>
    section(
      BACKTEST_HEADINGS[result.scaled],
      paragraph(HOW_TESTED[result.scaled]),
      grid(
        ...result.fits.map((fit) => fitChart(backtest, fit)),
        table(
          diskRows(result).sort((a, b) => b.missRatio - a.missRatio),
          diskColumns(result),
        ),
      ),
      paragraph(backtestInWords(result, policy), 'note'),
    );
  const body = [
    decisionBlock({
      answer: backtestReport(backtest).answer ?? '',
      figures: results.flatMap(figuresOf),
      exact: backtest.exact,
      cautions,
    }),
    ...results.map(details),
    ...skipped.map(({ scaled, reason }) => section(BACKTEST_HEADINGS[scaled], paragraph(`Not tested. ${reason}`))),
    paragraph(`${BASELINE_NOTE} ${results[0].coverage ? RANGE_NOTE : ''}`, 'note'),
  ];
  const subtitle = 'How well a profile fitted to a third of the trace predicts the whole of it.';
  return writePage({ title: `Backtest of ${titleOf(trace)}`, subtitle, body }, path, page);
}

function figuresOf({ scaled, error, baselineError, diskFactor, baselineDiskFactor }: BacktestResult): KeyFigure[] {
  const factor = (value: number | null) => (value === null ? 'not found' : `× ${formatNumber(value)}`);
  const misses = {
    label: `3 × ${scaled}: miss ratio off by`,
    value: formatPoints(error),
    detail: `Assuming no change: ${formatPoints(baselineError)}`,
  };
  const disk = {
    label: `3 × ${scaled}: disk off by`,
    value: factor(diskFactor),
    detail: `Assuming no change: ${factor(baselineDiskFactor)}`,
  };
  return diskFactor === null && baselineDiskFactor === null ? [misses] : [misses, disk];
}

function fitChart({ capacities, truth, policy }: Backtest, { part, predicted, ranges, baseline, error }: BacktestFit) {
  const points = (missRatios: number[]) => missRatios.map((y, point) => ({ x: capacities[point], y }));
  return chart({
    title: `${part}: miss ratio under ${policy}`,
    note: `The prediction is off by ${formatPoints(error)} on average.`,
    x: { ...DISK, log: true },
    y: { ...MISS_RATIO, log: false },
    series: [
      { name: 'Truth', look: 0, style: 'rings', points: points(truth) },
      {
        name: 'Predicted',
        look: 1,
        style: 'band',
        points: points(predicted).map((point, at) => ({ ...point, ...endsOf(ranges?.[at]) })),
      },
      { name: 'Unscaled', look: 2, style: 'dotted', points: points(baseline) },
    ],
  });
}
