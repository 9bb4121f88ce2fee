import { InputError, quoted, suggest } from '../support/errors.js';
import { type ParameterValues, parseSpecs, readParameters } from '../support/specs.js';
import type { Protocol } from './protocol.js';
import { PROTOCOLS } from './protocols/index.js';

/** A protocol with its settings. */
interface ChosenProtocol {
  /** What results call it: the spec as the user wrote it. */
  label: string;
  protocol: Protocol;
  parameters: ParameterValues;
}

/** Resolves specs such as `polling,voting:r=2:w=7`. The paper's capitals, `R` and `W`, do as well. */
export function chooseProtocols(specs: string | readonly string[]): ChosenProtocol[] {
  return parseSpecs(specs).map(({ text, name }) => {
    const protocol = PROTOCOLS.find((candidate) => candidate.name === name);
    if (!protocol) {
      const names = PROTOCOLS.map((candidate) => candidate.name);
      throw new InputError(`There is no protocol ${quoted(name)}.${suggest(name, names)}`);
    }
    const [spec] = parseSpecs(text.toLowerCase());
    return { label: text, protocol, parameters: readParameters(spec, protocol.parameters ?? {}) };
  });
}
