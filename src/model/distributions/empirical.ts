import { Type } from '@sinclair/typebox';
import { firstAbove, sum } from '../../support/arrays.js';
import { NonNegative } from '../../support/schema.js';
import { cumulativeShares } from './counts.js';
import { type Distribution, defineDistribution } from './distribution.js';

export const empirical = defineDistribution({
  type: 'empirical',
  description: 'A table: of values with weights, or of quantiles joined by straight lines.',
  fields: {
    values: Type.Array(NonNegative('A value.'), { minItems: 1, description: 'The values, ascending.' }),
    weights: Type.Optional(
      Type.Array(NonNegative('A weight.'), {
        description: 'The weight of each value; with `interpolate`, of each span between two. Equal unless given.',
      }),
    ),
    interpolate: Type.Optional(Type.Boolean({ description: 'Spread draws evenly between neighbouring values.' })),
  },
  fault({ values, weights, interpolate }) {
    const needed = interpolate ? values.length - 1 : values.length;
    if (values.some((value, index) => value < values[index - 1])) return 'values must ascend.';
    if (needed === 0) return 'interpolate needs at least two values.';
    if (weights && weights.length !== needed) return `it has ${weights.length} weights, and needs ${needed}.`;
    return weights && sum(weights) === 0 ? 'all weights are 0.' : undefined;
  },
  create({ values, weights, interpolate }) {
    const lows = interpolate ? values.slice(0, -1) : values;
    return spans(lows, interpolate ? values.slice(1) : values, weights ?? lows.map(() => 1));
  },
});

/** Uniform within each span. A single value is a span of no width. */
function spans(lows: number[], highs: number[], weights: number[]): Distribution {
  const ends = cumulativeShares(weights);
  const start = (span: number) => (span === 0 ? 0 : ends[span - 1]);
  return {
    draw(u) {
      const span = firstAbove(ends, u);
      return lows[span] + ((highs[span] - lows[span]) * (u - start(span))) / (ends[span] - start(span));
    },
    cdf(x) {
      const span = firstAbove(highs, x);
      if (span === highs.length) return 1;
      const within = x > lows[span] ? (x - lows[span]) / (highs[span] - lows[span]) : 0;
      return start(span) + within * (ends[span] - start(span));
    },
    mean: sum(lows.map((low, span) => ((low + highs[span]) / 2) * (ends[span] - start(span)))),
  };
}
