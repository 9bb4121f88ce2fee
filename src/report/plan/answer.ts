import type { Threshold } from '../../plan/cheapest.js';
import type { PlanResult } from '../../plan/plan-result.js';
import { describeTarget, type Figure } from '../../plan/target.js';
import { groupedBy, groupsOf } from '../../support/arrays.js';
import { BYTES, sizeUnitOf } from '../../support/size-unit.js';
import { SECONDS_PER_HOUR } from '../../support/time.js';
import { formatShare } from '../../support/units.js';
import { type Column, type Content, note, type Printable, section, table } from '../answer.js';
import { prefixed, withRangeColumns } from '../csv.js';
import { archiveNotes, describeThreshold } from '../hierarchy/rules.js';
import { changesBill, switchingCells, switchingDetails } from '../hierarchy/switching.js';
import { formatInterval, rangeColumn, rangeNote } from '../ranges.js';
import { formatDisk, formatMoney, formatRatio, formatWait, listed, mostSaved, orDash, policyLabel } from '../words.js';
import { drivesSections, nameOf, tailTitle } from './drives.js';
import { choiceAmong, planFigures } from './figures.js';
import { byTarget, planHeadline } from './headline.js';
import { minimumSizeSections } from './minimum-size.js';

function columnsOf(results: readonly PlanResult[]): (Column<PlanResult> | false)[] {
  const unit = sizeUnitOf(results[0].replay);
  const hasHierarchy = results.some(({ hierarchy }) => hierarchy !== undefined);
  const hasThresholds = results.some(({ thresholds }) => thresholds);
  const unlessLimited = (figure: Figure, lesser: 1 | 2 | 3) =>
    results[0].target[figure] === undefined ? lesser : undefined;
  const money = (amount: number | undefined, { replay }: PlanResult) =>
    amount === undefined || !('currency' in replay) ? '-' : formatMoney(amount, replay.currency);
  return [
    { title: 'Rank', lesser: 3, cell: ({ rank }) => String(rank) },
    hasHierarchy && { title: 'Hierarchy', text: true, cell: ({ hierarchy = '' }) => hierarchy },
    { title: 'Policy', text: true, lesser: hasThresholds ? 3 : undefined, cell: policyLabel },
    {
      title: hasHierarchy ? 'First tier' : 'Disk',
      lesser: hasThresholds ? 1 : undefined,
      cell: (row) => formatDisk(unit, row.replay.capacity, row.fixedDisk),
    },
    ...rangeColumn(results, 'capacity', unit.format),
    !hasThresholds && unit === BYTES && { title: 'In bytes', lesser: 3, cell: ({ capacity }) => String(capacity) },
    {
      title: 'Miss ratio',
      lesser: hasHierarchy ? unlessLimited('missRatio', 1) : undefined,
      cell: ({ replay }) => formatRatio(replay.missRatio),
    },
    !hasHierarchy &&
      unit === BYTES && {
        title: 'Byte miss ratio',
        lesser: unlessLimited('byteMissRatio', 2),
        cell: ({ replay }) => orDash(replay.byteMissRatio, formatRatio),
      },
    {
      title: 'Recalled a day',
      lesser: unlessLimited('traffic', 1),
      cell: ({ traffic = 0 }) => orDash(traffic, unit.format),
    },
    !hasHierarchy && {
      title: 'With write-backs',
      lesser: unlessLimited('totalTraffic', 3),
      cell: ({ totalTraffic = 0 }) => orDash(totalTraffic, unit.format),
    },
    hasHierarchy && { title: 'Mean access', cell: ({ accessTime = 0 }) => formatWait(accessTime) },
    hasHierarchy && {
      title: tailTitle(results[0].target),
      lesser: unlessLimited('tailAccessTime', 2),
      cell: ({ tailAccessTime = 0 }) => formatWait(tailAccessTime),
    },
    hasHierarchy && { title: 'Cost a month', cell: (row) => money(row.costPerMonth, row) },
    ...rangeColumn(results, 'costPerMonth', formatMoney, hasThresholds ? undefined : 2),
    hasThresholds && { title: 'As given', cell: (row) => money(row.costPerMonthAsGiven, row) },
  ];
}

/** Those that fail alike share a note. */
function unmetNotes(results: readonly PlanResult[]): string[] {
  const unit = sizeUnitOf(results[0].replay);
  const why = ({ reason, range }: PlanResult) =>
    reason +
    (range?.capacity
      ? ` At best the real workload meets it, with ${formatInterval(range.capacity, unit.format)}.`
      : '');
  const unmet = results.filter(({ met }) => !met);
  return groupedBy(unmet, why).map(
    (alike) => `No setting of ${listed(alike.map(nameOf), 'or')} meets the target. ${why(alike[0])}`,
  );
}

