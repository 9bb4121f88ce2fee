import { describe, expect, test } from 'vitest';
import { createDistribution } from '../../src/model/distributions/index.js';
import { analyzeEvents, DAY, HOUR, MONDAY, reads, samplers, times } from '../analyze/samples.js';

const within = (value, share) => expect.toSatisfy((found) => Math.abs(found / value - 1) <= share);
const sizesOf = async (count, draw) =>
  (await analyzeEvents(times(count, (file) => ({ time: MONDAY, op: 'present', file, size: Math.ceil(draw()) }))))
    .distributions.size;

describe('fits', () => {
  const part = (weight, mean) => ({ weight: within(weight, 0.06), distribution: { mean: within(mean, 0.06) } });
  test.each([
    ['exponential', (r) => r.exponential(5e4), { mean: within(5e4, 0.03) }],
    ['weibull', (r) => 1e5 * r.exponential(1) ** (1 / 0.6), { shape: within(0.6, 0.03), scale: within(1e5, 0.05) }],
    ['lognormal', (r) => 3e4 * Math.exp(1.8 * r.normal()), { median: within(3e4, 0.05), sigma: within(1.8, 0.03) }],
    [
      'gamma',
      (r) => r.exponential(1e3) + r.exponential(1e3) + r.exponential(1e3),
      { shape: within(3, 0.04), scale: within(1e3, 0.04) },
    ],
    ['pareto', (r) => 5000 * Math.exp(r.exponential(1 / 1.2)), { shape: within(1.2, 0.03), scale: within(5000, 0.01) }],
    [
      'shifted-pareto',
      (r) => 2e4 * Math.expm1(r.exponential(1 / 1.35)),
      { shape: within(1.35, 0.06), scale: within(2e4, 0.1) },
    ],
    [
      'hyperexponential',
      (r) => r.exponential(r.uniform() < 0.7 ? 1e3 : 1e5),
      { parts: [part(0.7, 1e3), part(0.3, 1e5)] },
    ],
  ])('finds the family and parameters of a %s sample', async (family, draw, distribution) => {
    const random = samplers(family);
    const { fits, bins } = await sizesOf(20_000, () => draw(random));
    expect(fits[0]).toMatchObject({ family, distribution });
    expect(fits[0].distance).toBeLessThan(0.012);
    expect(fits[0].pValue).toBeGreaterThan(0.001);
    expect(fits.at(-1).pValue === 0 || family === 'exponential').toBe(true);
    const asProfileReadsIt = createDistribution(fits[0].distribution);
    for (const { to, fittedShare } of bins) expect(fittedShare).toBeNear(asProfileReadsIt.cdf(to), 5e-6);
  });

  test('the true family is rejected about as often as the level says', async () => {
    const random = samplers('level');
    const pValues = [];
    for (let run = 0; run < 60; run++) {
      const { fits } = await sizesOf(500, () => random.exponential(1e4));
      pValues.push(fits.find(({ family }) => family === 'exponential').pValue);
    }
    expect(pValues.filter((p) => p < 0.05).length).toBeLessThan(10);
    expect(pValues.filter((p) => p < 0.5).length).toEqual(within(30, 0.4));
  });

  test('sizes rounded up to whole blocks give the distribution before rounding', async () => {
    const random = samplers('blocks');
    const size = await sizesOf(20_000, () => 4096 * Math.ceil(random.exponential(6000) / 4096));
    expect(size.resolution).toBe(4096);
    expect(size.fits[0]).toMatchObject({ family: 'exponential', mean: within(6000, 0.03) });
  });
});

test('without censoring, shares and quantiles are those of the sorted values', async () => {
  const random = samplers('sorted');
  const sizes = times(5000, () => Math.ceil(Math.exp(20 + 4 * random.normal()))).sort((a, b) => a - b);
  const unused = [...sizes];
  const { bins, quantiles, min, max } = await sizesOf(5000, () => unused.pop());
  const bytesOf = (some) => some.reduce((total, size) => total + size, 0);
  for (const { to, share, byteShare } of bins) {
    const smaller = sizes.filter((size) => size <= to);
    expect(share).toBeNear(smaller.length / 5000, 5e-10);
    expect(byteShare).toBeNear(bytesOf(smaller) / bytesOf(sizes), 5e-10);
  }
  expect([min, max]).toEqual([sizes[0], sizes[4999]]);
  expect(quantiles).toMatchObject({ p10: within(sizes[499], 0.08), p50: within(sizes[2499], 0.08) });
});

