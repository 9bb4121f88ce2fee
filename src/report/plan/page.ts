import { curvesAround } from '../../plan/curves-around.js';
import type { PlanOptions } from '../../plan/plan.js';
import type { PlanResult } from '../../plan/plan-result.js';
import { describeTarget } from '../../plan/target.js';
import type { ReplayResult } from '../../replay/replay.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatDuration } from '../../support/units.js';
import type { Trace } from '../../trace/trace.js';
import { type Content, note, section, type View } from '../answer.js';
import { endsOf } from '../chart.js';
import { asShown } from '../hide-names.js';
import { tierCharts } from '../hierarchy/cost-charts.js';
import { rulesTables } from '../hierarchy/rules.js';
import { librarySection } from '../hierarchy/sections.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { type MarkedPoint, policyCharts } from '../policies/charts.js';
import { curvesInWords, MISS_WORDS } from '../policies/section.js';
import { counted, NO_PRICES, realizable, sentences } from '../words.js';
import { planAnswer } from './answer.js';
import { hasTiers, isDetailed, settingSections } from './drives.js';
import { choiceAmong } from './figures.js';
import { byTarget } from './headline.js';

/** Writes a plan as an HTML page. For a plain disk it replays the trace again, on smaller and larger ones. */
export async function writePlanReport(
  given: readonly PlanResult[],
  { trace, options }: { trace: Trace; options: PlanOptions },
  path: string,
  page: PageOptions,
): Promise<void> {
  const choices = byTarget(given).flatMap((answers) => choiceAmong(answers) ?? []);
  // Where no target is met, the curve shows what can be had.
  const drawn = choices.length > 0 ? choices : realizable(given).slice(0, 1);
  const onPlainDisks = drawn.filter(({ fixedDisk, hierarchy }) => fixedDisk && hierarchy === undefined);
  const around = await curvesAround(trace, onPlainDisks, options);
  const shown = asShown({ trace: trace.name, results: given, chosen: onPlainDisks, around }, page);
  const { results, cautions } = shown;
  const answer = planAnswer(results);
  const targets = byTarget(results);
  const details = (view: View) => [
    curveSection(shown.around, shown.chosen, options),
    targets.map((answers) => rulesSection(choiceAmong(answers))),
    answer.details?.(view),
    targets.map(tierSections),
  ];
  const notes = results[0].hierarchy || choices.length === 0 ? [] : [NO_PRICES];
  const title = `Plan for ${titleOf(shown.trace)}`;
  await writePage({ ...answer, title, subtitle: extentOf(results[0]), notes, cautions, details }, path, page);
}

function extentOf({ exact, replay: { references, days } }: PlanResult): string {
  const extent = `${counted(references, 'reference')} over ${formatDuration(days * SECONDS_PER_DAY)}`;
  return `${extent}. Every answer was replayed${exact === false ? ' on a sample' : ''}.`;
}

function curveSection(around: readonly ReplayResult[], chosen: readonly PlanResult[], options: PlanOptions) {
  if (around.length === 0) return undefined;
  const marks = chosen
    .filter(({ met }) => met)
    .map(({ policy, replay, range }): MarkedPoint => {
      const point = { x: replay.capacity, y: replay.missRatio, ...endsOf(range?.missRatio) };
      return { policy, of: 'miss-ratio', as: 'the answer', ...point };
    });
  const curves = around.map((result) => ({ ...result, fixedDisk: true }));
  return section(
    'With less or more disk',
    policyCharts(curves, marks),
    note(sentences(MISS_WORDS, curvesInWords(around, options))),
  );
}

/** The one to choose of the answers to a target, in detail. */
function tierSections(answers: readonly PlanResult[]): Content {
  const choice = choiceAmong(answers) ?? answers[0];
  if (!hasTiers(choice)) return undefined;
  const { replay, met, target } = choice;
  const heading = met
    ? ['Cost by tier', describeTarget(target, sizeUnitOf(replay))]
    : ['Cost by tier, at the setting that came nearest'];
  return [
    !isDetailed(choice, answers) && settingSections(choice),
    section(heading.filter(Boolean).join(' for '), tierCharts(replay)),
    librarySection([replay]),
  ];
}

function rulesSection(choice: PlanResult | undefined): Content {
  if (!choice?.thresholds || !hasTiers(choice)) return undefined;
  const { replay, thresholds, rules, target } = choice;
  return section(
    ['The rules to set', describeTarget(target, sizeUnitOf(replay))].filter(Boolean).join(' for '),
    thresholds.every(({ seconds }) => seconds === null) && 'Move no file to a colder tier.',
    rulesTables(thresholds, replay),
    note(
      sentences(
        'Only the times at which files move were searched. Filters by name or size, and any deletion, stay as given.',
        rules && '--rules-out FILE writes the whole of the rules as the provider takes them.',
      ),
    ),
  );
}
