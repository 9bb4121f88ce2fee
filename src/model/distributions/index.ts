import { constant } from './constant.js';
import type { Distribution, DistributionKind, DistributionSpec } from './distribution.js';
import { empirical } from './empirical.js';
import { exponential } from './exponential.js';
import { gamma } from './gamma.js';
import { lognormal } from './lognormal.js';
import { mixture } from './mixture.js';
import { negativeBinomial } from './negative-binomial.js';
import { pareto } from './pareto.js';
import { poisson } from './poisson.js';
import { weibull } from './weibull.js';

export const DISTRIBUTIONS: readonly DistributionKind[] = [
  constant,
  exponential,
  pareto,
  weibull,
  lognormal,
  gamma,
  poisson,
  negativeBinomial,
  mixture,
  empirical,
];

/** What a `DistributionField` refers to. A schema that has one lists this under `definitions`. */
export const DISTRIBUTION_SCHEMA = {
  description: 'A number, or a distribution named by its `type`.',
  type: ['number', 'object'],
  minimum: 0,
  if: { type: 'object' },
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  then: { type: 'object', discriminator: { propertyName: 'type' }, oneOf: DISTRIBUTIONS.map(({ schema }) => schema) },
};

/** `spec` must have passed the schema. */
export function createDistribution(spec: DistributionSpec): Distribution {
  if (typeof spec === 'number') return createDistribution({ type: 'constant', value: spec });
  const kind = DISTRIBUTIONS.find(({ type }) => type === spec.type);
  if (!kind) throw new Error(`Unknown distribution ${spec.type}.`);
  return kind.create(spec, createDistribution);
}