function thresholdNotes(result: PlanResult): string[] {
  const { met, thresholds, rulesKept } = result;
  if (!met || !thresholds) return [];
  const name = nameOf(result);
  // A mean or a percentile can hide the few reads that need a restore.
  const slowest = 'accessTime' in result.replay ? result.replay.accessTime.max : 0;
  return [
    ...(rulesKept
      ? ruleNotes(thresholds, rulesKept, name)
      : [`Thresholds for ${name}: ${thresholds.map(describeThreshold).join(', ')}.`]),
    ...archiveNotes(thresholds),
    ...(slowest >= SECONDS_PER_HOUR ? [`The slowest read then takes ${formatWait(slowest)}.`] : []),
  ];
}

/** A line for each of a provider's rules that was searched, with only the classes that it uses. */
function ruleNotes(thresholds: readonly Threshold[], kept: readonly string[], name: string): string[] {
  const searched = thresholds.filter(({ fixed }) => !fixed);
  const lines = groupsOf(searched, ({ rule }) => rule).map(([rule, own]) => {
    const used = own.filter(({ seconds }) => seconds !== null);
    return `  ${rule}: ${used.map(describeThreshold).join(', ') || 'no transition'}`;
  });
  return [`Rules for ${name}:`, ...lines, ...kept.map((rule) => `  ${rule}: not searched`)];
}

/** `results` are the answers to one target, side by side. */
function targetSections(results: readonly PlanResult[]): Content[] {
  const unit = sizeUnitOf(results[0].replay);
  if (results[0].drives !== undefined) return drivesSections(results);
  if (results[0].sizeTrade) return minimumSizeSections(results);
  const goal = results.some(({ thresholds }) => thresholds) ? 'Cheapest setting' : 'Smallest disk';
  const heading = [goal, describeTarget(results[0].target, unit)].filter(Boolean).join(' for ');
  const ranking = table(
    results.filter(({ met }) => met),
    columnsOf(results),
  );
  const { replay, switching } = choiceAmong(results) ?? {};
  return [
    section(heading, [ranking, results.flatMap(thresholdNotes), unmetNotes(results), headroomInWords(results)]),
    replay &&
      'tiers' in replay &&
      changesBill(switching) &&
      section('The switch, month by month', switchingDetails({ ...replay, switching })),
  ].filter(Boolean);
}

function csvRow({
  target,
  thresholds = [],
  replay: _,
  rules: _rules,
  rulesKept: _kept,
  nearbyDrives: _nearby,
  diskTrade: _trade,
  sizeTrade: _sizes,
  bound,
  switching,
  ...answer
}: PlanResult): object {
  const seconds = Object.fromEntries(
    thresholds.map(({ rule, tier, seconds }) => [rule ? `${rule}.${tier}` : tier, seconds ?? 'never']),
  );
  return {
    ...prefixed('target', target),
    ...answer,
    ...prefixed('thresholds', seconds),
    ...switchingCells(switching),
    ...prefixed('bound', bound ?? {}),
  };
}

export function planAnswer(results: readonly PlanResult[]): Printable {
  return {
    json: { results },
    rows: results.map((result) => csvRow(withRangeColumns(result))),
    headline: planHeadline(results),
    figures: planFigures(byTarget(results)),
    passed: byTarget(results).some(choiceAmong) ? undefined : false,
    exact: results[0].exact,
    details() {
      const sections = byTarget(results).flatMap(targetSections);
      return sections.with(-1, [sections.at(-1), note(rangeNote(results))]);
    },
  };
}

/** What a better policy than the best realizable one could still save. `answers` are to one target, best first. */
function headroomInWords(answers: readonly PlanResult[]): string[] {
  const unit = sizeUnitOf(answers[0].replay);
  const best = answers.find(({ met, readsFuture, bound }) => met && !readsFuture && bound);
  if (!best?.bound) return [];
  const { policy, bound, replay } = best;
  const disk =
    bound.capacity === null
      ? []
      : [
          `No policy can reach this miss ratio with less than ${unit.format(bound.capacity)}, ` +
            `so a better one than ${policy} could save at most ${mostSaved(bound.capacity, replay.capacity)} of its disk.`,
        ];
  // A bound of less than one miss says nothing.
  if (bound.missRatio >= replay.missRatio || bound.missRatio * replay.references < 1) return disk;
  return [
    ...disk,
    `On ${unit.format(replay.capacity)}, none can have a miss ratio under ${formatShare(bound.missRatio)}, ` +
      `which would save ${mostSaved(bound.missRatio, replay.missRatio)} of the misses of ${policy}.`,
  ];
}
