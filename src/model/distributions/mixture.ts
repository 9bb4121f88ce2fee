import { Type } from '@sinclair/typebox';
import { firstAbove, sum } from '../../support/arrays.js';
import { Closed, Positive } from '../../support/schema.js';
import { cumulativeShares } from './counts.js';
import { DistributionField, defineDistribution } from './distribution.js';

const Part = Closed(
  { weight: Positive('Its weight, relative to the others.'), distribution: DistributionField('Its distribution.') },
  'One part of the mixture.',
);

export const mixture = defineDistribution({
  type: 'mixture',
  description: 'One of several distributions, chosen by weight.',
  fields: { parts: Type.Array(Part, { minItems: 1, description: 'The distributions to choose among.' }) },
  create(spec, createPart) {
    const ends = cumulativeShares(spec.parts.map(({ weight }) => weight));
    const parts = spec.parts.map(({ distribution }, index) => {
      const start = index === 0 ? 0 : ends[index - 1];
      return { start, share: ends[index] - start, distribution: createPart(distribution) };
    });
    return {
      draw(u) {
        const { start, share, distribution } = parts[firstAbove(ends, u)];
        return distribution.draw(Math.min(Math.max((u - start) / share, Number.EPSILON), 1 - Number.EPSILON));
      },
      cdf: (x) => sum(parts.map(({ share, distribution }) => share * distribution.cdf(x))),
      mean: sum(parts.map(({ share, distribution }) => share * distribution.mean)),
      tails: parts.flatMap(({ start, share, distribution }) =>
        (distribution.tails ?? [1]).map((u) => start + share * u),
      ),
    };
  },
});
