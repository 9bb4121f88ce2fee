import { ratio, sum } from '../../support/arrays.js';
import type { CensusBin, CensusTables } from '../../support/census.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatDuration, formatNumber, formatShare, formatSize } from '../../support/units.js';
import { type Column, type Content, table } from '../answer.js';

const TABLES = [
  { of: 'size', title: 'Size', format: formatSize },
  { of: 'age', title: 'Age', format: formatDuration },
  { of: 'idle', title: 'Idle time', format: formatDuration },
] as const;

const COLUMNS: Column<CensusBin>[] = [
  { title: 'Files', cell: (bin) => formatNumber(bin.files) },
  { title: 'Bytes', cell: (bin) => formatSize(bin.bytes), bar: (bin) => bin.bytes },
  { title: 'Files so far', cell: (bin) => `${(bin.cumulativeFileShare * 100).toFixed(1)}%` },
  { title: 'Bytes so far', cell: (bin) => `${(bin.cumulativeByteShare * 100).toFixed(1)}%` },
];

/** The tables by size, age and idle time, without any that is empty. */
export function censusTables(census: CensusTables): Content[] {
  return TABLES.map(({ of, title, format }) => {
    const cell = ({ from, below }: CensusBin) =>
      below === null ? `${format(from)} or more` : `under ${format(below)}`;
    return table(census[of], [{ title, text: true, cell }, ...COLUMNS]);
  });
}

/** The bins of all three in one list, for CSV. */
export function censusRows(census: CensusTables): ({ table: string } & CensusBin)[] {
  return TABLES.flatMap(({ of }) => census[of].map((bin) => ({ table: of, ...bin })));
}

/** What the bins of ages or idle times hold from `days` on. */
export function heldFrom(bins: readonly CensusBin[], days: number): { files: number; bytes: number } {
  const cold = bins.filter(({ from }) => from >= days * SECONDS_PER_DAY);
  return { files: sum(cold.map(({ files }) => files)), bytes: sum(cold.map(({ bytes }) => bytes)) };
}

/** How much of `whole` is in the bins from 90 days, and from a year. */
export function coldInWords(
  state: string,
  bins: readonly CensusBin[],
  whole: { files: number; bytes: number },
): string {
  const sharesFrom = (days: number) => {
    const { bytes, files } = heldFrom(bins, days);
    if (files === 0) return 'none';
    return `${formatShare(ratio(bytes, whole.bytes))} of the bytes and ${formatShare(ratio(files, whole.files))} of the files`;
  };
  if (sharesFrom(90) === 'none') return `No file has been ${state.toLowerCase()} for 90 days.`;
  return `${state} for 90 days or more: ${sharesFrom(90)}. For a year or more: ${sharesFrom(365)}.`;
}
