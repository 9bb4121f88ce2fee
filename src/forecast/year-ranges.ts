import { figuresOf } from '../plan/target.js';
import { marginOf, rangeOf } from '../ranges/figure-range.js';
import { intervalOf, logScale } from '../ranges/interval.js';
import { mapOutcomes, type Outcomes } from '../ranges/outcomes.js';
import { targetFor } from '../ranges/plan-ranges.js';
import type { Errors } from '../ranges/sampling-error.js';
import type { Interval, Range, YearField } from '../support/range.js';
import type { Stock } from './live-files.js';
import type { Perturbation, Sizing } from './sizing.js';

/** One year's figures in one projection. */
export type YearOutcome = Sizing & Stock;

const AMOUNTS = ['files', 'bytes', 'capacity', 'cost'] as const;

/** What the best or the worst case, or another seed, adds to its own trace, for a year whose estimate is `sizing`. */
export function perturbationOf({ replay }: Sizing, side: number, errors: Errors): Perturbation | undefined {
  if (!replay) return undefined;
  return {
    target: (target) => targetFor({ target, replay }, side, errors),
    recalls: Math.exp(side * errors.besideScenario * marginOf('misses', replay, errors)),
  };
}

/** `wander` is a further margin of every amount, in its logarithm. */
export function yearRange(
  own: YearOutcome,
  others: Outcomes<YearOutcome>,
  errors: Errors,
  wander: number,
): Range<YearField> {
  const pick = <Value>(read: (outcome: YearOutcome) => Value) => mapOutcomes(others, read);
  const { replay, setting } = own;
  const range: Range<YearField> = {};
  for (const field of [...AMOUNTS, 'drives'] as const) {
    if (own[field] === undefined) continue;
    const valueIn = (outcome: YearOutcome) => outcome[field] ?? Infinity;
    const margin = Math.hypot(wander, field === 'cost' && replay ? marginOf('cost', replay, errors) : 0);
    const [low, high] = intervalOf(
      valueIn(own),
      pick(valueIn),
      logScale(field === 'cost' ? Number.MIN_VALUE : 1),
      margin,
    );
    if (Number.isFinite(low))
      range[field] = field === 'drives' ? [Math.max(1, Math.round(low)), high && Math.round(high)] : [low, high];
  }
  // A disk that was searched for has the target's own figures.
  if (!replay || setting !== undefined || own.capacity === null) return range;
  const replays = pick((outcome) => outcome.replay ?? replay);
  const use = rangeOf(
    { missRatio: ['missRatio', ({ missRatio }) => missRatio], traffic: ['bytes', (other) => figuresOf(other).traffic] },
    replay,
    replays,
    { errors, usualWeight: 1 },
  );
  return { ...range, ...use };
}

/** A few seeds can agree by luck, but no year is known better than the one before it. */
export function widening(years: readonly YearOutcome[], ranges: readonly Range<YearField>[]): Range<YearField>[] {
  const widened = ranges.map((range) => ({ ...range }));
  for (const field of AMOUNTS) {
    let [down, up] = [1, 1];
    for (const [at, range] of widened.entries()) {
      const [value, interval] = [years[at][field], range[field]];
      if (!value || !interval) continue;
      const [low, high] = interval;
      down = Math.min(down, low / value);
      up = high === null ? up : Math.max(up, high / value);
      const ends: Interval = [value * down, high === null ? null : value * up];
      range[field] = field === 'cost' ? ends : [Math.floor(ends[0]), ends[1] && Math.ceil(ends[1])];
    }
  }
  return widened;
}
