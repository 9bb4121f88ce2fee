import { recallTraffic } from '../../replay/engines/tally.js';
import type { LibraryResult } from '../../replay/tape/library-use.js';
import { COST_CAUSES, type Cost, type CostCause } from '../../replay/tiers/bill.js';
import type { HierarchyResult, TierResult } from '../../replay/tiers/hierarchy-result.js';
import { type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber } from '../../support/units.js';
import { type Column, type Content, type Printable, section, table } from '../answer.js';
import { prefixed, withRangeColumns } from '../csv.js';
import { ifSampled, rangeColumn, rangeNote } from '../ranges.js';
import { formatDisk, formatMoney, formatRatio, formatWait, orDash, policyLabel } from '../words.js';
import { hierarchyHeadline, isOnlyPlacement } from './headline.js';
import { lifecycleTable } from './rules.js';
import { switchingCells, switchingDetails } from './switching.js';
import { LIBRARY_COLUMNS, libraryRows, overloadInWords, workInWords } from './tape-library.js';

const CAUSE_LABELS: Record<CostCause | 'total', string> = {
  storage: 'Storage',
  minimumSize: 'Minimum size',
  overhead: 'Overhead',
  minimumStay: 'Leaving early',
  restoredCopies: 'Restored copies',
  monitoring: 'Monitoring',
  writes: 'Writes',
  transitions: 'Transitions',
  reads: 'Reads',
  retrieval: 'Retrieval',
  egress: 'Egress',
  total: 'Total',
};

export const summaryTable = (results: readonly HierarchyResult[]) =>
  table(results, [
    { title: 'Hierarchy', text: true, cell: ({ hierarchy }) => hierarchy },
    { title: 'Policy', text: true, cell: policyLabel },
    {
      title: 'First tier',
      lesser: 1,
      cell: ({ capacity, tiers }) => formatDisk(sizeUnitOf(results[0]), capacity, tiers[0].capacity !== null),
    },
    { title: 'Miss ratio', cell: ({ missRatio }) => formatRatio(missRatio) },
    ...rangeColumn(results, 'missRatio', formatRatio, 2),
    { title: 'Recalls', lesser: 3, cell: ({ recalls }) => formatNumber(recalls) },
    { title: 'Mean access', cell: ({ accessTime }) => formatWait(accessTime.mean) },
    { title: 'p95', lesser: 3, cell: ({ accessTime }) => formatWait(accessTime.p95) },
    { title: 'p99', lesser: 1, cell: ({ accessTime }) => formatWait(accessTime.p99) },
    { title: 'p99.9', lesser: 2, cell: ({ accessTime }) => formatWait(accessTime.p999) },
    { title: 'Cost', lesser: 3, cell: ({ cost, currency }) => formatMoney(cost.total, currency) },
    { title: 'A month', cell: ({ costPerMonth, currency }) => formatMoney(costPerMonth, currency) },
    ...rangeColumn(results, 'costPerMonth', formatMoney),
  ]);

const tierColumns = ({ format }: SizeUnit): Column<TierResult>[] => [
  { title: 'Tier', text: true, cell: ({ tier }) => tier },
  { title: 'Capacity', lesser: 3, cell: ({ capacity }) => orDash(capacity, format) },
  { title: 'Mean held', cell: ({ meanBytes }) => format(meanBytes) },
  { title: 'Peak', lesser: 2, cell: ({ peakBytes }) => format(peakBytes) },
  { title: 'At the end', cell: ({ finalBytes }) => format(finalBytes) },
  { title: 'References', cell: ({ references }) => formatNumber(references) },
  { title: 'Recalls', lesser: 1, cell: ({ recalls }) => formatNumber(recalls) },
  { title: 'Recalled', cell: (tier) => format(recallTraffic(tier)) },
  { title: 'Moves in', lesser: 2, cell: ({ transitions }) => formatNumber(transitions) },
  { title: 'Moved in', lesser: 3, cell: ({ bytesTransitioned }) => format(bytesTransitioned) },
];

