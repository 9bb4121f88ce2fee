import { Positive } from '../../support/schema.js';
import { defineDistribution } from './distribution.js';

export const exponential = defineDistribution({
  type: 'exponential',
  description: 'Exponential: the same hazard at every age.',
  fields: { mean: Positive('The mean.') },
  create: ({ mean }) => ({
    draw: (u) => -mean * Math.log1p(-u),
    cdf: (x) => (x > 0 ? -Math.expm1(-x / mean) : 0),
    mean,
  }),
});
