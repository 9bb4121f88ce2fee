import type { SnapshotResult } from '../snapshot/snapshot.js';
import { formatNumber, formatSize } from '../support/units.js';
import type { Printable } from './answer.js';
import { censusRows, censusTables, coldInWords } from './listing/census.js';
import { tierTable } from './listing/tiers.js';

export function snapshotAnswer(result: SnapshotResult): Printable {
  return {
    json: result,
    rows: censusRows(result),
    headline: headlineOf(result),
    details: () => [...censusTables(result), tierTable(result.tiers)],
  };
}

function headlineOf(result: SnapshotResult): string[] {
  const { directory, files, bytes, events, skipped, idle, age } = result;
  const lines = [`${directory}: ${formatNumber(files)} files, ${formatSize(bytes)}.`];
  if (idle.length > 0) lines.push(coldInWords('Idle', idle, result));
  else if (age.length > 0) lines.push(coldInWords('Unchanged', age, result));
  if (byKind(skipped)) lines.push(`Skipped: ${byKind(skipped)}.`);
  if (events) lines.push(`Added to the trace: ${byKind(events) || 'nothing'}.`);
  return lines;
}

function byKind(counts: Record<string, number>): string {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${formatNumber(count)} ${kind}`)
    .join(', ');
}
