import { recallTraffic } from '../../replay/engines/tally.js';
import type { LibraryResult } from '../../replay/tape/library-use.js';
import { COST_CAUSES, type Cost, type CostCause } from '../../replay/tiers/bill.js';
import type { HierarchyResult, TierResult } from '../../replay/tiers/hierarchy-result.js';
import { printable } from '../../support/printable.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { rangeColumn, rangeNote, withRangeColumns } from '../ranges.js';
import { hierarchyAnswer } from '../replay/headline.js';
import { policyLabel } from '../replay/table.js';
import { formatMoney } from '../text/format-money.js';
import { formatWait } from '../text/format-wait.js';
import type { Screen } from '../text/screen.js';
import { type Column, type Printable, textTable } from '../text/table.js';
import { isOnlyPlacement } from './headline.js';
import { lifecycleTable } from './rules.js';
import { libraryRows, libraryTables, overloadInWords } from './tape-library.js';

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
  total: 'Total',
};

const summaryOf = (results: readonly HierarchyResult[]): Column<HierarchyResult>[] => [
  { title: 'Hierarchy', text: true, cell: ({ hierarchy }) => hierarchy },
  { title: 'Policy', text: true, cell: policyLabel },
  { title: 'First tier', lesser: 1, cell: ({ capacity, tiers }) => formatDisk(capacity, tiers[0].capacity !== null) },
  { title: 'Miss ratio', cell: ({ missRatio }) => missRatio.toFixed(4) },
  ...rangeColumn(results, 'missRatio', (share) => share.toFixed(4), 2),
  { title: 'Recalls', lesser: 3, cell: ({ recalls }) => formatNumber(recalls) },
  { title: 'Mean access', cell: ({ accessTime }) => formatWait(accessTime.mean) },
  { title: 'p95', lesser: 3, cell: ({ accessTime }) => formatWait(accessTime.p95) },
  { title: 'p99', lesser: 1, cell: ({ accessTime }) => formatWait(accessTime.p99) },
  { title: 'p99.9', lesser: 2, cell: ({ accessTime }) => formatWait(accessTime.p999) },
  { title: 'Cost', lesser: 3, cell: ({ cost, currency }) => formatMoney(cost.total, currency) },
  { title: 'A month', cell: ({ costPerMonth, currency }) => formatMoney(costPerMonth, currency) },
  ...rangeColumn(results, 'costPerMonth', formatMoney),
];

export function formatDisk(bytes: number, isFixed: boolean): string {
  return isFixed ? formatSize(bytes) : `mean ${formatSize(bytes)}`;
}

const TIERS: Column<TierResult>[] = [
  { title: 'Tier', text: true, cell: ({ tier }) => tier },
  { title: 'Capacity', lesser: 3, cell: ({ capacity }) => (capacity === null ? '-' : formatSize(capacity)) },
  { title: 'Mean held', cell: ({ meanBytes }) => formatSize(meanBytes) },
  { title: 'Peak', lesser: 2, cell: ({ peakBytes }) => formatSize(peakBytes) },
  { title: 'At the end', cell: ({ finalBytes }) => formatSize(finalBytes) },
  { title: 'References', cell: ({ references }) => formatNumber(references) },
  { title: 'Recalls', lesser: 1, cell: ({ recalls }) => formatNumber(recalls) },
  { title: 'Recalled', cell: (tier) => formatSize(recallTraffic(tier)) },
  { title: 'Moves in', lesser: 2, cell: ({ transitions }) => formatNumber(transitions) },
  { title: 'Moved in', lesser: 3, cell: ({ bytesTransitioned }) => formatSize(bytesTransitioned) },
];

function costTable({ tiers, cost, currency }: HierarchyResult, screen: Screen): string {
  const amounts = (title: string, of: Cost): Column<keyof Cost> => ({
    title,
    cell: (cause) => (of[cause] === 0 ? '-' : formatMoney(of[cause])),
  });
  return textTable<keyof Cost>(
    [...COST_CAUSES.filter((cause) => cost[cause] > 0), 'total'],
    [
      { title: printable(currency ? `Cost in ${currency}` : 'Cost'), text: true, cell: (cause) => CAUSE_LABELS[cause] },
      ...tiers.map((tier) => ({ ...amounts(tier.tier, tier.cost), lesser: 1 as const })),
      amounts('All tiers', cost),
    ],
    screen,
  );
}

function details(result: HierarchyResult, screen: Screen): string[] {
  const { hierarchy, references, days, cost, lifecycle } = result;
  // A provider has many classes, of which most rules use few.
  const tiers = result.tiers.filter(
    (tier, index) => !lifecycle || index === 0 || tier.peakBytes + tier.transitions > 0,
  );
  const extent = `${formatNumber(references)} references in ${formatNumber(days)} days`;
  const heading = printable(`${hierarchy}, ${policyLabel(result)}: ${extent}`);
  return [
    `${heading}\n${textTable(tiers, TIERS, screen)}`,
    ...libraryTables(result, screen),
    ...(lifecycle ? [lifecycleTable(lifecycle, screen)] : []),
    ...(cost.total > 0 ? [costTable({ ...result, tiers }, screen)] : []),
  ];
}

function overloads(results: readonly HierarchyResult[]): string {
  const notesOn = (result: HierarchyResult) =>
    libraryRows(result)
      .flatMap(overloadInWords)
      .map((note) => `${printable(`${result.hierarchy}, ${policyLabel(result)}: ${note}`)}\n`);
  return results.flatMap(notesOn).join('');
}

/** `{ cost: { total } }` as the column `cost.total`. */
export function prefixed(prefix: string, fields: object): object {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [`${prefix}.${name}`, value]));
}

function libraryCells({ queueWait, recallTime, ...counts }: LibraryResult): object {
  return { ...counts, ...prefixed('queueWait', queueWait), ...prefixed('recallTime', recallTime) };
}

/** One row for each replay, so that a column can be summed or plotted. Each tier has columns under its name. */
function csvRow({ accessTime, cost, tiers, lifecycle, ...totals }: HierarchyResult): object {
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
    ...byTier,
  );
}

export function hierarchyReport(results: readonly HierarchyResult[]): Printable {
  return {
    json: { results },
    rows: results.map((result) => csvRow(withRangeColumns(result))),
    answer: hierarchyAnswer(results),
    text(screen) {
      // The answer says all that a listing shows.
      if (results.every((result) => isOnlyPlacement(result) && !result.lifecycle)) return '';
      const summary = textTable(results, summaryOf(results), screen) + rangeNote(results);
      if (!screen.brief || results.length === 1)
        return [summary, ...results.flatMap((result) => details(result, screen))].join('\n');
      screen.leftOut?.add('what each tier holds and costs');
      return summary + overloads(results);
    },
  };
}
