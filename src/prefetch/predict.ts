import { feed, requireColumn, type Trace } from '../trace/trace.js';
import { choosePredictors } from './choose-predictors.js';
import { PREDICTORS } from './predictors/index.js';
import { ReferenceSteps } from './reference-steps.js';
import { effectiveRate, type PredictionScore, Scorer } from './scorer.js';
import { swept } from './sweep.js';

export interface PredictOptions {
  /** Such as `first-stable:m=4`. All five unless given. */
  predictors?: readonly string[];
  /** Values of m to try for each predictor that takes one and is not given one. */
  sweep?: readonly number[];
  /** Learn and predict each user's references apart from the others'. */
  perUser?: boolean;
  /** Seconds at the start in which predictors learn without being scored. */
  warmup?: number;
}

export interface PredictionResult extends PredictionScore {
  /** As it was asked for; a sweep adds the m. */
  predictor: string;
  /** The predictor's name without its parameters, and all of those with their values. */
  name: string;
  parameters: Readonly<Record<string, number>>;
  /** With `perUser`: each user's score, in order of first reference. */
  users?: ({ user: string } & PredictionScore)[];
}

/** Scores successor predictors on a trace, all in one pass. */
export async function predict(trace: Trace, options: PredictOptions = {}): Promise<PredictionResult[]> {
  const { predictors = PREDICTORS.map(({ name }) => name), sweep, perUser = false, warmup = 0 } = options;
  const chosen = sweep ? swept(choosePredictors(predictors), sweep) : choosePredictors(predictors);
  if (perUser) requireColumn(trace, 'user', 'Predicting per user');
  const steps = new ReferenceSteps(perUser, warmup);
  const scorers = chosen.map((one) => new Scorer(one, steps));
  await feed(trace, [steps, ...scorers]);
  return chosen.map(({ label, predictor, parameters }, index) => ({
    predictor: label,
    ...scorers[index].total,
    name: predictor.name,
    parameters,
    ...(perUser && { users: steps.users.map((user, stream) => ({ user, ...scorers[index].ofStream(stream) })) }),
  }));
}

/** The m of the result with the highest effective rate; the least m if several are equal. */
export function bestM(results: readonly PredictionResult[], alpha: number): number {
  const ranked = results.toSorted(
    (a, b) => effectiveRate(b, alpha) - effectiveRate(a, alpha) || a.parameters.m - b.parameters.m,
  );
  return ranked[0].parameters.m;
}
