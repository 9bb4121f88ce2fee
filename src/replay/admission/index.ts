import { InputError } from '../../support/errors.js';
import type { Parameter, ParameterValues } from '../../support/specs.js';
import type { Admission } from './admission.js';
import { SecondReference } from './second-reference.js';
import { TinyLfu } from './tiny-lfu.js';

/** What `admit` can name. */
const RULES: Readonly<Record<string, (parameters: ParameterValues) => Admission>> = {
  second: ({ within }) => new SecondReference(within >= 0 ? within : Infinity),
  tinylfu: () => new TinyLfu(),
};
const NAMES = Object.keys(RULES);

export const ADMISSION_PARAMETERS: Readonly<Record<string, Parameter>> = {
  'max-size': { description: 'No larger file comes onto the disk.', kind: 'size' },
  admit: {
    description: 'A recalled file stays only from its second use, or if used more lately than the one it replaces.',
    words: NAMES,
  },
  within: {
    description: 'With admit=second: how long the first use is remembered. For ever unless given.',
    kind: 'duration',
  },
};

/** The rules that a spec asks for. Each disk starts its own. */
export function admissionsOf(parameters: ParameterValues, label: string): (() => Admission)[] {
  const { 'max-size': largest, admit, within } = parameters;
  const name = NAMES[admit];
  if (within >= 0 && name !== 'second') throw new InputError(`${label} has "within", which needs admit=second.`);
  const bySize = (): Admission => ({ admits: (_file, { size }) => size <= largest });
  return [...(largest >= 0 ? [bySize] : []), ...(name ? [() => RULES[name](parameters)] : [])];
}
