import type { DriveSetting, PlanResult } from '../../plan/plan-result.js';
import { DEFAULT_PERCENTILE, describeTarget, type PlanTarget } from '../../plan/target.js';
import { type HierarchyResult, librariesOf } from '../../replay/tiers/hierarchy-result.js';
import { printable } from '../../support/printable.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { formatShare } from '../analyze/words.js';
import { formatDisk } from '../hierarchy/answer.js';
import { formatInterval, rangeColumn } from '../ranges.js';
import { policyLabel } from '../replay/table.js';
import { formatMoney } from '../text/format-money.js';
import { formatWait } from '../text/format-wait.js';
import type { Screen } from '../text/screen.js';
import { type Column, textTable } from '../text/table.js';

export type DrivesAnswer = PlanResult & { replay: HierarchyResult };

export const tailTitle = ({ percentile = DEFAULT_PERCENTILE }: PlanTarget) => `p${percentile}`;

export function driveColumns(answers: readonly DrivesAnswer[]): Column<DrivesAnswer>[] {
  const most = (figure: (library: ReturnType<typeof librariesOf>[number]) => number, { replay }: DrivesAnswer) =>
    Math.max(...librariesOf(replay).map(figure));
  return [
    { title: 'Rank', lesser: 3, cell: ({ rank }) => String(rank) },
    { title: 'Hierarchy', text: true, cell: ({ hierarchy = '' }) => hierarchy },
    { title: 'Policy', text: true, cell: policyLabel },
    { title: 'First tier', cell: ({ replay, fixedDisk }) => formatDisk(replay.capacity, fixedDisk) },
    { title: 'Drives', cell: ({ drives }) => String(drives) },
    ...rangeColumn(answers, 'drives', formatNumber),
    { title: 'Miss ratio', lesser: 1, cell: ({ replay }) => replay.missRatio.toFixed(4) },
    { title: 'Mean access', cell: ({ accessTime = 0 }) => formatWait(accessTime) },
    { title: tailTitle(answers[0].target), cell: ({ tailAccessTime = 0 }) => formatWait(tailAccessTime) },
    { title: 'Busy', cell: (row) => formatShare(most(({ utilisation }) => utilisation, row)) },
    { title: 'Recall p95', lesser: 2, cell: (row) => formatWait(most(({ recallTime }) => recallTime.p95, row)) },
    { title: 'Longest queue', lesser: 3, cell: (row) => formatNumber(most(({ longestQueue }) => longestQueue, row)) },
  ];
}

export function settingColumns({ replay, target }: DrivesAnswer): Record<'nearby' | 'trade', Column<DriveSetting>[]> {
  const tried = (format: (setting: DriveSetting) => string) => (setting: DriveSetting) =>
    setting.drives === null ? '-' : format(setting);
  const drives: Column<DriveSetting> = { title: 'Drives', cell: ({ drives }) => String(drives ?? 'none will do') };
  const waits: Column<DriveSetting>[] = [
    { title: 'Mean access', cell: tried(({ accessTime }) => formatWait(accessTime)) },
    { title: tailTitle(target), cell: tried(({ tailAccessTime }) => formatWait(tailAccessTime)) },
    { title: 'Busy', cell: tried(({ utilisation }) => formatShare(utilisation)) },
  ];
  const verdict: Column<DriveSetting> = {
    title: 'Target',
    text: true,
    cell: ({ met, unbounded }) => (met ? 'met' : unbounded ? 'the queue grows without end' : 'missed'),
  };
  const trade: Column<DriveSetting>[] = [
    { title: 'First tier', cell: ({ capacity }) => formatSize(capacity) },
    { title: 'Miss ratio', cell: ({ missRatio }) => missRatio.toFixed(4) },
    drives,
    ...waits,
    { title: 'A month, without drives', cell: ({ costPerMonth }) => formatMoney(costPerMonth, replay.currency) },
  ];
  return { nearby: [drives, ...waits, verdict], trade };
}

function settingTables(answer: DrivesAnswer, screen: Screen): string[] {
  const { nearbyDrives = [], diskTrade = [] } = answer;
  const { nearby, trade } = settingColumns(answer);
  const table = (heading: string, rows: DriveSetting[], columns: Column<DriveSetting>[]) =>
    rows.length > 0 ? [`${printable(`${heading}: ${nameOf(answer)}`)}\n${textTable(rows, columns, screen)}`] : [];
  return [...table('Fewer and more drives', nearbyDrives, nearby), ...table('Disk against drives', diskTrade, trade)];
}

function nameOf(answer: DrivesAnswer): string {
  return answer.fixedDisk ? `${answer.hierarchy} with ${policyLabel(answer)}` : answer.replay.hierarchy;
}

export function drivesNotes(answer: DrivesAnswer): string[] {
  const { reason, replay, range, target, fixedDisk } = answer;
  const name = `${nameOf(answer)}${fixedDisk ? ` on ${formatSize(replay.capacity)}` : ''}`;
  if (reason !== null) {
    const luck =
      range?.drives &&
      ` At best the real workload meets it, with ${formatInterval(range.drives, formatNumber)} drives.`;
    return [`No number of drives meets the target for ${name}. ${reason}${luck ?? ''}`];
  }
  const { percentile = DEFAULT_PERCENTILE, tailAccessTime } = target;
  const waiting = librariesOf(replay).reduce((all, { recalls, sharedRecalls }) => all + recalls + sharedRecalls, 0);
  const share = waiting / replay.references;
  if (tailAccessTime === undefined || share === 0 || share > 1 - percentile / 100) return [];
  return [
    `For ${name}, only ${formatShare(share)} of references wait for tape, so ${tailTitle(target)} does not see them. ` +
      `The slowest takes ${formatWait(replay.accessTime.max)}. A higher --percentile plans for them.`,
  ];
}

/** The answers to one target for which drives were searched. Disks that the user listed are their own comparison. */
export function drivesSection(results: readonly PlanResult[], screen: Screen): string {
  const answers = results.filter((result): result is DrivesAnswer => 'tiers' in result.replay);
  const met = answers.filter((answer) => answer.met);
  const notes = answers.flatMap(drivesNotes).map((note) => `${printable(note)}\n`);
  const table = met.length > 0 ? textTable(met, driveColumns(met), screen) : '';
  const detailed = answers.filter(({ diskTrade = [] }) => answers.length === 1 || diskTrade.length > 0);
  return [
    `Fewest drives for ${describeTarget(results[0].target)}\n${table}${notes.join('')}`,
    ...detailed.flatMap((answer) => settingTables(answer, screen)),
  ].join('\n');
}
