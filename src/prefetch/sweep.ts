import { InputError, quoted } from '../support/errors.js';
import { parseSpecs } from '../support/specs.js';
import { type ChosenPredictor, choosePredictors } from './choose-predictors.js';

const LONGEST_SWEEP = 200;

/** The values of m in `1-20` or `1,2,4-8`. */
export function parseSweep(text: string): number[] {
  const values = text.split(',').flatMap((item) => {
    const [, from, to = from] = /^\s*(\d+)(?:(?:-|\.\.)(\d+))?\s*$/.exec(item) ?? [];
    const length = Number(to) - Number(from) + 1;
    if (!(length >= 1 && Number(from) >= 1)) {
      throw new InputError(`${quoted(text)} is not a range of m. Write it like 1-20 or 1,2,4,8, from 1 up.`);
    }
    return Array.from({ length: Math.min(length, LONGEST_SWEEP + 1) }, (_, step) => Number(from) + step);
  });
  if (values.length <= LONGEST_SWEEP) return values;
  throw new InputError(`${quoted(text)} has over ${LONGEST_SWEEP} values of m. List fewer, like 1-20,50,100,500.`);
}

/** `chosen`, with each predictor whose m is left open repeated at every one of `values`. */
export function swept(chosen: readonly ChosenPredictor[], values: readonly number[]): ChosenPredictor[] {
  const isOpen = ({ label, parameters }: ChosenPredictor) => 'm' in parameters && !parseSpecs(label)[0].given.has('m');
  if (!chosen.some(isOpen)) {
    throw new InputError('A sweep over m needs the predictor stable or first-stable, without an m of its own.');
  }
  const distinct = [...new Set(values)];
  return chosen.flatMap((one) => (isOpen(one) ? choosePredictors(distinct.map((m) => `${one.label}:m=${m}`)) : one));
}
