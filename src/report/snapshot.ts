import type { SnapshotResult } from '../snapshot/snapshot.js';
import { printable } from '../support/printable.js';
import { formatNumber, formatSize } from '../support/units.js';
import { censusRows, censusTables, coldInWords } from './listing/census.js';
import type { Printable } from './text/table.js';

export function snapshotTables(result: SnapshotResult): Printable {
  return {
    json: result,
    rows: censusRows(result),
    answer: heading(result),
    text: (screen) => censusTables(result, screen).join('\n'),
  };
}

function heading(result: SnapshotResult): string {
  const { directory, files, bytes, events, skipped, idle } = result;
  const lines = [`${printable(directory)}: ${formatNumber(files)} files, ${formatSize(bytes)}.`];
  if (idle.length > 0) lines.push(coldInWords('Idle', idle, result));
  if (counted(skipped)) lines.push(`Skipped: ${counted(skipped)}.`);
  if (events) lines.push(`Added to the trace: ${counted(events) || 'nothing'}.`);
  return lines.join('\n');
}

function counted(counts: Record<string, number>): string {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${formatNumber(count)} ${kind}`)
    .join(', ');
}
