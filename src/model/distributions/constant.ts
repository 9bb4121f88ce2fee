import { NonNegative } from '../../support/schema.js';
import { defineDistribution } from './distribution.js';

export const constant = defineDistribution({
  type: 'constant',
  description: 'Always the same value. A bare number means the same.',
  fields: { value: NonNegative('The value.') },
  create: ({ value }) => ({ draw: () => value, cdf: (x) => (x >= value ? 1 : 0), mean: value }),
});
