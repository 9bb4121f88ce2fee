import type { PlanResult } from '../../plan/plan-result.js';
import { DEFAULT_PERCENTILE, describeTarget } from '../../plan/target.js';
import { formatSize } from '../../support/units.js';
import { tierCharts } from '../hierarchy/cost-charts.js';
import { DRIVES, waitsChart } from '../hierarchy/drive-charts.js';
import { librarySection } from '../hierarchy/sections.js';
import { planColumns, switchingNotes, unmetNotes } from '../plan/answer.js';
import { type DrivesAnswer, driveColumns, drivesNotes, settingColumns } from '../plan/drives.js';
import { choiceAmong } from '../plan/figures.js';
import { formatWait } from '../text/format-wait.js';
import { headroomInWords } from '../text/headroom-words.js';
import { archiveNotes } from '../text/restore-words.js';
import { chart } from './chart.js';
import { grid, type Markup, paragraph, section } from './markup.js';
import { rulesTables } from './rules-section.js';
import { table } from './table.js';

const hasTiers = (result: PlanResult): result is DrivesAnswer => 'tiers' in result.replay;

/** The answers to one target side by side, and then the one to choose in detail. */
export function targetSections(answers: readonly PlanResult[]): (Markup | undefined)[] {
  const target = describeTarget(answers[0].target);
  const isOfDrives = answers[0].drives !== undefined;
  const met = answers.filter((answer) => answer.met);
  const tiered = answers.filter(hasTiers);
  const notes = isOfDrives ? tiered.flatMap(drivesNotes) : [...unmetNotes(answers), ...headroomInWords(answers)];
  const ranking = isOfDrives ? table(met.filter(hasTiers), driveColumns(tiered)) : table(met, planColumns(answers));
  const choice = choiceAmong(answers) ?? answers[0];
  const compared = section(
    target ? `For ${target}` : 'The cheapest settings',
    ranking,
    ...notes.map((note) => paragraph(note)),
  );
  if (!hasTiers(choice)) return [compared];
  const { replay } = choice;
  return [
    rulesSection(choice),
    compared,
    drivesSection(choice),
    section(choice.met ? 'Cost by tier' : 'Cost by tier, at the setting that came nearest', tierCharts(replay)),
    librarySection([replay]),
  ];
}

function rulesSection(choice: DrivesAnswer): Markup | undefined {
  const { replay, thresholds, met, rules, target } = choice;
  if (!met || !thresholds) return undefined;
  const notes = [
    'Only the times at which files move were searched. Filters by name or size, and any deletion, stay as given.',
    ...archiveNotes(thresholds),
    rules ? '--rules-out FILE writes the whole of the rules as the provider takes them.' : '',
  ];
  return section(
    ['The rules to set', describeTarget(target)].filter(Boolean).join(' for '),
    paragraph(thresholds.every(({ seconds }) => seconds === null) ? 'Move no file to a colder tier.' : ''),
    rulesTables(thresholds, replay),
    ...switchingNotes(choice).map((note) => paragraph(note)),
    paragraph(notes.join(' '), 'note'),
  );
}

function drivesSection(answer: DrivesAnswer): Markup | undefined {
  const { nearbyDrives = [], diskTrade = [], target, replay } = answer;
  const wait = target.tailAccessTime ?? target.accessTime;
  const limit = wait === undefined ? undefined : { y: wait, label: `Target: ${formatWait(wait)}` };
  const trade = chart({
    title: 'Disk against drives',
    note: `The fewest drives that meet the target behind each disk. The plan has ${formatSize(replay.capacity)}.`,
    x: { label: 'Disk', field: 'capacity', unit: 'bytes' },
    y: DRIVES,
    series: [
      {
        name: '',
        look: 0,
        style: 'curve',
        points: diskTrade.map(({ capacity, drives }) => ({ x: capacity, y: drives ?? Number.NaN })),
      },
    ],
  });
  const columns = settingColumns(answer);
  return section(
    'Drives',
    grid(waitsChart(nearbyDrives, target.percentile ?? DEFAULT_PERCENTILE, limit), trade),
    grid(table(nearbyDrives, columns.nearby), table(diskTrade, columns.trade)),
  );
}
