import type { Interval } from '../support/range.js';
import { mean, standardDeviation } from '../support/statistics.js';
import { studentsT } from '../support/students-t.js';
import { marginOfHalves } from '../trace/sampling/halves.js';
import { type Answers, allAnswers, mapAnswers } from './ensemble.js';

/** A range should hold nine times in ten. */
const CONFIDENCE = 0.9;

/** Errors add up on a scale that has no ends. */
export interface Scale {
  to(value: number): number;
  from(scaled: number): number;
}

/** For amounts. `least` is about the smallest that is not nothing. */
export function logScale(least: number): Scale {
  return { to: (value) => Math.log(value + least), from: (scaled) => Math.max(0, Math.exp(scaled) - least) };
}

/** For shares of `count` things. */
export function oddsScale(count: number): Scale {
  const half = 0.5 / Math.max(1, count);
  return {
    to: (value) => Math.log((Math.min(1, value) + half) / (1 - Math.min(1, value) + half)),
    from: (scaled) => Math.min(1, Math.max(0, (1 + 2 * half) / (1 + Math.exp(-scaled)) - half)),
  };
}

/** The answers, each as far from `value` as it was from their `base`. */
export function movedTo(value: number, { base = value, ...answers }: Answers<number>, scale: Scale): Answers<number> {
  const shift = scale.to(value) - scale.to(base);
  if (shift === 0 || !Number.isFinite(shift)) return answers;
  return mapAnswers(answers, (other) =>
    other === base ? value : Number.isFinite(other) ? scale.from(scale.to(other) + shift) : other,
  );
}

/**
 * The interval round `value` from independent errors, which add up as the sides of a right angle do: chance, and each
 * unknown. Infinity stands for an answer that a run did not find.
 */
export function intervalOf(value: number, answers: Answers<number>, scale: Scale): Interval {
  const { seeds, ends, halves = [] } = answers;
  const all = [value, ...allAnswers(answers)];
  if (!Number.isFinite(value)) return [Math.min(...all), null];
  // The way to the scale and back would leave a rounding error.
  if (all.every((other) => other === value)) return [value, value];
  const own = scale.to(value);
  const runs = [value, ...seeds].filter(Number.isFinite).map(scale.to);
  const centre = mean(runs);
  // Where one more seed would fall, which is wider than where their mean lies.
  const chance =
    runs.length < 2
      ? 0
      : studentsT(CONFIDENCE, runs.length - 1) * standardDeviation(runs) * Math.sqrt(1 + 1 / runs.length);
  const sampling = marginOfHalves(halves.filter(Number.isFinite).map((other) => scale.to(other) - own));
  const shifts = ends.map((pair) => pair.filter(Number.isFinite).map((other) => scale.to(other) - own));
  const down = Math.hypot(chance, sampling, ...shifts.map((pair) => Math.min(0, ...pair)));
  const up = Math.hypot(chance, sampling, ...shifts.map((pair) => Math.max(0, ...pair)));
  const low = Math.min(rounded(scale.from(centre - down), halves.length > 0 ? -1 : 0), ...all);
  const high = Math.max(rounded(scale.from(centre + up), halves.length > 0 ? 1 : 0), ...all);
  return [low, Number.isFinite(high) ? high : null];
}

/** More digits would only be noise. A sample's range can be narrower than the last, so that is rounded to its `side`. */
function rounded(value: number, side: number): number {
  const near = Number(value.toPrecision(4));
  if (!((near - value) * side < 0)) return near;
  return Number((near + side * 10 ** (Math.floor(Math.log10(value)) - 3)).toPrecision(4));
}
