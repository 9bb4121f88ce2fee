import type { ReplayResult } from '../../replay/replay.js';
import { isOneMoment } from '../../replay/short-replay.js';
import { groupedBy } from '../../support/arrays.js';
import { withRangeColumns } from '../ranges.js';
import { missRatioChart } from '../text/chart.js';
import type { Screen } from '../text/screen.js';
import type { Printable } from '../text/table.js';
import { replayAnswer } from './headline.js';
import { policyLabel, replayTable } from './table.js';

/** Under a chart, a terminal shows about so many rows. */
const MOST_ROWS = 12;
const LEAST_DISKS = 3;

export function replayReport(results: readonly ReplayResult[]): Printable {
  const text = (screen: Screen) => {
    if (results.every((result) => isOneMoment(result))) return '';
    const curves = groupedBy(results, ({ policy }) => policy);
    const chart = missRatioChart(
      curves.map((points) => ({ name: policyLabel(points[0]), points })),
      screen,
    );
    const rows = screen.brief && chart && results.length > 1.5 * MOST_ROWS ? thinned(curves) : results;
    if (rows.length < results.length) screen.leftOut?.add(`${results.length - rows.length} more rows`);
    return [chart, replayTable(rows, screen)].filter(Boolean).join('\n');
  };
  return { json: { results }, rows: results.map(withRangeColumns), answer: replayAnswer(results), text };
}

/** A few rows from along each curve, on the same disks where the curves share enough. */
function thinned(curves: readonly ReplayResult[][]): ReplayResult[] {
  const count = Math.max(LEAST_DISKS, Math.floor(MOST_ROWS / curves.length));
  const isShared = ({ capacity }: ReplayResult) =>
    curves.every((curve) => curve.some((other) => other.capacity === capacity));
  return curves.flatMap((curve) => {
    const shared = curve.filter(isShared);
    const rows = shared.length >= count ? shared : curve;
    const spread = Array.from({ length: count }, (_, at) => rows[Math.round((at * (rows.length - 1)) / (count - 1))]);
    return [...new Set(spread)];
  });
}
