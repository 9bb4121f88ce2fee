import jStat from 'jstat';
import { power } from '../../support/random.js';
import { Positive } from '../../support/schema.js';
import { defineDistribution } from './distribution.js';

export const weibull = defineDistribution({
  type: 'weibull',
  description: 'Weibull: the share above x is exp(-(x / scale) ^ shape).',
  fields: { shape: Positive('Below 1 the hazard falls; above 1 it rises.'), scale: Positive('The scale.') },
  create: ({ shape, scale }) => ({
    draw: (u) => scale * power(-Math.log1p(-u), 1 / shape),
    cdf: (x) => (x > 0 ? -Math.expm1(-power(x / scale, shape)) : 0),
    mean: scale * Math.exp(jStat.gammaln(1 + 1 / shape)),
  }),
});
