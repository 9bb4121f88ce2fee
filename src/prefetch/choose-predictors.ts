import { InputError, quoted, suggest } from '../support/errors.js';
import { type ParameterValues, parseSpecs, readParameters } from '../support/specs.js';
import type { Predictor } from './predictor.js';
import { PREDICTORS } from './predictors/index.js';

/** A predictor with its settings. */
export interface ChosenPredictor {
  /** What results call it: the spec as the user wrote it. */
  label: string;
  predictor: Predictor;
  parameters: ParameterValues;
}

/** Resolves specs such as `last,first-stable:m=4`. */
export function choosePredictors(specs: string | readonly string[]): ChosenPredictor[] {
  return parseSpecs(specs).map((spec) => {
    const predictor = PREDICTORS.find(({ name }) => name === spec.name);
    if (!predictor) {
      const names = PREDICTORS.map(({ name }) => name);
      throw new InputError(`There is no predictor ${quoted(spec.name)}.${suggest(spec.name, names)}`);
    }
    const parameters = readParameters(spec, predictor.parameters ?? {});
    const fault = predictor.fault?.(parameters);
    if (fault) throw new InputError(`${spec.text}: ${fault}`);
    return { label: spec.text, predictor, parameters };
  });
}
