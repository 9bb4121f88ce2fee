import { bound } from '../../replay/policies/bound.js';
import type { ReplayResult } from '../../replay/replay.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { rangeColumn, rangeNote } from '../ranges.js';
import type { Screen } from '../text/screen.js';
import { type Column, textTable } from '../text/table.js';

/** A policy's name as every output for people shows it. */
export function policyLabel({ policy, readsFuture }: { policy: string; readsFuture: boolean }): string {
  if (policy === bound.name && readsFuture) return `${policy} (no policy misses less)`;
  return readsFuture ? `${policy} (reads the future)` : policy;
}

function ratioCell({ references }: ReplayResult, ratio: number): string {
  return references === 0 ? '-' : ifCounted(ratio, (share) => share.toFixed(4));
}

/** `bound` counts no traffic. */
export function ifCounted(value: number, format: (value: number) => string): string {
  return Number.isNaN(value) ? '-' : format(value);
}

const columnsFor = (results: readonly ReplayResult[]): Column<ReplayResult>[] => [
  { title: 'Policy', text: true, cell: policyLabel },
  { title: 'Capacity', cell: (result) => formatSize(result.capacity) },
  ...rangeColumn(results, 'capacity', formatSize),
  { title: 'References', lesser: 3, cell: (result) => formatNumber(result.references) },
  { title: 'Misses', lesser: 1, cell: (result) => formatNumber(result.misses) },
  { title: 'Cold', lesser: 2, cell: (result) => formatNumber(result.coldMisses) },
  { title: 'Miss ratio', cell: (result) => ratioCell(result, result.missRatio) },
  ...rangeColumn(results, 'missRatio', (share) => share.toFixed(4)),
  { title: 'Byte miss ratio', lesser: 1, cell: (result) => ratioCell(result, result.byteMissRatio) },
  {
    title: 'Recalled',
    lesser: results.some(({ range }) => range?.capacity) ? 1 : undefined,
    cell: (result) => ifCounted(result.bytesRecalled, formatSize),
  },
  { title: 'Migrated', lesser: 3, cell: (result) => ifCounted(result.bytesMigrated, formatSize) },
  { title: 'Written back', lesser: 3, cell: (result) => ifCounted(result.bytesWrittenBack, formatSize) },
];

/** Each is shown if some result has its field. */
const OPTIONAL_COLUMNS = [
  ['At night', 'bytesMigratedAtNight', formatSize],
  ['Left early', 'earlyMigrations', formatNumber],
  ['Mounts', 'mounts', formatNumber],
  ['Misses saved', 'missesSaved', formatNumber],
  ['Prefetched', 'bytesPrefetched', formatSize],
  ['Wasted', 'bytesPrefetchWasted', formatSize],
] as const;

export function replayTable(results: readonly ReplayResult[], screen: Screen): string {
  const optional = OPTIONAL_COLUMNS.filter(([, field]) => results.some((result) => result[field] !== undefined)).map(
    ([title, field, format]) => ({
      title,
      cell: ({ [field]: value }: ReplayResult) => (value === undefined ? '-' : format(value)),
    }),
  );
  return textTable(results, [...columnsFor(results), ...optional], screen) + rangeNote(results);
}
