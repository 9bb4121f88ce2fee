import { figuresOf } from '../plan/target.js';
import type { RateErrors } from '../ranges/ensemble.js';
import { mapAnswers } from '../ranges/ensemble.js';
import { meanSizeADay, rangeOf, shareOfOne } from '../ranges/figure-range.js';
import { intervalOf, logScale } from '../ranges/interval.js';
import { atOtherRates } from '../ranges/rate-errors.js';
import { ratio } from '../support/arrays.js';
import type { Interval, Range, YearField } from '../support/range.js';
import type { SizedYear } from './follow-years.js';

const AMOUNTS = ['files', 'bytes', 'capacity', 'cost'] as const;
const COUNTS = ['drives', 'cartridges'] as const;

/** The ranges of one kind of storage's years. */
export function rangesOf(years: readonly SizedYear[], ratesIn: (year: number) => RateErrors): Range<YearField>[] {
  return neverNarrowing(
    years,
    years.map((year, at) => yearRange(year, ratesIn(at + 1))),
  );
}

function yearRange({ estimate, others }: SizedYear, rates: RateErrors): Range<YearField> {
  const { replay, setting } = estimate;
  const range: Range<YearField> = {};
  for (const field of [...AMOUNTS, ...COUNTS]) {
    if (estimate[field] === undefined) continue;
    const value = estimate[field] ?? Infinity;
    const answers = mapAnswers(others, (outcome) => outcome[field] ?? Infinity);
    if (field === 'cost' && replay) answers.ends.push(atOtherRates('cost', value, replay, rates));
    const [low, high] = intervalOf(value, answers, logScale(field === 'cost' ? Number.MIN_VALUE : 1));
    if (Number.isFinite(low) && high !== 0)
      range[field] = COUNTS.some((count) => count === field)
        ? [Math.max(field === 'drives' ? 1 : 0, Math.round(low)), high && Math.round(high)]
        : [low, high];
  }
  // A disk that was searched for has the target's own figures.
  if (!replay || setting !== undefined || estimate.capacity === null) return range;
  const use = rangeOf(
    {
      missRatio: ['missRatio', ({ missRatio }) => missRatio, shareOfOne],
      recalls: ['misses', ({ misses, days }) => ratio(misses, days), ({ days }) => ratio(1, days)],
      traffic: ['bytes', (other) => figuresOf(other).traffic, meanSizeADay],
    },
    replay,
    mapAnswers(others, (outcome) => outcome.replay ?? replay),
    { rates, usualWeight: 1 },
  );
  return { ...range, ...use };
}

/** A few seeds can agree by luck, but no year is known better than the one before it. */
export function neverNarrowing(
  years: readonly Pick<SizedYear, 'estimate'>[],
  ranges: Range<YearField>[],
): Range<YearField>[] {
  for (const field of [...AMOUNTS, ...COUNTS]) {
    let [down, up] = [1, 1];
    for (const [at, range] of ranges.entries()) {
      const [value, interval] = [years[at].estimate[field], range[field]];
      if (!value || !interval) continue;
      const [low, high] = interval;
      down = Math.min(down, low / value);
      up = high === null ? up : Math.max(up, high / value);
      // An end that is not widened stays as it is, since value * (high / value) may round up to one more.
      const ends: Interval = [
        down < low / value ? value * down : low,
        high !== null && up > high / value ? value * up : high,
      ];
      range[field] =
        field === 'cost' ? ends : [Math.max(Math.min(1, low), Math.floor(ends[0])), ends[1] && Math.ceil(ends[1])];
    }
  }
  return ranges;
}
