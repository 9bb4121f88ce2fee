import { groupedBy } from '../../support/arrays.js';
import { printable } from '../../support/printable.js';
import { formatNumber, formatSize } from '../../support/units.js';
import type { SweepFailure, SweepResult, SweepRow } from '../../sweep/collect.js';
import type { Coordinates } from '../../sweep/grid.js';
import { counted, formatShare } from '../analyze/words.js';
import { rangeColumn, rangeNote, withRangeColumns } from '../ranges.js';
import { ifCounted, policyLabel } from '../replay/table.js';
import { type Column, type Printable, textTable } from '../text/table.js';
import { least, realizable } from '../words.js';

const shown = (value: unknown) =>
  value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);
const ratio = (value: number) => value.toFixed(4);

function estimate(mean: number, high: number | null, format: (value: number) => string): string {
  return high === null ? ifCounted(mean, format) : `${format(mean)} ±${format(high - mean)}`;
}

/** The policy that most often misses least, among the settings in which policies are compared. */
function sweepAnswer(results: readonly SweepRow[]): string {
  if (results.length === 0) return 'The sweep has no results.';
  const ratios = results.map(({ missRatio }) => missRatio).sort((a, b) => a - b);
  const [lowest, highest] = [ratios[0], ratios[ratios.length - 1]].map(formatShare);
  const extent = `${counted(results.length, 'result')}, with ${lowest === highest ? `a miss ratio of ${lowest}` : `miss ratios from ${lowest} to ${highest}`}.`;
  const onGivenDisks = realizable(results).filter(({ capacityGiven }) => capacityGiven);
  const settings = groupedBy(onGivenDisks, (row) => `${workloadLabel(row)} ${row.capacityGiven}`).filter(
    ({ length }) => length > 1,
  );
  const winners = settings.flatMap((rows) =>
    rows.filter((row) => rows.every(({ missRatio }) => missRatio >= row.missRatio)),
  );
  if (winners.length === 0) return extent;
  const wins = least(
    groupedBy(winners, ({ policy }) => policy),
    ({ length }) => -length,
  );
  return printable(
    `${extent} ${policyLabel(wins[0])} has the fewest misses in ${wins.length} of ${counted(settings.length, 'setting')}.`,
  );
}

export function sweepTable(sweep: SweepResult): Printable {
  const { results } = sweep;
  const fields = [...new Set(results.flatMap(({ set }) => Object.keys(set)))];
  const count = (value: number | null) => (value === null ? '' : formatNumber(value));
  const columns: Column<SweepRow>[] = [
    { title: 'Workload', text: true, cell: (row) => row.workload },
    ...fields.map((field) => ({ title: printable(field), cell: (row: SweepRow) => shown(row.set[field]) })),
    { title: 'Users', cell: (row) => count(row.users) },
    { title: 'Days', cell: (row) => count(row.days) },
    { title: 'Policy', text: true, cell: policyLabel },
    { title: 'Capacity', cell: (row) => row.capacityGiven ?? formatSize(row.capacity) },
    { title: 'Seeds', lesser: 3, cell: (row) => String(row.seeds) },
    { title: 'Miss ratio', cell: (row) => estimate(row.missRatio, row.missRatioHigh, ratio) },
    ...rangeColumn(results, 'missRatio', ratio),
    { title: 'Byte miss ratio', lesser: 1, cell: (row) => estimate(row.byteMissRatio, row.byteMissRatioHigh, ratio) },
    { title: 'Recalled', lesser: 2, cell: (row) => estimate(row.bytesRecalled, row.bytesRecalledHigh, formatSize) },
    { title: 'Migrated', lesser: 3, cell: (row) => estimate(row.bytesMigrated, row.bytesMigratedHigh, formatSize) },
  ];
  const key = results.some(({ seeds }) => seeds > 1)
    ? '\nMeans over the seeds, ± their 95% confidence intervals.\n'
    : '';
  // A tidy table has one column for each varied field.
  const rows = results.map(({ workload, set, ...rest }) => ({
    workload,
    ...Object.fromEntries(fields.map((field) => [`set.${field}`, set[field]])),
    ...withRangeColumns(rest),
  }));
  return {
    json: sweep,
    rows,
    answer: sweepAnswer(results),
    text: (screen) =>
      textTable(results, columns, screen) +
      key +
      (results.some(({ range }) => range) ? `\nEstimated from a sample. ${rangeNote(results)}` : ''),
  };
}

export function workloadLabel({ workload, users, days, set }: Omit<Coordinates, 'policy'>): string {
  const settings = Object.entries(set).map(([field, value]) => `${field}=${shown(value)}`);
  return [workload, ...settings, ...(users === null ? [] : [`${users} users`, `${days} days`])].join(', ');
}

export function failureLine(failure: SweepFailure): string {
  return printable(`Failed: ${failure.policy} on ${workloadLabel(failure)}, seed ${failure.seed}: ${failure.error}`);
}
