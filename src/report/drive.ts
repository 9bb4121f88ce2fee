import type { DriveResult, Percentiles } from '../drive/drive.js';
import { sum } from '../support/arrays.js';
import { FILES, unitFor } from '../support/size-unit.js';
import { formatDuration, formatNumber, formatSize } from '../support/units.js';
import { type Column, type Printable, table } from './answer.js';

type Row = Percentiles & { op: string; operations: number; bytes?: number };

const TITLES = { mean: 'Mean', p50: 'p50', p90: 'p90', p99: 'p99', p999: 'p99.9', max: 'Max' };

const COLUMNS: Column<Row>[] = [
  { title: 'Operation', text: true, cell: (row) => row.op },
  { title: 'Count', cell: (row) => formatNumber(row.operations) },
  { title: 'Bytes', cell: (row) => (row.bytes === undefined ? '' : formatSize(row.bytes)) },
  ...(Object.keys(TITLES) as (keyof Percentiles)[]).map((field) => ({
    title: TITLES[field],
    lesser: field === 'p90' || field === 'p999' ? (1 as const) : undefined,
    cell: (row: Row) => (row.operations === 0 ? '-' : formatDuration(row[field])),
  })),
];

export function driveAnswer(result: DriveResult): Printable {
  const { lag, operations } = result;
  const rows: Row[] = [...result.results, ...(lag ? [{ op: 'lag', operations, ...lag }] : [])];
  if (operations === 0) return { json: result, rows, headline: [populated(result)] };
  const moved = result.results.filter(({ op }) => op !== 'delete');
  const unit = unitFor(sum(moved.map((row) => row.operations)), sum(moved.map((row) => row.bytes)));
  const sizes = unit === FILES ? ['The log has no sizes, so each file was given one byte.'] : [];
  return {
    json: result,
    rows,
    headline: [...played(result), populated(result), ...sizes],
    details: () => [table(rows, COLUMNS)],
  };
}

function populated({ startingFiles, startingBytes, directory, populateSeconds }: DriveResult): string {
  const files = `${formatNumber(startingFiles)} starting files (${formatSize(startingBytes)})`;
  return `Laid down ${files} in ${directory} in ${formatDuration(populateSeconds)}.`;
}

function played({ operations, seconds, operationsPerSecond, bytesPerSecond, adjustments }: DriveResult): string[] {
  const rates = `${formatNumber(operationsPerSecond)} operations/s, ${formatSize(bytesPerSecond)}/s`;
  return [
    `Played ${formatNumber(operations)} operations in ${formatDuration(seconds)}: ${rates}.`,
    ...(adjustments > 0 ? [`Files made or resized before an event, untimed: ${formatNumber(adjustments)}.`] : []),
  ];
}
