import { curvesAround } from '../../plan/curves-around.js';
import type { PlanOptions } from '../../plan/plan.js';
import type { PlanResult } from '../../plan/plan-result.js';
import type { ReplayResult } from '../../replay/replay.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatDuration } from '../../support/units.js';
import type { Trace } from '../../trace/trace.js';
import { counted } from '../analyze/words.js';
import { asShown } from '../hide-names.js';
import { endsOf } from '../html/chart.js';
import { decisionBlock, NO_PRICES } from '../html/decision.js';
import { paragraph, section } from '../html/markup.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { targetSections } from '../html/plan-sections.js';
import { type MarkedPoint, policyCharts } from '../policies/charts.js';
import { curvesInWords, MISS_WORDS } from '../policies/section.js';
import { realizable } from '../words.js';
import { byTarget } from './answer.js';
import { choiceAmong, planFigures } from './figures.js';
import { planAnswer } from './headline.js';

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
  const targets = byTarget(results);
  const body = [
    decisionBlock({
      answer: planAnswer(results),
      passed: choices.length === 0 ? false : undefined,
      figures: planFigures(targets),
      exact: results[0].exact,
      notes: results[0].hierarchy || choices.length === 0 ? [] : [NO_PRICES],
      cautions,
    }),
    curveSection(shown.around, shown.chosen, options),
    ...targets.flatMap(targetSections),
  ];
  await writePage({ title: `Plan for ${titleOf(shown.trace)}`, subtitle: extentOf(results[0]), body }, path, page);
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
    paragraph(`${MISS_WORDS} ${curvesInWords(around, options)}`, 'note'),
  );
}
