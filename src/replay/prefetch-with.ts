import { type ChosenPredictor, choosePredictors } from '../prefetch/choose-predictors.js';
import { SuccessorModel } from '../prefetch/successor-model.js';
import { InputError, quoted } from '../support/errors.js';
import type { Prefetch, Prefetcher } from './engines/prefetching.js';

export interface PrefetchOptions {
  /** How many successors to follow from a missed file. 1 unless given. */
  depth?: number;
  /** A file succeeds the one that the same user referenced before it, whatever others did between. */
  perUser?: boolean;
}

const MOST_DEPTH = 1000;

/** The `prefetch` option of `replay` for a predictor, such as `last` or `first-stable:m=4`. */
export function prefetchWith(predictor: string, { depth = 1, perUser = false }: PrefetchOptions = {}): Prefetch {
  const [chosen, another] = choosePredictors(predictor);
  if (another) throw new InputError(`A replay prefetches with one predictor, but ${quoted(predictor)} names several.`);
  if (!Number.isInteger(depth) || depth < 1 || depth > MOST_DEPTH) {
    throw new InputError(`The prefetch depth is ${depth}; it must be a whole number from 1 to ${MOST_DEPTH}.`);
  }
  return { name: chosen.label, depth, needs: perUser ? 'user' : undefined, start: () => prefetcher(chosen, perUser) };
}

function prefetcher(chosen: ChosenPredictor, perUser: boolean): Prefetcher {
  const model = new SuccessorModel(chosen);
  const streams = new Map<number, number>();
  const streamOf = (user: number) => {
    if (!streams.has(user)) streams.set(user, streams.size);
    return streams.get(user);
  };
  return {
    observe: ({ file, user }, row) => model.observe(file[row], perUser ? streamOf(user[row]) : 0),
    forget: (file) => model.forget(file),
    successorOf: (file) => model.successorOf(file),
  };
}
