import type { Replayed } from '../plan/target.js';
import { ratio } from '../support/arrays.js';
import type { Interval, Range } from '../support/range.js';
import { type Answers, allAnswers, type Ensemble, mapAnswers } from './ensemble.js';
import { intervalOf, logScale, movedTo, oddsScale } from './interval.js';
import { atOtherRates, type FigureKind } from './rate-errors.js';

/** The figures of one kind of result: each one's kind, how to read it from a replay that has it, and what one more miss adds to it. */
export type Figures<Field extends string> = { [F in Field]?: Reading };
type Reading = [kind: FigureKind, read: Read<number | undefined>, perMiss?: Read<number>];
type Read<Value> = (replay: Replayed) => Value;

/** One time in ten a trace or a sample has none of this many files' worth of misses. */
const UNSEEN_FILES = Math.log(10);

export const shareOfOne: Read<number> = ({ references }) => ratio(1, references);
export const meanSize: Read<number> = ({ bytesReferenced, references }) => ratio(bytesReferenced, references);
export const meanSizeADay: Read<number> = (replay) => ratio(meanSize(replay), replay.days);

const storageAMonth: Read<number> = (replay) =>
  'cost' in replay ? replay.costPerMonth * ratio(replay.cost.storage, replay.cost.total) : 0;

/** Where a few reads swing a bill widely, its scale would otherwise let it fall below what storing the data costs. */
function leastForStorage(replay: Replayed, others: Answers<Replayed>): number {
  return intervalOf(storageAMonth(replay), mapAnswers(others, storageAMonth), logScale(Number.MIN_VALUE))[0];
}

/** The range of each figure that the replay has. One that nothing could raise above 0 has none. */
export function rangeOf<Field extends string>(
  figures: Figures<Field>,
  replay: Replayed,
  others: Answers<Replayed>,
  { rates, usualWeight }: Pick<Ensemble, 'rates' | 'usualWeight'>,
): Range<Field> {
  const readings = Object.entries(figures) as [Field, Reading][];
  const intervals = readings.flatMap(([name, [kind, read, perMiss]]): [Field, Interval][] => {
    const value = read(replay);
    if (value === undefined || Number.isNaN(value)) return [];
    const answers = mapAnswers(others, (other) => read(other) ?? value);
    const otherRates = atOtherRates(kind, value, replay, rates);
    const largest = Math.max(value, ...allAnswers(answers), ...otherRates);
    // An amount is about as coarse as one miss's part in it.
    const least = Math.max(
      largest / Math.max(2, ...[replay, ...others.seeds].map(({ misses }) => 2 * misses)),
      Number.MIN_VALUE,
    );
    const scale = kind.endsWith('Ratio') ? oddsScale(replay.references) : logScale(least);
    const moved = movedTo(value, answers, scale);
    const [low, high] = intervalOf(value, { ...moved, ends: [...moved.ends, otherRates] }, scale);
    const unseenMisses = UNSEEN_FILES * (usualWeight - (value === 0 ? 0 : 1));
    const unseen = Math.min(unseenMisses, replay.references - replay.misses) * (perMiss?.(replay) ?? 0);
    const most = high === null ? null : Math.max(high, value + unseen);
    const floor = kind === 'cost' ? Math.min(value, leastForStorage(replay, others)) : 0;
    return most === 0 ? [] : [[name, [Math.max(low, floor), most]]];
  });
  return Object.fromEntries(intervals) as Range<Field>;
}
