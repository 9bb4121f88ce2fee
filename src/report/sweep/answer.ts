import { groupedBy, groupsOf } from '../../support/arrays.js';
import { BYTES, FILES, type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber, formatShare } from '../../support/units.js';
import type { SweepFailure, SweepResult, SweepRow } from '../../sweep/collect.js';
import type { Coordinates } from '../../sweep/grid.js';
import { type Column, note, type Printable, table } from '../answer.js';
import { withRangeColumns } from '../csv.js';
import { RANGE_NOTE, rangeColumn } from '../ranges.js';
import { type DiskChoice, trafficInWords } from '../replay/traffic.js';
import { counted, formatRatio, ifInFiles, least, orDash, policyLabel, realizable, sentences } from '../words.js';

const shown = (value: unknown) =>
  value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);

function estimate(mean: number, high: number | null, format: (value: number) => string): string {
  return high === null ? orDash(mean, format) : `${format(mean)} ±${format(high - mean)}`;
}

/** The policy that most often misses least, among the settings in which policies are compared. */
function headlineOf(results: readonly SweepRow[]): string {
  if (results.length === 0) return 'The sweep has no results.';
  const ratios = results.map(({ missRatio }) => missRatio).sort((a, b) => a - b);
  const [lowest, highest] = [ratios[0], ratios[ratios.length - 1]].map(formatShare);
  const extent = `${counted(results.length, 'result')}, with ${lowest === highest ? `a miss ratio of ${lowest}` : `miss ratios from ${lowest} to ${highest}`}.`;
  const onGivenDisks = realizable(results).filter(({ capacityGiven }) => capacityGiven);
  const settings = groupedBy(onGivenDisks, (row) => `${workloadLabel(row)} ${row.capacityGiven}`).filter(
    ({ length }) => length > 1,
  );
  const areSeveral = new Set(results.map(workloadLabel)).size > 1;
  const winners = settings.flatMap((rows) =>
    rows.filter((row) => rows.every(({ missRatio }) => missRatio >= row.missRatio)),
  );
  if (winners.length === 0) return extent;
  const wins = least(
    groupedBy(winners, ({ policy }) => policy),
    ({ length }) => -length,
  );
  const costs = settings.flatMap((rows) => {
    const winner = rows.find((row) => wins.includes(row));
    const choices = rows.map(asReplayed);
    const cost = winner && trafficInWords(choices[rows.indexOf(winner)], choices);
    return cost ? sentences(cost, areSeveral && `That is for ${workloadLabel(winner)}.`) : [];
  });
  return sentences(
    extent,
    `${policyLabel(wins[0])} has the fewest misses in ${wins.length} of ${counted(settings.length, 'setting')}.`,
    costs[costs.length >> 1],
  );
}

/** A row has totals over a time that it does not give, and the bytes referenced only as the base of a ratio. */
export function asReplayed<Row extends SweepRow>(row: Row): Row & DiskChoice {
  return {
    ...row,
    days: 0,
    bytesReferenced: Math.round(row.bytesRecalled / row.byteMissRatio),
    references: Math.round(row.references),
  };
}

/** The unit of one workload's rows. One that misses nothing cannot tell it. */
export function sweptUnit(rows: readonly SweepRow[]): SizeUnit {
  return rows.some((row) => sizeUnitOf(asReplayed(row)) === FILES) ? FILES : BYTES;
}

export function sweepAnswer(sweep: SweepResult): Printable {
  const { results } = sweep;
  const fields = [...new Set(results.flatMap(({ set }) => Object.keys(set)))];
  const units = new Map(groupsOf(results, workloadLabel).map(([label, rows]) => [label, sweptUnit(rows)]));
  const sizeIn = (row: SweepRow) => (units.get(workloadLabel(row)) ?? BYTES).format;
  const inFiles = new Set(results.filter((row) => sizeIn(row) === FILES.format).map(({ workload }) => workload));
  const count = (value: number | null) => (value === null ? '' : formatNumber(value));
  const columns: Column<SweepRow>[] = [
    { title: 'Workload', text: true, cell: (row) => row.workload },
    ...fields.map((field) => ({ title: field, cell: (row: SweepRow) => shown(row.set[field]) })),
    { title: 'Users', cell: (row) => count(row.users) },
    { title: 'Days', cell: (row) => count(row.days) },
    { title: 'Policy', text: true, cell: policyLabel },
    { title: 'Capacity', cell: (row) => row.capacityGiven ?? sizeIn(row)(row.capacity) },
    { title: 'Seeds', lesser: 3, cell: (row) => String(row.seeds) },
    { title: 'Miss ratio', cell: (row) => estimate(row.missRatio, row.missRatioHigh, formatRatio) },
    ...rangeColumn(results, 'missRatio', formatRatio),
    {
      title: 'Byte miss ratio',
      lesser: 1,
      cell: (row) => estimate(row.byteMissRatio, row.byteMissRatioHigh, formatRatio),
    },
    { title: 'Recalled', lesser: 2, cell: (row) => estimate(row.bytesRecalled, row.bytesRecalledHigh, sizeIn(row)) },
    { title: 'Migrated', lesser: 3, cell: (row) => estimate(row.bytesMigrated, row.bytesMigratedHigh, sizeIn(row)) },
  ];
  // A tidy table has one column for each varied field.
  const rows = results.map(({ workload, set, ...rest }) => ({
    workload,
    ...Object.fromEntries(fields.map((field) => [`set.${field}`, set[field]])),
    ...withRangeColumns(rest),
  }));
  return {
    json: sweep,
    rows,
    headline: [headlineOf(results), ...[...inFiles].map((workload) => `${workload}: ${ifInFiles(FILES)}`)],
    exact: results.every(({ exact }) => exact !== false),
    details: () => [
      table(results, columns),
      results.some(({ seeds }) => seeds > 1) && note('Means over the seeds, ± their 95% confidence intervals.'),
      results.some(({ range }) => range) && note(`Estimated from a sample. ${RANGE_NOTE}`),
    ],
  };
}

export function workloadLabel({ workload, users, days, set }: Omit<Coordinates, 'policy'>): string {
  const settings = Object.entries(set).map(([field, value]) => `${field}=${shown(value)}`);
  return [workload, ...settings, ...(users === null ? [] : [`${users} users`, `${days} days`])].join(', ');
}

export function failureLine(failure: SweepFailure): string {
  return `Failed: ${failure.policy} on ${workloadLabel(failure)}, seed ${failure.seed}: ${failure.error}`;
}
