import { expect, test } from 'vitest';
import { loadProfile, traceFromEvents, verify } from '../../src/index.js';

test('population figures on a trace worked by hand', async () => {
  const day = (number) => (number + 4) * 86_400;
  const trace = traceFromEvents([
    { time: day(0), op: 'present', file: 'a', size: 10, user: 'x', born: day(-4), seen: day(-3) },
    { time: day(0) + 1, op: 'create', file: 'b', size: 30, user: 'y' },
    { time: day(0) + 2, file: 'b', size: 30, user: 'y' },
    { time: day(2), file: 'a', size: 10, user: 'x' },
    { time: day(2) + 1, file: 'a', size: 10, user: 'y' },
    { time: day(3), op: 'delete', file: 'b', user: 'z' },
  ]);
  const values = {
    'live-files': 7 / 4,
    'live-size': 130 / 4,
    'daily-files': 1 / 4,
    'daily-users': 3 / 4,
    users: 2,
    'files-mean-size': 20,
    'mean-lifetime': 3,
  };
  const figures = Object.fromEntries(
    Object.entries(values).map(([measure, value]) => [measure, { measure, value, within: 0 }]),
  );
  const { results } = await verify(await loadProfile('textbook', { set: { 'expected.figures': figures } }), { trace });
  expect(Object.fromEntries(results.map(({ key, measured }) => [key, measured]))).toMatchObject(values);
});

test("textbook's expected figures are the model's closed forms", async () => {
  const { users, classes, expected } = await loadProfile('textbook');
  const { size, lifetime, rate, createsPerDay, lifetimeSizeExponent, rateSizeExponent } = classes.ordinary;
  const cdf = (x) => (1 - (1 + x / size.scale) ** -size.shape) / (1 - (1 + size.max / size.scale) ** -size.shape);
  const creates = users.count * createsPerDay;
  // Little's law gives the live files of each size. With an exponential rate of mean r, none of a file's
  // references falls in d days with chance 1 / (1 + r d), and a reference ends such a gap with that chance squared.
  const overFiles = (term) =>
    Array.from({ length: size.max }, (_, index) => {
      const tracks = index + 1;
      const life = lifetime.mean * tracks ** lifetimeSizeExponent;
      return (
        creates * (cdf(tracks) - cdf(index)) * life * term({ tracks, life, r: rate.mean * tracks ** rateSizeExponent })
      );
    }).reduce((a, b) => a + b);
  const forms = {
    'live-files': overFiles(() => 1),
    'live-tracks': overFiles(({ tracks }) => tracks),
    'one-track-share': overFiles(({ tracks }) => (tracks === 1 ? 1 : 0)) / overFiles(() => 1),
    'daily-creates': creates,
    'daily-deletes': creates,
    'daily-references': overFiles(({ r }) => r),
  };
  for (const d of [7, 30]) {
    forms[`threshold-${d}-storage`] = overFiles(
      ({ tracks, life, r }) => tracks * (1 - Math.exp(-d / life) / (1 + r * d)),
    );
    forms[`threshold-${d}`] =
      overFiles(({ life, r }) => (r * Math.exp(-d / life)) / (1 + r * d) ** 2) / forms['daily-references'];
  }
  for (const [key, { value }] of Object.entries(expected.figures)) expect(value / forms[key], key).toBeNear(1, 0.0005);
});
