import { expect, test } from 'vitest';
import { generate, loadProfile } from '../../src/index.js';
import { Extent } from '../../src/trace/extent.js';
import { allEvents } from '../helpers/events.js';

const SMALL = {
  textbook: { users: 40, set: { 'classes.ordinary.rate': 0.01 } },
  lan: { set: { 'classes.shared.rate': 0.01 } },
};

/** The live bytes at the start and at the end, and any event that a file system would refuse. */
function follow(events) {
  const live = new Map();
  const bytes = () => [...live.values()].reduce((total, size) => total + size, 0);
  let start = null;
  const impossible = events.filter(({ op, file, size }) => {
    if (op !== 'present') start ??= bytes();
    const isPossible = live.has(file) !== (op === 'present' || op === 'create');
    if (op === 'delete') live.delete(file);
    else live.set(file, size);
    return !isPossible;
  });
  return { start, end: bytes(), impossible };
}

test.each([
  ['textbook', '20%', 1.2 ** 3],
  ['lan', '100%', 8],
])('%s with a growth of %s has the compound bytes after three years', async (name, growth, factor) => {
  const { start, end, impossible } = follow(
    await allEvents(generate(await loadProfile(name, { ...SMALL[name], days: 1095, growth }))),
  );
  expect(Math.abs(end / start / factor - 1)).toBeLessThan(0.05);
  expect(impossible).toEqual([]);
});

test('the rate replaces a faster one of the profile', async () => {
  const filling = {
    days: 365,
    users: { count: 20 },
    classes: { logs: { startingFiles: 100, createsPerDay: 1, size: 1000, rate: 0.002 } },
  };
  const own = follow(await allEvents(generate(await loadProfile(filling))));
  const told = follow(await allEvents(generate(await loadProfile(filling, { growth: '30%' }))));
  expect(own.end / own.start).toBeGreaterThan(4);
  expect(told.end / told.start).toBeNear(1.3, 0.05);
});

test('without starting files the rate comes on top', async () => {
  const bytesOf = async (growth) =>
    follow(await allEvents(generate(await loadProfile('nssdc-1994', { users: 100, growth })))).end;
  expect((await bytesOf('50%')) / (await bytesOf(undefined))).toBeNear(1.5, 0.05);
});

test('shards of a growing workload merge into the whole', async () => {
  const profile = await loadProfile('textbook', { ...SMALL.textbook, days: 100, growth: 3 });
  const parts = await Promise.all(
    [1, 2, 3].map((index) => allEvents(generate(profile, { shard: { index, count: 3 } }))),
  );
  expect(parts.flat().sort((a, b) => a.time - b.time)).toEqual(await allEvents(generate(profile)));
});

test('users and days may be multiples of the profile', async () => {
  expect(await loadProfile('textbook', { users: '3x', days: '0.2x' })).toMatchObject({
    users: { count: 1500 },
    days: 73,
  });
  await expect(loadProfile('workstation', { users: '0.1x' })).rejects.toThrow('makes 0.4, and users are whole');
  await expect(loadProfile('textbook', { days: 'twice' })).rejects.toThrow('days: found "twice"');
  await expect(loadProfile('textbook', { growth: '30' })).rejects.toThrow('growth: found "30"');
  await expect(loadProfile('textbook', { sharing: '50%' })).rejects.toThrow('--sharing is for a fitted profile');
});

test.each([
  ['textbook', { 'classes.ordinary.rate': 1e18 }],
  ['textbook', { 'classes.ordinary.bursts': { activeDays: 1e-12, idleDays: 1e-12 } }],
  ['textbook', { 'classes.ordinary.createsPerDay': 1e12, 'classes.ordinary.lifetime': 1e-12 }],
  ['nssdc-1994', { 'archive.requests.burstsPerDay': 100_000, 'archive.requests.gap': 1e-9, 'archive.repeats': null }],
])('%s with %j could never end, and is refused', async (name, set) => {
  const profile = await loadProfile(name, { set });
  await expect(Extent.of(generate(profile))).rejects.toThrow(/asks for .* events, and the limit is 1,000,000,000,000/);
});

test('only the starting files have a storage class, also where growth copies them', async () => {
  const profile = await loadProfile({
    days: 300,
    users: { count: 10 },
    growth: 1,
    startingTiers: [{ tier: 'GLACIER', rows: [[0, 0, 0, 1]] }],
    classes: { files: { startingFiles: 2000, size: 1000, rate: 0.001 } },
  });
  const events = await allEvents(generate(profile));
  expect(new Set(events.map(({ op, tier = 'none' }) => `${op} ${tier}`))).toEqual(
    new Set(['present GLACIER', 'create none', 'read none']),
  );
});
