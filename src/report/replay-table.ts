import type { ReplayResult } from '../migration/replay.js';
import { formatNumber, formatSize } from '../support/units.js';
import { type Column, textTable } from './table.js';

/** A policy's name as every output for people shows it. */
export function policyLabel({ policy, readsFuture }: { policy: string; readsFuture: boolean }): string {
  return readsFuture ? `${policy} (reads the future)` : policy;
}

const COLUMNS: Column<ReplayResult>[] = [
  { title: 'Policy', text: true, cell: policyLabel },
  { title: 'Capacity', cell: (result) => formatSize(result.capacity) },
  { title: 'References', cell: (result) => formatNumber(result.references) },
  { title: 'Misses', cell: (result) => formatNumber(result.misses) },
  { title: 'Cold', cell: (result) => formatNumber(result.coldMisses) },
  { title: 'Miss ratio', cell: (result) => result.missRatio.toFixed(4) },
  { title: 'Byte miss ratio', cell: (result) => result.byteMissRatio.toFixed(4) },
  { title: 'Recalled', cell: (result) => formatSize(result.bytesRecalled) },
  { title: 'Migrated', cell: (result) => formatSize(result.bytesMigrated) },
  { title: 'Written back', cell: (result) => formatSize(result.bytesWrittenBack) },
];

export function replayTable(results: readonly ReplayResult[], useColour: boolean): string {
  return textTable(results, COLUMNS, useColour);
}
