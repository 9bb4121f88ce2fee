import type { Replayed } from '../plan/target.js';
import { ratio } from '../support/arrays.js';
import type { Interval, Range } from '../support/range.js';
import { intervalOf, logScale, oddsScale } from './interval.js';
import { allOutcomes, mapOutcomes, type Outcomes, type Variants } from './outcomes.js';
import type { Errors } from './sampling-error.js';

/** How a figure follows what a fit cannot know: the miss ratio, the references, and the bytes that they ask for. */
export type FigureKind = 'missRatio' | 'byteMissRatio' | 'misses' | 'bytes' | 'wait' | 'cost' | 'stock' | 'saving';

/** The figures of one kind of result: each one's kind, and how to read it from a replay that has it. */
export type Figures<Field extends string> = { [F in Field]?: Reading };
type Reading = [kind: FigureKind, read: (replay: Replayed) => number | undefined];

/** Growth adds to a saving and reads take from it, so the scenarios cancel. It gets this share of the recalls' margin. */
const SAVING_ERROR = 0.2;

/** How far a figure may be off nine times in ten, on its scale, because a fit saw only a sample or reads are assumed. */
export function marginOf(kind: FigureKind, replay: Replayed, errors: Errors): number {
  const { missRatio } = replay;
  const { recalls, references } = errors.assumed;
  const odds = errors.missRatio(missRatio);
  const misses = odds * (1 - missRatio);
  const sizes = Math.sqrt(Math.max(0, errors.bytesReferenced ** 2 - errors.references ** 2));
  const bytes = Math.hypot(misses, errors.bytesReferenced, recalls);
  switch (kind) {
    case 'missRatio':
      return Math.hypot(odds, recalls, references);
    case 'byteMissRatio':
      return Math.hypot(odds, sizes, recalls, references);
    case 'misses':
      return Math.hypot(misses, errors.references, recalls);
    case 'bytes':
      return bytes;
    case 'wait':
      return Math.hypot(misses, Math.hypot(recalls, references) * (1 - missRatio));
    case 'cost':
      return 'cost' in replay ? costMargin(1 - storageShare(replay), bytes, recalls) : 0;
    case 'stock':
      return 0;
    case 'saving':
      return SAVING_ERROR * recalls;
  }
}

function storageShare(replay: Replayed): number {
  return 'cost' in replay ? ratio(replay.cost.storage, replay.cost.total) : 0;
}

/** Only the share of a bill that follows the reads is uncertain. Assumed reads may multiply even a small share. */
function costMargin(share: number, bytes: number, recalls: number): number {
  return recalls > 0 ? Math.log1p(share * Math.expm1(bytes)) : bytes * share;
}

/** One time in ten a sample holds none of this many files' worth of misses, however alike its halves are. */
const UNSEEN_FILES = Math.log(10);

/** The range of each figure that the replay has. */
export function rangeOf<Field extends string>(
  figures: Figures<Field>,
  replay: Replayed,
  others: Outcomes<Replayed>,
  { errors, usualWeight }: Pick<Variants, 'errors' | 'usualWeight'>,
): Range<Field> {
  const readings = Object.entries(figures) as [Field, Reading][];
  const intervals = readings.flatMap(([name, [kind, read]]): [Field, Interval][] => {
    const value = read(replay);
    if (value === undefined || Number.isNaN(value)) return [];
    const valueIn = (other: Replayed) => read(other) ?? value;
    const outcomes = mapOutcomes(others, valueIn);
    const largest = Math.max(value, ...allOutcomes(outcomes));
    // An amount is about as coarse as one miss's part in it.
    const least = Math.max(
      largest / Math.max(2, ...[replay, ...others.seeds].map(({ misses }) => 2 * misses)),
      Number.MIN_VALUE,
    );
    const scale = kind.endsWith('Ratio') ? oddsScale(replay.references) : logScale(least);
    const [low, high] = intervalOf(value, outcomes, scale, marginOf(kind, replay, errors));
    const perMiss = { misses: 1, missRatio: ratio(1, replay.references) }[kind as string] ?? 0;
    const unseen = Math.min(UNSEEN_FILES * (usualWeight - 1), replay.references - replay.misses) * perMiss;
    // However few the reads turn out to be, the data must still be stored.
    const stored = (other: Replayed) => valueIn(other) * storageShare(other);
    const isFloored = kind === 'cost' && errors.assumed.recalls > 0;
    const [floor] = isFloored ? intervalOf(stored(replay), mapOutcomes(others, stored), scale) : [0];
    // No more can be saved than there is.
    const data = Math.max(...[replay, ...allOutcomes(others)].map((other) => other.capacity + valueIn(other)));
    if (kind === 'saving') return [[name, [low, Math.min(high ?? data, data)]]];
    return [[name, [Math.max(low, floor), high === null ? null : Math.max(high, value + unseen)]]];
  });
  return Object.fromEntries(intervals) as Range<Field>;
}
