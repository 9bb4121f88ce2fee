import { describe, expect, test } from 'vitest';
import { createDistribution, DISTRIBUTIONS } from '../../src/model/distributions/index.js';
import { Weighted } from '../../src/model/distributions/weighted.js';
import { RandomStream } from '../../src/support/random.js';

const DRAWS = 20_000;
/** The Kolmogorov distance that chance exceeds once in a thousand samples. */
const CRITICAL = 1.95 / Math.sqrt(DRAWS);

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const upTo = (x, mass) =>
  Array.from({ length: Math.max(0, Math.floor(x) + 1) }, (_, k) => mass(k)).reduce((a, b) => a + b, 0);
function normalCdf(z) {
  let term = z;
  let total = z;
  for (let n = 1; n < 200; n++) {
    term *= (z * z) / (2 * n + 1);
    total += term;
  }
  return 0.5 + (total * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

// Each CDF and mean is written here from its textbook form.
const CASES = [
  [{ type: 'constant', value: 3 }, (x) => (x >= 3 ? 1 : 0), 3],
  [{ type: 'exponential', mean: 4 }, (x) => 1 - Math.exp(-x / 4), 4],
  [{ type: 'pareto', shape: 3, scale: 2 }, (x) => 1 - (2 / x) ** 3, 3],
  [{ type: 'pareto', shape: 2.5, scale: 3, min: 0 }, (x) => 1 - (3 / (3 + x)) ** 2.5, 2],
  [{ type: 'pareto', shape: 1, scale: 1, max: 100 }, (x) => (1 - 1 / x) / 0.99, Math.log(100) / 0.99],
  [{ type: 'pareto', shape: 0.5, scale: 1, max: 100 }, (x) => (1 - x ** -0.5) / 0.9, 10],
  [{ type: 'weibull', shape: 0.5, scale: 2 }, (x) => 1 - Math.exp(-Math.sqrt(x / 2)), 4],
  [{ type: 'lognormal', median: 5, sigma: 0.8 }, (x) => normalCdf(Math.log(x / 5) / 0.8), 5 * Math.exp(0.32)],
  [{ type: 'gamma', shape: 2, scale: 3 }, (x) => 1 - Math.exp(-x / 3) * (1 + x / 3), 6],
  [{ type: 'gamma', shape: 0.5, scale: 2 }, (x) => 2 * normalCdf(Math.sqrt(x)) - 1, 1],
  [{ type: 'poisson', mean: 6.5 }, (x) => upTo(x, (k) => (Math.exp(-6.5) * 6.5 ** k) / factorial(k)), 6.5],
  [{ type: 'negative-binomial', mean: 6, variance: 24 }, (x) => upTo(x, (k) => (k + 1) * 0.25 ** 2 * 0.75 ** k), 6],
  [
    {
      type: 'mixture',
      parts: [
        { weight: 1, distribution: 2 },
        { weight: 3, distribution: { type: 'exponential', mean: 10 } },
      ],
    },
    (x) => (x >= 2 ? 0.25 : 0) + 0.75 * (1 - Math.exp(-x / 10)),
    8,
  ],
  [{ type: 'empirical', values: [1, 5, 9], weights: [1, 0, 3] }, (x) => (x >= 9 ? 1 : x >= 1 ? 0.25 : 0), 7],
  [{ type: 'empirical', values: [0, 2, 10], interpolate: true }, (x) => (x < 2 ? x / 4 : 0.5 + (x - 2) / 16), 3.5],
];

function distanceOf(source, cdf) {
  const random = RandomStream.named('1', 'distribution test');
  const sample = Float64Array.from({ length: DRAWS }, () => source.draw(random.next())).sort();
  let distance = 0;
  for (const [index, value] of sample.entries()) {
    if (value !== sample[index + 1]) distance = Math.max(distance, Math.abs((index + 1) / DRAWS - cdf(value)));
  }
  return distance;
}

test('every distribution has a case', () => {
  expect(new Set(CASES.map(([spec]) => spec.type))).toEqual(new Set(DISTRIBUTIONS.map(({ type }) => type)));
});

describe.each(CASES)('%j', (spec, cdf, mean) => {
  const distribution = createDistribution(spec);

  test('draws follow the CDF', () => expect(distanceOf(distribution, cdf)).toBeLessThan(CRITICAL));

  test('states that CDF and its mean', () => {
    for (const x of [2.5, 3, 7, 9.5]) expect(distribution.cdf(x)).toBeNear(cdf(x), 5e-7);
    expect(distribution.mean).toBeNear(mean, 5e-7);
  });
});

test('a Pareto tail without a finite mean says so', () => {
  for (const shape of [0.7, 1]) expect(createDistribution({ type: 'pareto', shape, scale: 1 }).mean).toBe(Infinity);
});

test('an exponential weighted by its value is a gamma of shape 2', () => {
  const weighted = new Weighted(createDistribution({ type: 'exponential', mean: 3 }), (value) => value);
  expect(weighted.meanWeight).toBeNear(3, 0.0005);
  expect(distanceOf(weighted, (x) => 1 - Math.exp(-x / 3) * (1 + x / 3))).toBeLessThan(CRITICAL);
});

test('weighting reaches the heavy tail of an inner part of a mixture', () => {
  const heavy = { weight: 1, distribution: { type: 'pareto', shape: 1.5, scale: 1 } };
  const mixture = createDistribution({ type: 'mixture', parts: [heavy, { weight: 1, distribution: 1 }] });
  expect(new Weighted(mixture, (value) => value).meanWeight).toBeNear(2, 0.005);
});
