import { Type } from '@sinclair/typebox';
import { countDistribution } from './counts.js';
import { defineDistribution } from './distribution.js';

export const poisson = defineDistribution({
  type: 'poisson',
  description: 'Poisson counts.',
  fields: { mean: Type.Number({ exclusiveMinimum: 0, maximum: 1e10, description: 'The mean.' }) },
  create: ({ mean }) => countDistribution(mean, Math.floor(mean), (count) => mean / (count + 1)),
});
