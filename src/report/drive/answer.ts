import type { Difference, DriveResult, Percentiles } from '../../drive/drive-result.js';
import { sum } from '../../support/arrays.js';
import { FILES, unitFor } from '../../support/size-unit.js';
import { formatDuration, formatNumber, formatSize } from '../../support/units.js';
import { type Column, type Printable, section, table } from '../answer.js';
import { paceInWords } from './pace.js';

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

const NODE_COLUMNS: Column<NonNullable<DriveResult['nodes']>[number]>[] = [
  { title: 'Node', text: true, cell: ({ host }) => host },
  { title: 'Operations', cell: ({ operations }) => formatNumber(operations) },
  { title: 'Time', cell: ({ seconds }) => formatDuration(seconds) },
];

const BRIEF_LINES = 10;

export function driveAnswer(result: DriveResult): Printable {
  const { lag, firstByte, operations, check, nodes, errorMessages } = result;
  const rows: Row[] = [...result.results, ...(lag ? [{ op: 'lag', operations, ...lag }] : [])];
  const shown = [...rows, ...(firstByte ? [{ op: 'first byte', ...firstByte }] : [])];
  const lines = [checked, paceInWords, played, faults, populated, sizesGiven, partsLeft, cleaned].flatMap(
    (say) => say(result) || [],
  );
  return {
    json: result,
    rows,
    headline: lines.length > 0 ? lines : [`There was nothing to do in ${result.directory}.`],
    details: ({ brief, leftOut }) => {
      const few = (name: string, all: string[]) => {
        if (!brief || all.length <= BRIEF_LINES) return all;
        leftOut?.add(`further ${name}`);
        return all.slice(0, BRIEF_LINES);
      };
      return [
        section('Differences', few('differences', check?.differences.map(inWords) ?? [])),
        section('Errors', few('errors', errorMessages)),
        operations > 0 && table(shown, COLUMNS),
        table(nodes ?? [], NODE_COLUMNS),
      ];
    },
  };
}

function inWords({ path, offset, size, expectedSize }: Difference): string {
  const file = JSON.stringify(path);
  if (size === null) return `${file} is missing.`;
  return `${file} differs at offset ${offset}${size === expectedSize ? '' : `, and has ${size} bytes for ${expectedSize}`}.`;
}

function checked({ check, bytesRead, results }: DriveResult) {
  if (!check) return false;
  const reads = formatNumber(results.find(({ op }) => op === 'read')?.operations ?? 0);
  if (check.differingReads > 0)
    return `The check failed: ${formatNumber(check.differingReads)} of ${reads} reads found a difference.`;
  return `Checked ${reads} reads (${formatSize(bytesRead)}), and found no difference.`;
}

function played({ operations, seconds, operationsPerSecond, bytesPerSecond, adjustments, lag }: DriveResult) {
  const rates = `${formatNumber(operationsPerSecond)} operations/s, ${formatSize(bytesPerSecond)}/s`;
  return (
    operations > 0 && [
      `Played ${formatNumber(operations)} operations in ${formatDuration(seconds)}: ${rates}.`,
      ...(lag
        ? ['Latency counts from when an operation was due. Lag is the part of it before the operation began.']
        : []),
      ...(adjustments > 0 ? [`Files made or resized before an event, untimed: ${formatNumber(adjustments)}.`] : []),
    ]
  );
}

function faults({ errors, retries, throttled }: DriveResult) {
  return (
    errors + retries + throttled > 0 &&
    `Failed operations: ${formatNumber(errors)}. Retries: ${formatNumber(retries)}. Throttled requests: ${formatNumber(throttled)}.`
  );
}

function populated({ startingFiles, startingBytes, directory, populateSeconds }: DriveResult) {
  const files = `${formatNumber(startingFiles)} starting files (${formatSize(startingBytes)})`;
  return startingFiles > 0 && `Laid down ${files} in ${directory} in ${formatDuration(populateSeconds)}.`;
}

function sizesGiven({ results, operations }: DriveResult) {
  const moved = results.filter(({ op }) => op !== 'delete');
  const unit = unitFor(sum(moved.map((row) => row.operations)), sum(moved.map((row) => row.bytes)));
  return operations > 0 && unit === FILES && 'The log has no sizes, so each file was given one byte.';
}

function partsLeft({ next }: DriveResult) {
  if (!next) return false;
  return next.eventsLeft > 0
    ? `Events left for --next: ${formatNumber(next.eventsLeft)}.`
    : 'The trace has been played to its end.';
}

function cleaned({ cleaned: removed, directory }: DriveResult) {
  if (!removed) return false;
  const left = removed.others > 0 ? ` Files left, as not known to be drive's: ${formatNumber(removed.others)}.` : '';
  return `Removed ${formatNumber(removed.files)} files (${formatSize(removed.bytes)}) from ${directory}.${left}`;
}
