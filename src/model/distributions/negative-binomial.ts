import { Positive } from '../../support/schema.js';
import { countDistribution } from './counts.js';
import { defineDistribution } from './distribution.js';

/** Keeps the table of counts to a few million entries. */
const MAX_SPREAD = 1e5;

export const negativeBinomial = defineDistribution({
  type: 'negative-binomial',
  description: 'Counts that vary more than Poisson ones.',
  fields: { mean: Positive('The mean.'), variance: Positive('The variance, which is above the mean.') },
  fault({ mean, variance }) {
    if (variance <= mean) return `variance is ${variance}; it must be above the mean, ${mean}.`;
    const spread = Math.max(variance / mean, Math.sqrt(variance));
    return spread > MAX_SPREAD ? `variance is ${variance}, too wide for whole counts. Use gamma.` : undefined;
  },
  create({ mean, variance }) {
    const failure = 1 - mean / variance;
    const successes = (mean * mean) / (variance - mean);
    const mode = Math.max(0, Math.floor(((successes - 1) * failure) / (1 - failure)));
    return countDistribution(mean, mode, (count) => (failure * (count + successes)) / (count + 1));
  },
});