function costTable({ tiers, cost, currency }: HierarchyResult): Content {
  const amounts = (title: string, of: Cost): Column<keyof Cost> => ({
    title,
    cell: (cause) => (of[cause] === 0 ? '-' : formatMoney(of[cause])),
  });
  return table<keyof Cost>(
    [...COST_CAUSES.filter((cause) => cost[cause] > 0), 'total'],
    [
      { title: currency ? `Cost in ${currency}` : 'Cost', text: true, cell: (cause) => CAUSE_LABELS[cause] },
      ...tiers.map((tier) => ({ ...amounts(tier.tier, tier.cost), lesser: 1 as const })),
      amounts('All tiers', cost),
    ],
  );
}

function detailsOf(result: HierarchyResult): Content[] {
  const { hierarchy, references, days, cost, lifecycle } = result;
  // A provider has many classes, of which most rules use few.
  const tiers = result.tiers.filter(
    (tier, index) => !lifecycle || index === 0 || tier.peakBytes + tier.transitions > 0,
  );
  const extent = `${formatNumber(references)} references in ${formatNumber(days)} days`;
  const libraries = libraryRows(result);
  return [
    section(`${hierarchy}, ${policyLabel(result)}: ${extent}`, table(tiers, tierColumns(sizeUnitOf(result)))),
    [table(libraries, LIBRARY_COLUMNS), libraries.flatMap(workInWords), libraries.flatMap(overloadInWords)],
    lifecycle && lifecycleTable(lifecycle, sizeUnitOf(result)),
    cost.total > 0 && costTable({ ...result, tiers }),
    switchingDetails(result),
  ];
}

function rulesOf(result: HierarchyResult): Content {
  const { hierarchy, lifecycle } = result;
  if (!lifecycle?.rules.length) return false;
  return section(`The rules of ${hierarchy}`, lifecycleTable(lifecycle, sizeUnitOf(result)));
}

function overloadsOf(result: HierarchyResult): string[] {
  return libraryRows(result)
    .flatMap(overloadInWords)
    .map((words) => `${result.hierarchy}, ${policyLabel(result)}: ${words}`);
}

function libraryCells({ queueWait, recallTime, driveTime, ...counts }: LibraryResult): object {
  return {
    ...counts,
    ...prefixed('queueWait', queueWait),
    ...prefixed('recallTime', recallTime),
    ...prefixed('driveTime', driveTime),
  };
}

/** One row for each replay, so that a column can be summed or plotted. Each tier has columns under its name. */
function csvRow({ accessTime, cost, tiers, lifecycle, switching, ...totals }: HierarchyResult): object {
  const expiries = lifecycle && {
    expired: lifecycle.expired,
    bytesExpired: lifecycle.bytesExpired,
    expiredReads: lifecycle.expiredReads,
  };
  const byTier = tiers.map(({ tier, cost, library, ...use }) =>
    prefixed(`tiers.${tier}`, {
      ...use,
      ...prefixed('cost', cost),
      ...(library && prefixed('library', libraryCells(library))),
    }),
  );
  return Object.assign(
    totals,
    prefixed('accessTime', accessTime),
    prefixed('cost', cost),
    prefixed('lifecycle', expiries ?? {}),
    switchingCells(switching),
    ...byTier,
  );
}

export function hierarchyAnswer(results: readonly HierarchyResult[]): Printable {
  return {
    json: { results },
    rows: results.map((result) => csvRow(withRangeColumns(result))),
    headline: ifSampled(results, hierarchyHeadline(results)),
    details({ brief, leftOut }) {
      // The headline says all that a listing shows, but for the files that each rule covers.
      if (results.every(isOnlyPlacement)) return results.map(rulesOf);
      const summary = [summaryTable(results), rangeNote(results)];
      if (!brief || results.length === 1) return [summary, ...results.flatMap(detailsOf)];
      leftOut?.add('what each tier holds and costs');
      return [[summary, results.map(overloadsOf)]];
    },
  };
}
