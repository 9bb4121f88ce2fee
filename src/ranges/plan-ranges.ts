import type { Annotate, Answer, PlanResult } from '../plan/plan-result.js';
import { searchLike } from '../plan/planner.js';
import type { Trial } from '../plan/search/attempts.js';
import { type Figure, figuresOf, limitsOf, type PlanTarget, type Replayed } from '../plan/target.js';
import type { PlanField, Range } from '../support/range.js';
import { sideBySide } from '../support/side-by-side.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { type FigureKind, type Figures, marginOf, rangeOf } from './figure-range.js';
import { intervalOf, logScale, oddsScale } from './interval.js';
import { mapOutcomes, type Variants } from './outcomes.js';
import type { Errors } from './sampling-error.js';

const KINDS: Record<Figure, FigureKind> = {
  missRatio: 'missRatio',
  byteMissRatio: 'byteMissRatio',
  traffic: 'bytes',
  totalTraffic: 'bytes',
  accessTime: 'wait',
  tailAccessTime: 'stock',
};

/** The searches for a range are only about this fine, so samples that differ by less would seem to agree exactly. */
const LEAST_MARGIN_OF_SAMPLE = 0.015;

/** How one answer fares on another trace: as it stands, and with the setting that the target needs there. */
interface Outcome {
  asAnswered: Replayed;
  needed: Trial | undefined;
}

/** What gives a plan's answers their ranges, if there are variants to try them on. */
export function planRanges(variants: Variants | undefined): Annotate | undefined {
  if (!variants) return undefined;
  return async (answers) => {
    const { errors } = variants;
    const asked = await variants.ask(
      (trace, side) =>
        withRecording(trace, (recording) =>
          sideBySide(answers, (answer) => tryOn(recording, answer, targetFor(answer.result, side, errors))),
        ),
      true,
    );
    return answers.map((answer, at): PlanResult => {
      const pick = <Value>(read: (outcome: Outcome) => Value) => mapOutcomes(asked, (all) => read(all[at]));
      const { result, searched } = answer;
      const { replay, met } = result;
      const range: Range<PlanField> = rangeOf(
        figuresFor(result),
        replay,
        pick(({ asAnswered }) => asAnswered),
        variants,
      );
      if (searched) {
        const coarseness = variants.usualWeight > 1 && searched.field === 'capacity' ? LEAST_MARGIN_OF_SAMPLE : 0;
        const needs = pick(({ needed }) => (needed ? searched.valueIn(needed.result, needed.setting) : Infinity));
        const [low, high] = intervalOf(
          met ? searched.valueIn(replay, searched.setting) : Infinity,
          needs,
          logScale(1),
          coarseness,
        );
        if (Number.isFinite(low)) range[searched.field] = [Math.round(low), high && Math.round(high)];
      }
      return { ...result, range };
    });
  };
}

/** A disk that was searched for has a range of its own, which replaces this one. */
function figuresFor({ fixedDisk, target }: PlanResult): Figures<PlanField> {
  const names = Object.keys(KINDS) as Figure[];
  return {
    ...(!fixedDisk && { capacity: ['stock', ({ capacity }) => capacity] }),
    ...Object.fromEntries(
      names.map((name) => [name, [KINDS[name], (replay: Replayed) => figuresOf(replay, target.percentile)[name]]]),
    ),
    costPerMonth: ['cost', (replay) => ('cost' in replay ? replay.costPerMonth : undefined)],
  };
}

async function tryOn(trace: Trace, answer: Answer, target: PlanTarget): Promise<Outcome> {
  const { searched } = answer;
  const setting = searched?.setting ?? 0;
  const search = searchLike(answer, trace);
  return { asAnswered: await search.attempts.at(setting), needed: searched && (await search.find(target, setting)) };
}

/** In the worst case the real figures are higher than the profile's, which is as if the limits were lower. */
export function targetFor(
  { target, replay }: Pick<PlanResult, 'target' | 'replay'>,
  side: number,
  errors: Errors,
): PlanTarget {
  const limits = limitsOf(target).map(([name, limit]) => {
    const kind = KINDS[name];
    const shift =
      -side *
      errors.besideScenario *
      marginOf(kind, name === 'missRatio' ? { ...replay, missRatio: limit } : replay, errors);
    if (shift === 0) return [name, limit];
    const scale = kind.endsWith('Ratio') ? oddsScale(replay.references) : logScale(0);
    return [name, scale.from(scale.to(limit) + shift)];
  });
  return { ...target, ...Object.fromEntries(limits) };
}
