import type { DriveTime, LibraryResult } from '../../replay/tape/library-use.js';
import type { HierarchyResult, TierResult } from '../../replay/tiers/hierarchy-result.js';
import type { Interval } from '../../support/range.js';
import { formatDuration, formatNumber, formatShare, formatSize } from '../../support/units.js';
import type { Column } from '../answer.js';
import { likely } from '../ranges.js';
import { counted, formatWait, listed } from '../words.js';

type LibraryRow = LibraryResult & Pick<TierResult, 'tier' | 'minimumSize' | 'smallFiles'> & { mountRange?: Interval };

export const LIBRARY_COLUMNS: Column<LibraryRow>[] = [
  { title: 'Library', text: true, cell: ({ tier }) => tier },
  { title: 'Drives', cell: ({ drives }) => formatNumber(drives) },
  { title: 'Busy', cell: ({ utilisation }) => formatShare(utilisation) },
  { title: 'Volumes', lesser: 2, cell: ({ volumes }) => formatNumber(volumes) },
  {
    title: 'Mounts',
    lesser: 1,
    cell: ({ mounts, mountRange }) => formatNumber(mounts) + likely(mountRange, formatNumber),
  },
  { title: 'Longest queue', cell: ({ longestQueue }) => formatNumber(longestQueue) },
  { title: 'Mean in queue', cell: ({ queueWait }) => formatWait(queueWait.mean) },
  { title: 'Recall p50', cell: ({ recallTime }) => formatWait(recallTime.p50) },
  { title: 'p95', cell: ({ recallTime }) => formatWait(recallTime.p95) },
  { title: 'p99', lesser: 2, cell: ({ recallTime }) => formatWait(recallTime.p99) },
  { title: 'Longest', cell: ({ recallTime }) => formatWait(recallTime.max) },
];

export function libraryRows({ tiers, range }: HierarchyResult): LibraryRow[] {
  const rows = tiers.flatMap(({ tier, minimumSize, smallFiles, library }) =>
    library ? { tier, minimumSize, smallFiles, ...library } : [],
  );
  // The range is for the mounts of all libraries together.
  return rows.length === 1 ? [{ ...rows[0], mountRange: range?.mounts }] : rows;
}

const USES: Record<keyof DriveTime, string> = {
  mounting: 'changing tapes',
  locating: 'winding to files',
  reading: 'reading',
  writing: 'writing',
};

/** Such as "The drives spend 55% of their working time changing tapes, 30% winding to files, 10% reading and 5% writing". False if they have no work. */
export function driveTimeInWords(drives: string, time: DriveTime): string | false {
  const uses = (Object.keys(USES) as (keyof DriveTime)[]).filter((use) => time[use] >= 0.005);
  const shares = uses.map(
    (use, at) => `${Math.round(time[use] * 100)}% ${at === 0 ? 'of their working time ' : ''}${USES[use]}`,
  );
  return uses.length > 0 && `${drives} spend ${listed(shares)}.`;
}

/** What a library's drives do, and whether the small files stayed off it. */
export function workInWords(row: LibraryRow): string[] {
  const { tier, driveTime, margin = 0, spareDrives = 0, minimumSize = 0, smallFiles = 0 } = row;
  return [
    driveTimeInWords(`The drives of ${tier}`, driveTime),
    margin >= 0.005 &&
      `The drives allow for ${Math.round(margin * 100)}% more recalls than the sample shows, since it may be a quiet one.`,
    spareDrives > 0 &&
      `The drives include ${counted(spareDrives, 'spare drive')}, for the busy hours that a sample smooths out.`,
    smallFiles > 0 &&
      `The disk in front of ${tier} cannot hold all the files under ${formatSize(minimumSize)}, so ${counted(smallFiles, 'such file')} went down all the same.`,
  ].filter((words) => words !== false);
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
