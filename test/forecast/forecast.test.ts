import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { forecast, generate, loadProfile, plan, replayHierarchy, traceFromEvents } from '../../src/index.js';
import { isWithin } from '../../src/support/range.js';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { allEvents } from '../helpers/events.js';

const SITE = {
  days: 1,
  users: { count: 10 },
  classes: {
    files: {
      startingFiles: 60,
      createsPerDay: 0.06,
      size: { type: 'lognormal', median: 1e8, sigma: 1 },
      rate: { type: 'weibull', shape: 0.5, scale: 0.004 },
      writeShare: 0.2,
    },
  },
};
const site = await loadProfile(SITE);
const off = (value, truth) => Math.abs(value / truth - 1);

test("a year's disk and bill are those of one long replay that counts only that year", async () => {
  const long = generate(await loadProfile(SITE, { days: 3 * 365 }));
  const counted = { warmup: '730d', range: false };
  const last = async (options) => (await forecast(site, { years: 3, range: false, ...options })).results[2];
  const [{ capacity }] = await plan(long, { policy: 'lru', missRatio: 0.2, ...counted });
  expect(off((await last({ missRatio: 0.2 })).capacity, capacity)).toBeLessThan(0.02);
  const [{ cost, tiers }] = await replayHierarchy(long, { hierarchy: 's3-lifecycle', ...counted });
  const year = await last({ hierarchy: 's3-lifecycle' });
  expect(off(year.cost, cost.total)).toBeLessThan(0.02);
  expect(year.bytes).toBe(tiers.reduce((bytes, tier) => bytes + tier.finalBytes, 0));
});

test('without a target all is on disk, and the ranges widen', async () => {
  const cautions = [];
  const { results } = await forecast(site, { years: 3, onCaution: ({ code }) => cautions.push(code) });
  expect(cautions).toEqual(['example-prices']);
  for (const [at, { year, bytes, capacity, cost, range }] of results.entries()) {
    expect([year, capacity]).toEqual([at + 1, bytes]);
    expect(off(cost, ((bytes / 2 ** 30) * 0.02 * 365) / 30)).toBeLessThan(1e-9);
    const earlier = results[at - 1]?.range.bytes ?? [1, 1];
    expect(range.bytes[1] / range.bytes[0]).toBeGreaterThan(earlier[1] / earlier[0] - 1e-9);
  }
});

test("the last year's range holds what long traces on other seeds end with", async () => {
  const { range } = (await forecast(site, { years: 3 })).results[2];
  const long = await loadProfile(SITE, { days: 3 * 365 });
  let held = 0;
  for (let at = 0; at < 20; at++) {
    const [{ tiers }] = await replayHierarchy(generate(long, { seed: `other-${at}` }), {
      hierarchy: 's3-lifecycle',
      range: false,
    });
    held += Number(
      isWithin(
        tiers.reduce((bytes, tier) => bytes + tier.finalBytes, 0),
        range.bytes,
      ),
    );
  }
  // A range that holds nine in ten holds fewer than 15 of 20 once in a hundred times.
  expect(held).toBeGreaterThanOrEqual(15);
});

test('users join in even steps, on top of a given growth', async () => {
  const { today, results } = await forecast(site, { years: 2, users: '3x', growth: '20%', range: false });
  expect(results.map(({ users }) => users)).toEqual([20, 30]);
  expect(off(results[1].bytes, today.bytes * 3 * 1.2 ** 2)).toBeLessThan(1e-6);
});

test('a disk that is kept as it is shows the year in which it misses its target', async () => {
  const [{ capacity }] = (await forecast(site, { years: 1, missRatio: 0.2, range: false })).results;
  const { results } = await forecast(site, { years: 3, missRatio: 0.2, capacity, range: false });
  expect(results.map(({ met }) => met)).toEqual([true, false, false]);
  expect(results[2]).toMatchObject({ capacity, reason: expect.stringMatching(/miss ratio/) });
});

test('the command prints the answer and draws the years', async () => {
  const report = join(scratchFolder(), 'years.html');
  const flags = '--profile textbook --set users.count=3 --years 2 --hierarchy disk-lto9 --miss-ratio 20%'.split(' ');
  const { stdout, status } = await command(['forecast', ...flags, '--report', report]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^In 2 years the data goes from .*\n.* \d{4}\S* needs .* of disk .* and 1 tape drive/);
  expect(readFileSync(report, 'utf8')).toContain('Tape drives by year');
});

test.each([
  [{ years: 0 }, /years: .* from 1 to 30/],
  [{ growth: '100%', years: 12 }, /over 1,000 times the data/],
  [{ policy: 'lru' }, /needs a target/],
  [{ find: 'drives' }, /needs --hierarchy/],
  [{ hierarchy: 'disk-tape', find: 'drives' }, /needs a tier with a "library"/],
  [{ accessTime: 2 }, /Add --hierarchy/],
])('%j is refused', (options, message) => expect(forecast(site, options)).rejects.toThrow(message));

test('a count of users is refused for a log that has none, where it would multiply the site', () =>
  expect(forecast(traceFromEvents([{ time: 0, file: 1 }]), { users: 500 })).rejects.toThrow(/Give a multiple/));

test('a given disk that cannot hold the small files says so', async () => {
  const codesWith = async (capacity) => {
    const codes = [];
    const onCaution = ({ code }) => codes.push(code);
    await forecast(site, { years: 1, hierarchy: 'disk-lto9', capacity, range: false, onCaution });
    return codes;
  };
  expect(await codesWith('5%')).toContain('small-files');
  expect(await codesWith('60%')).not.toContain('small-files');
});

test('assumed reads get a caution only where the answer depends on reads', async () => {
  const profile = await loadProfile({
    facts: { users: 5, files: 2000, bytes: '1TB', medianSize: '1MB', cold: '50%:90d', growth: '30%' },
  });
  const cautionsOf = async (options) => {
    const codes = [];
    await forecast(profile, { years: 1, range: false, ...options, onCaution: ({ code }) => codes.push(code) });
    return codes;
  };
  expect(await cautionsOf({})).not.toContain('assumed-reads');
  expect(await cautionsOf({ missRatio: 0.2, policy: 'lru' })).toContain('assumed-reads');
});

test('a log that stands for its own years is read to its end once, and needs the disk that plan finds', async () => {
  const log = generate(await loadProfile(SITE, { days: 200, set: { 'classes.files.createsPerDay': 0 } }));
  const real = traceFromEvents(await allEvents(log));
  let ends = 0;
  const counting = (read: typeof real.rows) =>
    async function* () {
      yield* read();
      ends++;
    };
  const counted = { ...real, rows: counting(() => real.rows()), batches: counting(() => real.batches()) };
  const { results } = await forecast(counted, { years: 1, growth: 0, policy: 'lru', missRatio: 0.3, from: 'log' });
  const [planned] = await plan(real, { policy: 'lru', missRatio: 0.3 });
  expect(ends).toBe(1);
  expect(results[0].capacity / planned.capacity).toBeNear(1, 0.05);
});