describe('lifetimes', () => {
  /** Files born evenly over `history` days, seen through a window of the last `days`. */
  function windowOn({ files, history, days, lifetime, random }) {
    const end = MONDAY + days * DAY;
    return times(files, (file) => {
      const born = end - random.uniform() * history * DAY;
      const death = born + lifetime();
      if (death < MONDAY) return [];
      const first = born < MONDAY ? { time: MONDAY, op: 'present', file, born } : { time: born, op: 'create', file };
      return death < end ? [first, { time: death, op: 'delete', file }] : [first];
    });
  }

  test('a mean longer than the trace is found from mostly censored lives', async () => {
    const random = samplers('censored');
    const events = windowOn({
      files: 30_000,
      history: 30,
      days: 30,
      lifetime: () => random.exponential(90 * DAY),
      random,
    });
    const { lifetime } = (await analyzeEvents(events)).distributions;
    expect(lifetime.observedMean).toBeLessThan(11 * DAY);
    expect(lifetime.count + lifetime.censored).toBe(30_000);
    expect(lifetime.fits[0]).toMatchObject({ family: 'exponential', mean: within(90 * DAY, 0.05) });
    expect(lifetime.quantiles).toMatchObject({ p10: within(-90 * DAY * Math.log(0.9), 0.07), p50: null });
    for (const { count, hazard } of lifetime.bins)
      if (count > 100) expect(hazard).toEqual(within(1 / (90 * DAY), 4 / Math.sqrt(count)));
  });

  test('files present at the start, which are the long-lived ones, do not bias the fit', async () => {
    const random = samplers('truncated');
    const draw = () => 40 * DAY * random.exponential(1) ** (1 / 0.7);
    const events = windowOn({ files: 400_000, history: 1000, days: 20, lifetime: draw, random });
    const { lifetime } = (await analyzeEvents(events)).distributions;
    expect(lifetime.truncated).toBe(events.filter(({ op }) => op === 'present').length);
    expect(lifetime.fits[0]).toMatchObject({
      family: 'weibull',
      distribution: { shape: within(0.7, 0.04), scale: within(40 * DAY, 0.06) },
    });
    expect(lifetime.quantiles.p90).toEqual(within(40 * DAY * Math.log(10) ** (1 / 0.7), 0.07));
  });
});

test('intervals allow for the one that the end of the trace cuts short', async () => {
  const random = samplers('intervals');
  const events = times(8000, (file) => reads(file, MONDAY, MONDAY + 10 * DAY, () => random.exponential(5 * DAY)));
  const { interval } = (await analyzeEvents(events)).distributions;
  expect(interval.observedMean).toBeLessThan(3 * DAY);
  expect(interval.fits[0]).toMatchObject({ family: 'exponential', mean: within(5 * DAY, 0.04) });
});

test('times cut to whole seconds give the intervals before rounding', async () => {
  const random = samplers('seconds');
  const events = reads('a', MONDAY, MONDAY + 48 * HOUR, () => random.exponential(8));
  const { interval } = (await analyzeEvents(events.map((read) => ({ ...read, time: Math.floor(read.time) }))))
    .distributions;
  expect(interval.resolution).toBe(1);
  expect(interval.fits[0]).toMatchObject({ family: 'exponential', mean: within(8, 0.03) });
});

test('one scan alone gives sizes, ages and idle times', async () => {
  const scan = (file, size, age, idle) => ({
    time: MONDAY,
    op: 'present',
    file,
    size,
    born: MONDAY - age * DAY,
    seen: MONDAY - idle * DAY,
  });
  const { distributions } = await analyzeEvents([
    scan('a', 100, 10, 1),
    scan('b', 300, 50, 40),
    scan('c', 600, 400, 2),
  ]);
  expect(distributions.liveSize).toMatchObject({ count: 3, min: 100, max: 600 });
  expect(distributions.age.quantiles.p50).toBe(50 * DAY);
  const withinAMonth = distributions.idleTime.bins.findLast(({ to }) => to < 30 * DAY);
  expect([withinAMonth.share, withinAMonth.byteShare]).toEqual([expect.toBeNear(2 / 3, 0.005), 0.7]);
  expect(distributions.lifetime).toMatchObject({ count: 0, fits: [], bins: [] });
});
