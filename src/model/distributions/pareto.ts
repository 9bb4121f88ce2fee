import { Type } from '@sinclair/typebox';
import { power } from '../../support/random.js';
import { NonNegative, Positive } from '../../support/schema.js';
import { defineDistribution } from './distribution.js';

export const pareto = defineDistribution({
  type: 'pareto',
  description: 'Pareto: the share above x is (1 + (x - min) / scale) ^ -shape. It may be shifted and bounded.',
  fields: {
    shape: Positive('The tail exponent. At 1 or less the mean is infinite without `max`.'),
    scale: Positive('The scale.'),
    min: Type.Optional(NonNegative('The least value. It is `scale` unless given; 0 gives the shifted (Lomax) form.')),
    max: Type.Optional(Positive('The greatest value. The tail beyond it is cut off and the rest scaled up.')),
  },
  fault: ({ scale, min = scale, max }) =>
    max !== undefined && max <= min ? `max is ${max}; it must be above the least value, ${min}.` : undefined,
  create({ shape, scale, min = scale, max = Number.POSITIVE_INFINITY }) {
    const reach = 1 + (max - min) / scale;
    const kept = 1 - power(reach, -shape);
    const ratioIntegral = shape === 1 ? Math.log(reach) : (shape * (1 - power(reach, 1 - shape))) / (shape - 1);
    return {
      draw: (u) => min + scale * Math.expm1(-Math.log1p(-u * kept) / shape),
      cdf: (x) => (x > min ? Math.min(1, (1 - power(1 + (x - min) / scale, -shape)) / kept) : 0),
      mean: min + scale * (ratioIntegral / kept - 1),
    };
  },
});
