import { capacitiesInBytes } from '../../replay/capacities.js';
import type { ReplayOptions, ReplayResult } from '../../replay/replay.js';
import { groupsOf } from '../../support/arrays.js';
import { BYTES } from '../../support/size-unit.js';
import { parseDuration } from '../../support/units.js';
import type { Trace } from '../../trace/trace.js';
import { unitOf } from '../../verify/measures/measure.js';
import type { FigureResult } from '../../verify/verify.js';
import { type Content, chart } from '../answer.js';
import { diskIn, type Point, type Series } from '../chart.js';
import type { MarkedPoint } from '../policies/charts.js';

const CURVE_MEASURES = ['miss-ratio', 'recall-traffic'] as const;

const isPoint = ({ expected, verdict, with: settings }: FigureResult) =>
  expected !== null && verdict !== 'not-applicable' && 'policy' in settings && !settings.relativeTo;
const curveMeasureOf = ({ measure }: FigureResult) => CURVE_MEASURES.find((name) => name === measure);
const policyOf = (figure: FigureResult) => String(figure.with.policy);

function modeOf({ with: settings }: FigureResult): Pick<ReplayOptions, 'step' | 'weekdays' | 'warmup'> {
  const { step, weekdays, warmup = 0 } = settings;
  return { step: step === 'day' ? 'day' : 'event', weekdays: weekdays === true, warmup: parseDuration(String(warmup)) };
}

/** The figures that lie on `replay`'s curves, in groups that were replayed the same way. */
export function figuresOnCurves(results: readonly FigureResult[]) {
  const onCurves = results.filter((figure) => isPoint(figure) && curveMeasureOf(figure));
  return groupsOf(onCurves, (figure) => JSON.stringify(modeOf(figure))).map(([, figures]) => {
    const fixedDisksFirst = figures.toSorted((a, b) => Number('capacity' in b.with) - Number('capacity' in a.with));
    return { mode: modeOf(figures[0]), figures, policies: fixedDisksFirst.map(policyOf) };
  });
}

/** The published value, with the range that passes. */
function published({ label, expected, min, max }: FigureResult, x: number, unit = 1): Point {
  const range = min !== null && max !== null && { low: min * unit, high: max * unit };
  return { name: `Published: ${label}`, x, y: (expected ?? 0) * unit, ...range };
}

function capacitiesOf(trace: Trace, figures: readonly FigureResult[]): Promise<number[]> {
  return capacitiesInBytes(
    trace,
    figures.map((figure) => figure.with.capacity),
  );
}

/** A policy without a fixed disk is placed at its published storage, or else at the storage that it took here. */
export async function publishedPoints(
  trace: Trace,
  figures: readonly FigureResult[],
  all: readonly FigureResult[],
  curves: readonly ReplayResult[],
): Promise<MarkedPoint[]> {
  const capacities = await capacitiesOf(trace, figures);
  const storageOf = (policy: string) => {
    const storage = all.find(
      (figure) => figure.measure === 'storage' && isPoint(figure) && policyOf(figure) === policy,
    );
    if (storage?.expected) return storage.expected * unitOf(storage.with);
    return curves.find((result) => result.policy === policy)?.capacity ?? Number.NaN;
  };
  return figures.flatMap((figure, index) => {
    const [policy, of] = [policyOf(figure), curveMeasureOf(figure)];
    const capacity = Number.isNaN(capacities[index]) ? storageOf(policy) : capacities[index];
    return of ? { ...published(figure, capacity, unitOf(figure.with)), policy, of, as: 'published' } : [];
  });
}

/** For each other measure that is given at several disks: the published values over the measured ones. */
export async function measureCharts(trace: Trace, results: readonly FigureResult[]): Promise<Content[]> {
  const figures = results.filter((figure) => isPoint(figure) && !curveMeasureOf(figure) && 'capacity' in figure.with);
  const capacities = await capacitiesOf(trace, figures);
  const diskOf = (figure: FigureResult) => capacities[figures.indexOf(figure)];
  const policies = [...new Set(figures.map(policyOf))];
  return groupsOf(figures, ({ measure }) => measure).map(([measure, own]) => {
    const label = measure[0].toUpperCase() + measure.slice(1).replaceAll('-', ' ');
    const series = groupsOf(own, policyOf).flatMap(([name, points]): Series[] => {
      const look = policies.indexOf(name);
      const measured = points.map((one) => ({ x: diskOf(one), y: (one.measured ?? Number.NaN) * unitOf(one.with) }));
      const rings = points.map((one) => published(one, diskOf(one), unitOf(one.with)));
      return [
        { name, look, style: 'curve', points: measured.sort((a, b) => a.x - b.x) },
        { name: `${name}, published`, look, style: 'rings', points: rings },
      ];
    });
    const unit = 'unit' in own[0].with ? 'bytes' : 'number';
    return chart({ title: `${label} against capacity`, x: diskIn(BYTES), y: { label, field: measure, unit }, series });
  });
}
