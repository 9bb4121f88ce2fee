import { type CurvePoint, curveOf, rankPolicies } from '../../analyze/policy-ranking.js';
import { groupsOf } from '../../support/arrays.js';
import type { SweepResult, SweepRow } from '../../sweep/collect.js';
import { type Content, chart, grid, note, section, type View } from '../answer.js';
import { type Axis, endsOf, MISS_RATIO } from '../chart.js';
import { asShown } from '../hide-names.js';
import { type PageOptions, writePage } from '../html/page.js';
import { rankingAdvice, trafficAtTarget } from '../policies/advice.js';
import { diskAxis, policySeries } from '../policies/charts.js';
import { counted, sentences } from '../words.js';
import { asReplayed, failureLine, sweepAnswer, sweptUnit, workloadLabel } from './answer.js';

/** With more workloads than this, each one's answer stands over its own charts instead of at the top. */
const MOST_OPENING_ANSWERS = 4;
const MOST_FAILURES = 20;

type Row = SweepRow & CurvePoint;

/** Writes a sweep's results as an HTML page, with 95% confidence bands where there are several seeds. */
export function writeSweepReport(given: SweepResult, path: string, page: PageOptions = {}): Promise<void> {
  const { sweep, cautions } = asShown({ sweep: given }, page);
  const { failures, pending } = sweep;
  const results = sweep.results.map((row) => ({ ...row, fixedDisk: row.capacityGiven !== null }));
  const workloads = groupsOf(results, workloadLabel).map(([label, rows]) => {
    const [ranking, unit] = [rankPolicies(rows), sweptUnit(rows)];
    const hasReferences = rows.some(({ references }) => references > 0);
    const { answer, notes } = rankingAdvice(ranking, unit);
    const traffic = ranking.length > 0 && trafficAtTarget(ranking, rows.map(asReplayed));
    return { label, rows, answer: hasReferences ? sentences(answer, traffic, ...notes) : 'No reference is counted.' };
  });
  const opening = workloads.length > MOST_OPENING_ANSWERS ? workloads.slice(0, 1) : workloads;
  const missing = `The charts lack ${counted(failures.length, 'failed cell')} and ${counted(pending, 'pending cell')}.`;
  const whole = sweepAnswer(sweep);
  const headline = [...(whole.headline ?? []), ...opening.map(({ label, answer }) => `${label}: ${answer}`)];
  const details = (view: View): Content[] => [
    failures.length + pending > 0 && { kind: 'caution', text: missing },
    acrossWorkloads(results),
    workloads.map(({ label, rows, answer }) =>
      section(
        label,
        opening.length < workloads.length && answer,
        bandCharts(rows, 'capacity', diskAxis(rows, sweptUnit(rows)), ({ capacity }) => capacity),
      ),
    ),
    { kind: 'folded', heading: 'Every result', parts: [whole.details?.(view)] },
    section('Failed cells', failures.slice(0, MOST_FAILURES).map(failureLine).map(note)),
  ];
  const policies = new Set(results.map(({ policy }) => policy)).size;
  const subtitle = `${counted(workloads.length, 'workload')} under ${policies} ${policies === 1 ? 'policy' : 'policies'}. The disks named are the smallest in the grid that will do.`;
  return writePage({ ...whole, title: 'Sweep', subtitle, headline, cautions, details }, path, page);
}

function bandCharts(rows: readonly Row[], against: string, x: Axis, read: (row: SweepRow) => number) {
  const seeds = [...new Set(rows.map((row) => row.seeds))].sort((a, b) => a - b);
  const ofSeeds = seeds.some((count) => count > 1)
    ? `Means of ${seeds.join(' or ')} seeds, in their 95% confidence bands.`
    : 'One run, so there are no confidence bands.';
  const note = rows.some(({ range }) => range) ? 'Estimated from a sample. A band is the likely range.' : ofSeeds;
  const series = (metric: 'missRatio' | 'bytesRecalled') =>
    policySeries(
      rows,
      (row) => ({
        x: read(row),
        y: row[metric],
        low: row[`${metric}Low`] ?? undefined,
        high: row[`${metric}High`] ?? undefined,
        ...endsOf(row.range?.[metric]),
      }),
      x.field === 'capacity' ? curveOf : ({ policy }) => policy,
    );
  const recalled: Axis = { label: 'Recalled in all', field: 'bytesRecalled', unit: sweptUnit(rows).name };
  // In a coarse grid a disk that never misses is much of the result, and a log scale would drop it.
  const log = rows.filter(({ missRatio }) => missRatio === 0).length <= rows.length / 4;
  return grid(
    chart({ title: `Miss ratio against ${against}`, note, x, y: { ...MISS_RATIO, log }, series: series('missRatio') }),
    chart({ title: `Traffic against ${against}`, note, x, y: recalled, series: series('bytesRecalled') }),
  );
}

/** Where the workloads differ in one number alone and outnumber the disks, that number makes the better axis. */
function acrossWorkloads(results: readonly Row[]): Content[] {
  const coordinatesOf = ({ workload, users, days, set }: SweepRow): Record<string, unknown> => ({
    workload,
    users,
    days,
    ...set,
  });
  const valuesOf = (field: string) => new Set(results.map((row) => JSON.stringify(coordinatesOf(row)[field])));
  const [field, another] = results
    .slice(0, 1)
    .flatMap((row) => Object.keys(coordinatesOf(row)))
    .filter((name) => valuesOf(name).size > 1);
  if (!field || another || results.some((row) => typeof coordinatesOf(row)[field] !== 'number')) return [];
  const disks = groupsOf(results, ({ capacityGiven }) => capacityGiven ?? '');
  if (disks.length >= valuesOf(field).size) return [];
  return disks.map(([given, rows]) =>
    section(
      given
        ? `On a disk of ${given.endsWith('%') ? given : sweptUnit(rows).format(rows[0].capacity)}`
        : 'Without a fixed disk',
      bandCharts(rows, field, { label: field, field, unit: 'number' }, (row) => Number(coordinatesOf(row)[field])),
    ),
  );
}
