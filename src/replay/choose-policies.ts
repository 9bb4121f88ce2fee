import { InputError, suggest } from '../support/errors.js';
import { type Parameter, type ParameterValues, parseSpecs, readParameters, type Spec } from '../support/specs.js';
import type { Admission } from './admission/admission.js';
import { ADMISSION_PARAMETERS, admissionsOf } from './admission/index.js';
import { isPolicyFile, loadPolicy } from './load-policy.js';
import { bound } from './policies/bound.js';
import { POLICIES } from './policies/index.js';
import type { Policy } from './policy.js';

export type Step = 'event' | 'day';

/** What every policy takes besides its own parameters. */
export const COMMON_PARAMETERS: Readonly<Record<string, Parameter>> = {
  residency: { description: 'The least time that a recalled or created file stays on the disk.', kind: 'duration' },
  ...ADMISSION_PARAMETERS,
};

/** A policy with its settings. */
export interface ChosenPolicy {
  /** What results call it: the spec as the user wrote it. */
  label: string;
  /** What chooses this policy alone. */
  request: string | Policy;
  policy: Policy;
  parameters: ParameterValues;
  /** Each starts one of the admission rules that the spec asks for. */
  admissions: (() => Admission)[];
}

/** Resolves specs such as `lru,threshold:days=7,./mine.js`, and refuses any policy that does not suit the step. */
export async function choosePolicies(requests: readonly (string | Policy)[], step: Step): Promise<ChosenPolicy[]> {
  const chosen: ChosenPolicy[] = [];
  for (const request of requests) {
    if (typeof request !== 'string') {
      chosen.push(settle({ text: request.name, name: request.name, given: new Map() }, request, request));
      continue;
    }
    for (const spec of parseSpecs(request)) {
      chosen.push(settle(spec, isPolicyFile(spec.name) ? await loadPolicy(spec.name) : builtIn(spec.name), spec.text));
    }
  }
  for (const { label, policy, admissions } of chosen) {
    if (admissions.length > 0 && (policy.holdTime || step === 'day')) {
      const needs = policy.holdTime ? 'a policy with a disk of fixed size, such as lru' : '--step event';
      throw new InputError(`${label} asks for admission, which needs ${needs}.`);
    }
    if (stepsOf(policy).includes(step)) continue;
    throw new InputError(`${label} cannot replay by ${step}. Use --step ${step === 'day' ? 'event' : 'day'} for it.`);
  }
  return chosen;
}

export function stepsOf(policy: Policy): Step[] {
  if (policy === bound) return ['event'];
  const { holdTime, byEvent, byDay } = policy;
  return (['event', 'day'] as const).filter((step) => holdTime ?? (step === 'day' ? byDay : byEvent));
}

function settle(spec: Spec, policy: Policy, request: string | Policy): ChosenPolicy {
  if (policy === bound && spec.given.size > 0) throw new InputError(`bound takes no parameters, but is ${spec.text}.`);
  // A policy of the user's own may have a parameter such as max-size already, and keeps its meaning.
  const { parameters: own = {} } = policy;
  const parameters = readParameters(spec, { ...COMMON_PARAMETERS, ...own, residency: COMMON_PARAMETERS.residency });
  const common = Object.fromEntries(Object.entries(parameters).filter(([name]) => !Object.hasOwn(own, name)));
  return { label: spec.text, request, policy, parameters, admissions: admissionsOf(common, spec.text) };
}

function builtIn(name: string): Policy {
  const policy = POLICIES.find((candidate) => candidate.name === name || candidate.aliases?.includes(name));
  if (policy) return policy;
  const names = POLICIES.flatMap((candidate) => [candidate.name, ...(candidate.aliases ?? [])]);
  throw new InputError(`There is no policy "${name}".${suggest(name, names)}`);
}
