import type { CountSpread, RepeatShares, RequestSummary } from '../../analyze/requests/request-summary.js';
import { formatNumber, formatShare, formatSize } from '../../support/units.js';
import { type Column, type Content, table } from '../answer.js';
import { orDash } from '../words.js';

const percent = (share: number | null) => orDash(share, formatShare);
const spread = (counts: CountSpread | null) =>
  counts &&
  `mean ${formatNumber(counts.mean)}, median ${formatNumber(counts.median)}, most ${formatNumber(counts.max)}`;

const SAME_USER: Column<Pick<RepeatShares, 'sameUserShare'>> = {
  title: 'From the same user',
  cell: ({ sameUserShare }) => percent(sameUserShare),
};
const REFERENCES: Column<{ references: number }> = {
  title: 'References',
  cell: ({ references }) => formatNumber(references),
};
const REPEATS: Column<RepeatShares>[] = [
  REFERENCES,
  { title: 'Repeats', cell: ({ repeatShare }) => percent(repeatShare) },
  SAME_USER,
];

/** The request section of an analysis. Tables for which the trace has nothing are left out. */
export function requestTables(summary: RequestSummary): Content[] {
  const bins = (counts: CountSpread | null, title: string, counted: string) =>
    table(counts?.bins.filter(({ count }) => count > 0) ?? [], [
      { title, cell: ({ from, to }) => (from === to ? String(to) : `${formatNumber(from)}–${formatNumber(to)}`) },
      { title: counted, cell: ({ count }) => formatNumber(count) },
      { title: 'Share', cell: ({ share }) => percent(share) },
    ]);
  return [
    table(headlines(summary), [
      { title: 'Requests and volumes', text: true, cell: ([label]) => label },
      { title: '', text: true, cell: ([, value]) => value },
    ]),
    bins(summary.filesPerRequest, 'Files in a request', 'Requests'),
    bins(summary.volumesPerRequest, 'Volumes in a request', 'Requests'),
    bins(summary.referencesPerVolume, 'References to a volume', 'Volumes'),
    table(summary.busiestVolumes, [
      { title: 'Busiest volumes', text: true, cell: ({ volume }) => volume },
      REFERENCES,
      { title: 'Share', cell: ({ share }) => percent(share) },
    ]),
    table(summary.busiestUsers, [
      { title: 'Busiest users', text: true, cell: ({ user }) => user },
      { title: 'Requests', cell: ({ requests }) => formatNumber(requests) },
      ...REPEATS,
    ]),
    table(summary.repeatsBySize, [{ title: 'Size from', cell: ({ fromBytes }) => formatSize(fromBytes) }, ...REPEATS]),
    table(summary.repeatsByDelay, [
      {
        title: 'Days since last reference',
        cell: ({ fromDays, toDays }) => (toDays === null ? `${fromDays} or more` : `${fromDays}–${toDays}`),
      },
      { title: 'Repeats', cell: ({ repeats }) => formatNumber(repeats) },
      SAME_USER,
    ]),
  ];
}

function headlines(summary: RequestSummary): [label: string, value: string][] {
  const shown = (value: number | null, format: (value: number) => string) => (value === null ? null : format(value));
  const lines: [string, string | null][] = [
    ['Requests', shown(summary.requests || null, formatNumber)],
    ['Files in a request', spread(summary.filesPerRequest)],
    ['Volumes in a request', spread(summary.volumesPerRequest)],
    ["Within 3 days of the user's last", shown(summary.withinThreeDaysShare, percent)],
    ['Volumes referenced', shown(summary.volumes || null, formatNumber)],
    ['References to a volume', spread(summary.referencesPerVolume)],
    ['References that are repeats', percent(summary.repeatShare)],
    ['Repeats from the same user', shown(summary.sameUserShare, percent)],
    ['Mean days between references', shown(summary.meanDaysBetweenReferences, formatNumber)],
  ];
  return lines.flatMap(([label, value]) => (value === null ? [] : [[label, value]]));
}
