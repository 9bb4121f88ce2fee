import type { LibraryResult } from '../../replay/tape/library-use.js';
import type { HierarchyResult } from '../../replay/tiers/hierarchy-result.js';
import { printable } from '../../support/printable.js';
import { formatDuration, formatNumber } from '../../support/units.js';
import { formatShare } from '../analyze/words.js';
import { formatWait } from '../text/format-wait.js';
import type { Screen } from '../text/screen.js';
import { type Column, textTable } from '../text/table.js';

export type LibraryRow = LibraryResult & { tier: string };

export const LIBRARY_COLUMNS: Column<LibraryRow>[] = [
  { title: 'Library', text: true, cell: ({ tier }) => tier },
  { title: 'Drives', cell: ({ drives }) => formatNumber(drives) },
  { title: 'Busy', cell: ({ utilisation }) => formatShare(utilisation) },
  { title: 'Volumes', lesser: 2, cell: ({ volumes }) => formatNumber(volumes) },
  { title: 'Mounts', lesser: 1, cell: ({ mounts }) => formatNumber(mounts) },
  { title: 'Longest queue', cell: ({ longestQueue }) => formatNumber(longestQueue) },
  { title: 'Mean in queue', cell: ({ queueWait }) => formatWait(queueWait.mean) },
  { title: 'Recall p50', cell: ({ recallTime }) => formatWait(recallTime.p50) },
  { title: 'p95', cell: ({ recallTime }) => formatWait(recallTime.p95) },
  { title: 'p99', lesser: 2, cell: ({ recallTime }) => formatWait(recallTime.p99) },
  { title: 'Longest', cell: ({ recallTime }) => formatWait(recallTime.max) },
];

export function libraryRows({ tiers }: HierarchyResult): LibraryRow[] {
  return tiers.flatMap(({ tier, library }) => (library ? { tier, ...library } : []));
}

/** What must be said of a library that cannot keep up; nothing for one that can. */
export function overloadInWords({ tier, unbounded, offeredLoad, writeShare, backlog }: LibraryRow): string[] {
  if (!unbounded) return [];
  const cause =
    offeredLoad >= 1
      ? `its drives are given ${formatNumber(offeredLoad)} times the work that they have time for` +
        (writeShare >= 0.25 ? `, ${formatShare(writeShare)} of it writing` : '')
      : 'too much of the work is for a few volumes, and a volume is in one drive at a time';
  return [
    `The queue for ${tier} grows without end: ${cause}. ${formatDuration(backlog)} of work is left at the end, ` +
      'and a longer trace would give longer waits.',
  ];
}

/** One table for a replay's libraries, if it has any. */
export function libraryTables(result: HierarchyResult, screen: Screen): string[] {
  const rows = libraryRows(result);
  const notes = rows.flatMap(overloadInWords).map((note) => `${printable(note)}\n`);
  return rows.length > 0 ? [textTable(rows, LIBRARY_COLUMNS, screen) + notes.join('')] : [];
}
