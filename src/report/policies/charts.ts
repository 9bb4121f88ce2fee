import { type CurvePoint, curveOf } from '../../analyze/policy-ranking.js';
import type { CurveResult } from '../../analyze/policy-study.js';
import { recallTraffic } from '../../replay/engines/tally.js';
import type { ReplayResult } from '../../replay/replay.js';
import { groupsOf } from '../../support/arrays.js';
import { type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { chart, grid } from '../answer.js';
import { type Axis, diskIn, endsOf, MISS_RATIO, type Point, type Series } from '../chart.js';
import { policyLabel } from '../words.js';

/** A point to ring on a policy's curve: a value that a paper gives, or a plan's answer. */
export interface MarkedPoint extends Point {
  policy: string;
  /** What the legend calls it. */
  as: string;
  of: 'miss-ratio' | 'recall-traffic';
}

/** One curve for each policy, dashed if it reads the future. `bound` has no points of traffic. */
export function policySeries<Result extends CurvePoint>(
  results: readonly Result[],
  pointOf: (result: Result) => Point,
  nameOf: (result: Result) => string = curveOf,
): Series[] {
  return groupsOf(results, nameOf).map(([policy, own], look) => ({
    name: policyLabel({ ...own[0], policy }),
    look,
    style: own[0].readsFuture ? 'dashed' : 'curve',
    points: own
      .map((result) => ({ name: policyLabel(result), ...pointOf(result) }))
      .filter(({ y }) => !Number.isNaN(y))
      .sort((a, b) => a.x - b.x),
  }));
}

/** A log scale where nearly all of the fall in misses would otherwise be squeezed against the left edge. */
export function diskAxis(results: readonly CurvePoint[], unit: SizeUnit): Axis {
  const largest = Math.max(...results.map(({ capacity }) => capacity));
  const lowest = (points: readonly CurvePoint[]) => Math.min(...points.map(({ missRatio }) => missRatio));
  const early = lowest(results.filter(({ capacity }) => capacity > 0 && capacity <= largest / 19));
  const highest = Math.max(...results.map(({ missRatio }) => missRatio));
  return {
    ...diskIn(unit),
    log: Math.log(highest / early) > 0.6 * Math.log(highest / Math.max(lowest(results), 0.001)),
  };
}

/** Miss ratio and traffic against capacity (Stritter 1977, chapter V). */
export function policyCharts(results: readonly CurveResult[], marked: readonly MarkedPoint[] = []) {
  const [{ references, days }] = results;
  if (references === 0) return undefined;
  const curveNames = new Map(results.map((result) => [result.policy, curveOf(result)]));
  const names = [...new Set(curveNames.values())];
  const rings = (of: MarkedPoint['of']): Series[] =>
    groupsOf(
      marked.filter((point) => point.of === of),
      ({ policy }) => curveNames.get(policy) ?? policy,
    ).map(([name, points]) => ({
      name: `${name}, ${points[0].as}`,
      look: names.indexOf(name),
      style: 'rings',
      points,
    }));
  const curves = (read: (result: ReplayResult) => number, band?: 'missRatio') =>
    policySeries(results, (result) => ({
      x: result.capacity,
      y: read(result),
      ...endsOf(band && result.range?.[band]),
    }));
  const unit = sizeUnitOf(results[0]);
  const x = diskAxis(results, unit);
  const isDaily = days >= 1 || marked.some(({ of }) => of === 'recall-traffic');
  const traffic = chart({
    title: 'Traffic against capacity',
    x,
    y: isDaily
      ? { label: 'Recalled a day', field: 'bytesRecalledPerDay', unit: unit.name }
      : { label: 'Recalled in all', field: 'bytesRecalled', unit: unit.name },
    series: [...curves((result) => recallTraffic(result) / (isDaily ? days : 1)), ...rings('recall-traffic')],
  });
  const series = [...curves(({ missRatio }) => missRatio, 'missRatio'), ...rings('miss-ratio')];
  return grid(chart({ title: 'Miss ratio against capacity', x, y: MISS_RATIO, series }), traffic);
}
