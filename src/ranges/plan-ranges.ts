import type { Annotate, Answer, PlanResult } from '../plan/plan-result.js';
import { searchLike } from '../plan/planner.js';
import type { Trial } from '../plan/search/attempts.js';
import { ROUGHLY, type Search } from '../plan/search/search.js';
import { type Figure, figuresOf, type PlanTarget, type Replayed } from '../plan/target.js';
import type { Interval, PlanField, Range } from '../support/range.js';
import { sideBySide } from '../support/side-by-side.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { type Ensemble, mapAnswers } from './ensemble.js';
import { type Figures, meanSizeADay, rangeOf, shareOfOne } from './figure-range.js';
import { intervalOf, logScale, movedTo } from './interval.js';
import { TARGET_KINDS, targetAt } from './rate-errors.js';

const PER_MISS: Partial<Record<Figure, typeof shareOfOne>> = {
  missRatio: shareOfOne,
  byteMissRatio: shareOfOne,
  traffic: meanSizeADay,
  totalTraffic: meanSizeADay,
};

/** How one answer fares on another trace: as it stands, and with the setting that the target needs there. */
interface Outcome {
  asAnswered: Replayed;
  needed: Trial | undefined;
}

/** What gives a plan's answers their ranges, if there is an ensemble to try them on. */
export function planRanges(ensemble: Ensemble | undefined): Annotate | undefined {
  if (!ensemble) return undefined;
  return async (answers, recorded) => {
    const asked = await ensemble.ask(
      (trace, side) =>
        withRecording(trace, (recording) => {
          const searchFor = searchesOn(recording);
          return sideBySide(answers, (answer) => {
            const { target, replay } = answer.result;
            return tryOn(searchFor(answer), answer, targetAt(target, replay, ensemble.rates, side));
          });
        }),
      { takesRates: answers.some(({ searched }) => searched), recorded },
    );
    return answers.map((answer, at): PlanResult => {
      const pick = <Value>(read: (outcome: Outcome) => Value) => mapAnswers(asked, (all) => read(all[at]));
      const { result, searched } = answer;
      const { replay, met } = result;
      const range: Range<PlanField> = rangeOf(
        figuresFor(result),
        replay,
        pick(({ asAnswered }) => asAnswered),
        ensemble,
      );
      if (searched) {
        const value = met ? searched.valueIn(replay, searched.setting) : Infinity;
        const needs = pick(({ needed }) => (needed ? searched.valueIn(needed.result, needed.setting) : Infinity));
        const interval = intervalOf(value, movedTo(value, needs, logScale(1)), logScale(1));
        const [low, high] = searched.field === 'capacity' ? withSearchError(interval, value) : interval;
        if (Number.isFinite(low) && high !== 0) range[searched.field] = [Math.round(low), high && Math.round(high)];
      }
      return { ...result, range };
    });
  };
}

/** The searches for a range are only so fine, and the less so the further they go. They err upward. */
function withSearchError([low, high]: Interval, value: number): Interval {
  const { precision, shareOfWay } = ROUGHLY;
  const way = Number.isFinite(value / low) ? Math.log(value / low) : 0;
  return [low / (1 + Math.max(precision, shareOfWay * way)), high && high * (1 + precision)];
}

/** A disk that was searched for has a range of its own, which replaces this one. */
function figuresFor({ fixedDisk, target }: PlanResult): Figures<PlanField> {
  const names = Object.keys(TARGET_KINDS) as Figure[];
  return {
    ...(!fixedDisk && { capacity: ['stock', ({ capacity }) => capacity] }),
    ...Object.fromEntries(
      names.map((name) => [
        name,
        [TARGET_KINDS[name], (replay: Replayed) => figuresOf(replay, target.percentile)[name], PER_MISS[name]],
      ]),
    ),
    costPerMonth: ['cost', (replay) => ('cost' in replay ? replay.costPerMonth : undefined)],
  };
}

/** The answers of one policy share a search, and so their passes over the trace. */
function searchesOn(trace: Trace): (answer: Answer) => Search {
  const searches = new Map<unknown, Search>();
  return (answer) => {
    const key = answer.replayEach ?? answer;
    const search = searches.get(key) ?? searchLike(answer, trace);
    searches.set(key, search);
    return search;
  };
}

async function tryOn(search: Search, { searched }: Answer, target: PlanTarget): Promise<Outcome> {
  const setting = searched?.setting ?? 0;
  return { asAnswered: await search.attempts.at(setting), needed: searched && (await search.find(target, setting)) };
}
