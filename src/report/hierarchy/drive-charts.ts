import type { DriveCurve } from '../../plan/drive-curves.js';
import type { SizeUnit } from '../../support/size-unit.js';
import { type Content, chart } from '../answer.js';
import type { Axis, Chart, Series } from '../chart.js';

export const DRIVES: Axis = { label: 'Drives', field: 'drives', unit: 'count' };
const WAIT: Axis = { label: 'Wait', field: 'seconds', unit: 'seconds', log: true };
const OVERLOADED = 'Queue grows without end';

type Waits = Pick<DriveCurve['points'][number], 'accessTime' | 'tailAccessTime' | 'unbounded'> & {
  drives: number | null;
};
type Figure = 'accessTime' | 'tailAccessTime';

const pointsOf = (settings: readonly Waits[], figure: Figure) =>
  settings.map((setting) => ({ x: setting.drives ?? Number.NaN, y: setting[figure] }));

/** Such waits depend on how long the trace happens to be, so they are marked. */
function overloads(settings: readonly Waits[], ...figures: Figure[]): Series {
  const unbounded = settings.filter((setting) => setting.unbounded);
  return {
    name: OVERLOADED,
    look: 5,
    style: 'rings',
    points: figures.flatMap((figure) => pointsOf(unbounded, figure)),
  };
}

export function waitsChart(settings: readonly Waits[], percentile: number, limit?: Chart['limit']): Content {
  return chart({
    title: 'Waits against drives',
    note: 'The time until a file can be read, over all references, whether the disk or the tape serves them.',
    x: DRIVES,
    y: WAIT,
    limit,
    series: [
      { name: 'Mean', look: 0, style: 'curve', points: pointsOf(settings, 'accessTime') },
      { name: `${percentile}% wait at most`, look: 1, style: 'curve', points: pointsOf(settings, 'tailAccessTime') },
      overloads(settings, 'accessTime', 'tailAccessTime'),
    ],
  });
}

/** What more disk does for the wait, beside what more drives do. */
export function waitsByDiskChart(curves: readonly DriveCurve[], unit: SizeUnit): Content {
  if (curves.length < 2) return undefined;
  return chart({
    title: 'Disk against drives',
    note: 'A larger disk sends fewer references to tape, and so can stand in for drives.',
    x: DRIVES,
    y: { ...WAIT, label: 'Mean wait' },
    series: [
      ...curves.map(({ capacity, isGiven, points }, at): Series => {
        const name = `${unit.disk(unit.format(capacity))}${isGiven ? ', as given' : ''}`;
        return { name, look: isGiven ? 0 : 2 + at, style: 'curve', points: pointsOf(points, 'accessTime') };
      }),
      overloads(
        curves.flatMap(({ points }) => points),
        'accessTime',
      ),
    ],
  });
}
