import type { ReplayResult } from '../../replay/replay.js';
import { isOneMoment } from '../../replay/short-replay.js';
import { groupedBy } from '../../support/arrays.js';
import { BYTES, type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber } from '../../support/units.js';
import { type Column, type Content, type Printable, table, type View } from '../answer.js';
import { curveSketch } from '../chart.js';
import { withRangeColumns } from '../csv.js';
import { ifSampled, rangeColumn, rangeNote } from '../ranges.js';
import { formatRatio, ifInFiles, orDash, policyLabel } from '../words.js';
import { missesInWords } from './headline.js';

/** Under a chart, a terminal shows about so many rows. */
const MOST_ROWS = 12;
const LEAST_DISKS = 3;

export function replayAnswer(results: readonly ReplayResult[]): Printable {
  const unit = sizeUnitOf(results[0] ?? {});
  const details = ({ brief, leftOut }: View) => {
    if (results.every((result) => isOneMoment(result))) return [];
    const curves = groupedBy(results, ({ policy }) => policy);
    const sketch = curveSketch(
      curves.map((points) => ({ name: policyLabel(points[0]), points })),
      unit,
    );
    const rows = brief && sketch && results.length > 1.5 * MOST_ROWS ? thinned(curves) : results;
    if (rows.length < results.length) leftOut?.add(`${results.length - rows.length} more rows`);
    return [sketch, [replayTable(rows, unit), rangeNote(rows)]];
  };
  return {
    json: { results },
    rows: results.map(withRangeColumns),
    headline: [...ifSampled(results, missesInWords(results)), ...ifInFiles(unit)],
    details,
  };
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

function ratioCell({ references }: ReplayResult, ratio: number): string {
  return references === 0 ? '-' : orDash(ratio, formatRatio);
}

const columnsFor = (results: readonly ReplayResult[], unit: SizeUnit): (Column<ReplayResult> | false)[] => [
  { title: 'Policy', text: true, cell: policyLabel },
  { title: 'Capacity', cell: (result) => unit.format(result.capacity) },
  ...rangeColumn(results, 'capacity', unit.format),
  { title: 'References', lesser: 3, cell: (result) => formatNumber(result.references) },
  { title: 'Misses', lesser: 1, cell: (result) => formatNumber(result.misses) },
  { title: 'Cold', lesser: 2, cell: (result) => formatNumber(result.coldMisses) },
  { title: 'Miss ratio', cell: (result) => ratioCell(result, result.missRatio) },
  ...rangeColumn(results, 'missRatio', formatRatio),
  unit === BYTES && { title: 'Byte miss ratio', lesser: 1, cell: (result) => ratioCell(result, result.byteMissRatio) },
  {
    title: 'Recalled',
    lesser: results.some(({ range }) => range?.capacity) ? 1 : undefined,
    cell: (result) => orDash(result.bytesRecalled, unit.format),
  },
  { title: 'Migrated', lesser: 3, cell: (result) => orDash(result.bytesMigrated, unit.format) },
  { title: 'Written back', lesser: 3, cell: (result) => orDash(result.bytesWrittenBack, unit.format) },
];

/** Each is shown if some result has its field. */
const optionalColumns = (unit: SizeUnit) =>
  [
    ['At night', 'bytesMigratedAtNight', unit.format],
    ['Left early', 'earlyMigrations', formatNumber],
    ['Mounts', 'mounts', formatNumber],
    ['Misses saved', 'missesSaved', formatNumber],
    ['Prefetched', 'bytesPrefetched', unit.format],
    ['Wasted', 'bytesPrefetchWasted', unit.format],
  ] as const;

function replayTable(results: readonly ReplayResult[], unit: SizeUnit): Content {
  const optional = optionalColumns(unit)
    .filter(([, field]) => results.some((result) => result[field] !== undefined))
    .map(([title, field, format]) => ({
      title,
      cell: ({ [field]: value }: ReplayResult) => orDash(value, format),
    }));
  return table(results, [...columnsFor(results, unit), ...optional]);
}
