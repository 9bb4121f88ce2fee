import { expect, test } from 'vitest';
import { replay } from '../../src/replay/replay.js';
import { writeSweepReport } from '../../src/report/sweep/page.js';
import { writeReport } from '../../src/report/trace/page.js';
import { writeVerificationReport } from '../../src/report/verify/page.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { loadProfile } from '../../src/verify/open-profile.js';
import { verify } from '../../src/verify/verify.js';
import { DEGENERATE_TRACES } from '../analyze/degenerate.js';
import { DAY, MONDAY, samplers, times } from '../analyze/samples.js';
import { pageOf } from './pages.js';

function skewedTrace(events, files) {
  const random = samplers('page');
  return traceFromEvents(
    times(events, (row) => {
      const file = Math.floor(files * random.uniform() ** 4);
      return { time: MONDAY + (row / events) * 20 * DAY, file, size: 100 + 37 * (file % 500) };
    }),
  );
}

test("a chart's CSV holds replay's own numbers, and look-ahead policies are dashed and labelled", async () => {
  const [trace, policies] = [skewedTrace(2000, 200), ['lru', 'min']];
  const { chart } = await pageOf((path) => writeReport(trace, path, { policies }));
  const { csv, series, y } = chart('Miss ratio against capacity');
  const labels = { lru: 'lru', min: 'min (reads the future)', bound: 'bound (no policy misses less)' };
  const rows = (await replay(trace, { policies: [...policies, 'bound'] })).map(
    ({ policy, capacity, missRatio }) => `${labels[policy]},${capacity},${missRatio}\n`,
  );
  expect(csv).toBe(`series,capacity,missRatio\n${rows.join('')}`);
  expect([y.scale, ...series.map(({ style }) => style)]).toEqual(['log', 'curve', 'dashed', 'dashed']);
  expect(chart('Traffic against capacity').csv).not.toContain('bound');
});

test('the page does not grow with the trace, and keeps the licences of what it holds', async () => {
  const pageFor = (trace) => pageOf((path) => writeReport(trace, path, { policies: ['lru'] }));
  const [small, large] = [await pageFor(skewedTrace(3000, 300)), await pageFor(skewedTrace(90_000, 9000))];
  expect(large.source.length / small.source.length).toBeLessThan(1.05);
  expect(small.source.match(/Permission to use, copy, modify/g)).toHaveLength(2);
});

test.each(Object.entries(DEGENERATE_TRACES))('%s gives a page without NaN', async (_, events) => {
  const { text, charts, result } = await pageOf((path) => writeReport(traceFromEvents(events), path));
  for (const line of result.answer.split('\n')) expect(text).toContain(line);
  expect(text + JSON.stringify(charts)).not.toMatch(/NaN|Infinity|undefined|null/);
});

test('published points lie at their disks in bytes, with the range that passes', async () => {
  const byDay = { step: 'day', unit: '1track' };
  const figures = {
    lru: {
      measure: 'miss-ratio',
      with: { policy: 'lru', capacity: '100tracks', step: 'day' },
      value: 0.4,
      within: 0.25,
    },
    held: { measure: 'storage', with: { policy: 'threshold:days=7', ...byDay }, value: 50, within: 0.1 },
    idle: { measure: 'miss-ratio', with: { policy: 'threshold:days=7', step: 'day' }, value: 0.2, within: 0.5 },
    traffic: { measure: 'recall-traffic', with: { policy: 'lru', capacity: 5000, ...byDay }, value: 3, within: 0.1 },
  };
  const profile = { ...(await loadProfile('slac-1977', { users: 20, days: 30 })), expected: { figures } };
  const verification = await verify(profile);
  const { chart, text } = await pageOf((path) => writeVerificationReport(verification, profile, path));
  expect(chart('Miss ratio against capacity').csv).toMatch(/^Published: lru,720000,0.4,0.3\d*,0.5$/m);
  expect(chart('Miss ratio against capacity').csv).toMatch(/^Published: idle,360000,0.2,/m);
  expect(chart('Traffic against capacity').csv).toMatch(/^Published: traffic,5000,21600,/m);
  const idle = verification.results.find(({ key }) => key === 'idle').measured;
  expect(chart('Miss ratio against capacity').csv).toMatch(new RegExp(`^threshold:days=7,[\\d.]+,${idle},`, 'm'));
  expect(text).toContain('slac-1977 FAILS');
});

test('a measure of its own that is given at several disks is drawn from the measured values', async () => {
  const figure = (capacity, expected, measured) => ({
    ...{ label: `At ${capacity}`, measure: 'hit-ratio', with: { policy: 'lru', capacity }, expected, measured },
    ...{ min: null, max: null, tolerance: '', verdict: 'pass', spread: null, source: 'A paper', role: 'predicted' },
  });
  const verification = {
    profile: 'p',
    seeds: [],
    passed: true,
    results: [figure('2KiB', 0.3, 0.4), figure('1KiB', 0.1, 0.2)],
  };
  const { chart } = await pageOf((path) =>
    writeVerificationReport(verification, {}, path, { trace: skewedTrace(200, 20) }),
  );
  expect(chart('Hit ratio against capacity').csv.split('\n').slice(1, 4)).toEqual([
    'lru,1024,0.2',
    'lru,2048,0.4',
    'Published: At 2KiB,2048,0.3',
  ]);
});

test('a sweep over users at one disk is also drawn against users, with bands that stay on the scale', async () => {
  const row = (users, missRatio) => ({
    ...{ workload: 'w', users, days: 9, set: {}, policy: 'lru', readsFuture: false, seeds: 3, references: 100 },
    ...{
      capacityGiven: '1KiB',
      capacity: 1024,
      missRatio,
      missRatioLow: missRatio - 0.1,
      missRatioHigh: missRatio + 0.1,
    },
    ...{ bytesRecalled: 50, bytesRecalledLow: 40, bytesRecalledHigh: 60 },
    ...{ misses: 100 * missRatio, byteMissRatio: 0.5, byteMissRatioHigh: 0.6, bytesMigrated: 9, bytesMigratedHigh: 10 },
  });
  const failure = { workload: 'w', users: 30, days: 9, set: {}, policy: 'lru', seed: '1', error: 'It broke.' };
  const sweep = { results: [row(10, 0.03), row(20, 0.3)], failures: [failure], pending: 0 };
  const { chart, text } = await pageOf((path) => writeSweepReport(sweep, path));
  const { series, y } = chart('Miss ratio against users');
  expect(series[0].points).toMatchObject([
    { x: 10, low: y.domain[0] },
    { x: 20, low: expect.toBeNear(0.2, 0.005), high: 0.4 },
  ]);
  expect(text).toMatch(/lack 1 failed cell.*It broke/s);
});
