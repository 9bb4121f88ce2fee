import type { DriveSetting, PlanResult } from '../../plan/plan-result.js';
import { DEFAULT_PERCENTILE, describeTarget, type PlanTarget } from '../../plan/target.js';
import { type HierarchyResult, librariesOf } from '../../replay/tiers/hierarchy-result.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber, formatShare } from '../../support/units.js';
import { type Column, type Content, chart, grid, section, table } from '../answer.js';
import { diskIn, only } from '../chart.js';
import { DRIVES, waitsChart } from '../hierarchy/drive-charts.js';
import { libraryRows, workInWords } from '../hierarchy/tape-library.js';
import { formatInterval, rangeColumn } from '../ranges.js';
import { formatDisk, formatMoney, formatRatio, formatWait, policyLabel } from '../words.js';

export type DrivesAnswer = PlanResult & { replay: HierarchyResult };

export const hasTiers = (result: PlanResult): result is DrivesAnswer => 'tiers' in result.replay;

export function nameOf(result: PlanResult): string {
  const { hierarchy, fixedDisk } = result;
  return [hierarchy, (hierarchy === undefined || fixedDisk) && policyLabel(result)].filter(Boolean).join(' with ');
}

export const verdictOn = ({ met, unbounded }: Pick<DriveSetting, 'met' | 'unbounded'>) =>
  met ? 'met' : unbounded ? 'the queue grows without end' : 'missed';

export const tailTitle = ({ percentile = DEFAULT_PERCENTILE }: PlanTarget) => `p${percentile}`;

function driveColumns(answers: readonly DrivesAnswer[]): Column<DrivesAnswer>[] {
  const unit = sizeUnitOf(answers[0].replay);
  const most = (figure: (library: ReturnType<typeof librariesOf>[number]) => number, { replay }: DrivesAnswer) =>
    Math.max(...librariesOf(replay).map(figure));
  return [
    { title: 'Rank', lesser: 3, cell: ({ rank }) => String(rank) },
    { title: 'Hierarchy', text: true, cell: ({ hierarchy = '' }) => hierarchy },
    { title: 'Policy', text: true, cell: policyLabel },
    { title: 'First tier', cell: ({ replay, fixedDisk }) => formatDisk(unit, replay.capacity, fixedDisk) },
    { title: 'Drives', cell: ({ drives }) => String(drives) },
    ...rangeColumn(answers, 'drives', formatNumber),
    { title: 'Miss ratio', lesser: 1, cell: ({ replay }) => formatRatio(replay.missRatio) },
    { title: 'Mean access', cell: ({ accessTime = 0 }) => formatWait(accessTime) },
    { title: tailTitle(answers[0].target), cell: ({ tailAccessTime = 0 }) => formatWait(tailAccessTime) },
    { title: 'Busy', cell: (row) => formatShare(most(({ utilisation }) => utilisation, row)) },
    { title: 'Recall p95', lesser: 2, cell: (row) => formatWait(most(({ recallTime }) => recallTime.p95, row)) },
    { title: 'Longest queue', lesser: 3, cell: (row) => formatNumber(most(({ longestQueue }) => longestQueue, row)) },
  ];
}

/** The waits with fewer and more drives, and the drives behind other disks. */
export function settingSections(answer: DrivesAnswer): Content[] {
  const unit = sizeUnitOf(answer.replay);
  const { nearbyDrives = [], diskTrade = [], replay, target } = answer;
  const tried = (format: (setting: DriveSetting) => string) => (setting: DriveSetting) =>
    setting.drives === null ? '-' : format(setting);
  const drives: Column<DriveSetting> = { title: 'Drives', cell: ({ drives }) => String(drives ?? 'none will do') };
  const waits: Column<DriveSetting>[] = [
    { title: 'Mean access', cell: tried(({ accessTime }) => formatWait(accessTime)) },
    { title: tailTitle(target), cell: tried(({ tailAccessTime }) => formatWait(tailAccessTime)) },
    { title: 'Busy', cell: tried(({ utilisation }) => formatShare(utilisation)) },
  ];
  const verdict: Column<DriveSetting> = { title: 'Target', text: true, cell: verdictOn };
  const trade: Column<DriveSetting>[] = [
    { title: 'First tier', cell: ({ capacity }) => unit.format(capacity) },
    { title: 'Miss ratio', cell: ({ missRatio }) => formatRatio(missRatio) },
    drives,
    ...waits,
    { title: 'A month, without drives', cell: ({ costPerMonth }) => formatMoney(costPerMonth, replay.currency) },
  ];
  const wait = target.tailAccessTime ?? target.accessTime;
  const limit = wait === undefined ? undefined : { y: wait, label: `Target: ${formatWait(wait)}` };
  const tradeChart = chart({
    title: 'Disk against drives',
    note: `The fewest drives that meet the target behind each disk. The plan has ${unit.format(replay.capacity)}.`,
    x: diskIn(unit),
    y: DRIVES,
    series: only(
      'curve',
      diskTrade.map(({ capacity, drives }) => ({ x: capacity, y: drives ?? Number.NaN })),
    ),
  });
  return [
    section(
      `Fewer and more drives: ${nameOf(answer)}`,
      grid(
        waitsChart(nearbyDrives, target.percentile ?? DEFAULT_PERCENTILE, limit),
        table(nearbyDrives, [drives, ...waits, verdict]),
      ),
    ),
    section(`Disk against drives: ${nameOf(answer)}`, grid(tradeChart, table(diskTrade, trade))),
  ];
}

function drivesNotes(answer: DrivesAnswer): string[] {
  const unit = sizeUnitOf(answer.replay);
  const { reason, replay, range, target, fixedDisk } = answer;
  const name = `${nameOf(answer)}${fixedDisk ? ` on ${unit.format(replay.capacity)}` : ''}`;
  if (reason !== null) {
    const luck =
      range?.drives &&
      ` At best the real workload meets it, with ${formatInterval(range.drives, formatNumber)} drives.`;
    return [`No number of drives meets the target for ${name}. ${reason}${luck ?? ''}`];
  }
  const { percentile = DEFAULT_PERCENTILE, tailAccessTime } = target;
  const waiting = librariesOf(replay).reduce((all, { recalls, sharedRecalls }) => all + recalls + sharedRecalls, 0);
  const share = waiting / replay.references;
  const work = libraryRows(replay).flatMap((row) => workInWords({ ...row, tier: `${row.tier} in ${name}` }));
  if (tailAccessTime === undefined || share === 0 || share > 1 - percentile / 100) return work;
  return [
    ...work,
    `For ${name}, only ${formatShare(share)} of references wait for tape, so ${tailTitle(target)} does not see them. ` +
      `The slowest takes ${formatWait(replay.accessTime.max)}. A higher --percentile plans for them.`,
  ];
}

/** Disks that the user listed are their own comparison, so their answers go without `settingSections`. */
export function isDetailed({ diskTrade = [] }: PlanResult, answers: readonly PlanResult[]): boolean {
  return answers.length === 1 || diskTrade.length > 0;
}

/** The answers to one target for which drives were searched. */
export function drivesSections(results: readonly PlanResult[]): Content[] {
  const unit = sizeUnitOf(results[0].replay);
  const answers = results.filter(hasTiers);
  const met = answers.filter((answer) => answer.met);
  return [
    section(`Fewest drives for ${describeTarget(results[0].target, unit)}`, [
      met.length > 0 && table(met, driveColumns(met)),
      answers.flatMap(drivesNotes),
    ]),
    ...answers.filter((answer) => isDetailed(answer, answers)).flatMap(settingSections),
  ];
}
