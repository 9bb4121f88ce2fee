import { InputError, suggest } from '../support/errors.js';
import { type ParameterValues, parseSpecs, readParameters } from '../support/specs.js';
import { POLICIES } from './policies/index.js';
import type { Policy } from './policy.js';

export type Step = 'event' | 'day';

/** A policy with its settings. */
export interface ChosenPolicy {
  /** What results call it: the spec as the user wrote it. */
  label: string;
  policy: Policy;
  parameters: ParameterValues;
}

/** Resolves specs such as `lru,threshold:days=7`, and refuses any policy that does not suit the step. */
export async function choosePolicies(requests: readonly (string | Policy)[], step: Step): Promise<ChosenPolicy[]> {
  const chosen = requests.flatMap((request) =>
    parseSpecs(typeof request === 'string' ? request : request.name).map((spec) => {
      const policy = typeof request === 'string' ? builtIn(spec.name) : request;
      return { label: spec.text, policy, parameters: readParameters(spec, policy.parameters ?? {}) };
    }),
  );
  for (const { label, policy } of chosen) {
    if (policy.holdTime || (step === 'day' ? policy.byDay : policy.byEvent)) continue;
    throw new InputError(`${label} cannot replay by ${step}. Use --step ${step === 'day' ? 'event' : 'day'} for it.`);
  }
  return chosen;
}

function builtIn(name: string): Policy {
  const policy = POLICIES.find((candidate) => candidate.name === name || candidate.aliases?.includes(name));
  if (policy) return policy;
  const names = POLICIES.flatMap((candidate) => [candidate.name, ...(candidate.aliases ?? [])]);
  throw new InputError(`There is no policy "${name}".${suggest(name, names)}`);
}
