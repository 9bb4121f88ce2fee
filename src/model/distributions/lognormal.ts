import jStat from 'jstat';
import { Positive } from '../../support/schema.js';
import { defineDistribution } from './distribution.js';

export const lognormal = defineDistribution({
  type: 'lognormal',
  description: 'Lognormal: its logarithm is normal.',
  fields: { median: Positive('The median.'), sigma: Positive('The standard deviation of the natural logarithm.') },
  create: ({ median, sigma }) => ({
    draw: (u) => median * Math.exp(jStat.normal.inv(u, 0, sigma)),
    cdf: (x) => (x > 0 ? jStat.normal.cdf(Math.log(x / median), 0, sigma) : 0),
    mean: median * Math.exp((sigma * sigma) / 2),
  }),
});
