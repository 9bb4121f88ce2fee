import { expect, test } from 'vitest';
import { eventsOf, generate, loadProfile } from '../../../src/index.js';
import { activityOf } from '../../../src/model/activity.js';

async function eventsIn(fields, options = {}) {
  const events = [];
  const profile = await loadProfile({ days: 10, users: { count: 4 }, ...fields });
  for await (const event of eventsOf(generate(profile, options))) events.push(event);
  return events;
}
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('each set of users has every rank of activity once, whatever the seed', () => {
  const activity = { type: 'empirical', values: [1, 11], weights: [9, 1] };
  const shares = [...activityOf({ count: 20, activity, setSize: 10 }, 'any')];
  expect(shares.slice(0, 10).toSorted()).toEqual([...Array(9).fill(0.5), 5.5]);
  expect(shares.slice(10)).toEqual([...activityOf({ count: 10, activity, setSize: 10 }, 'other')]);
});

test('files that start idle for over a time have the rates that such files have', async () => {
  // Of equally many at 0.01 and 0.1 a day, those unread for 20 days are in the ratio exp(-0.2) to exp(-2).
  const rate = { type: 'empirical', values: [0.01, 0.1] };
  const events = await eventsIn({
    classes: { cold: { startingFiles: 2000, size: 1, rate, startingIdle: { over: 20 } } },
  });
  const idle = events.filter(({ op }) => op === 'present').map(({ time, seen }) => (time - seen) / 86_400);
  const busy = 1 / (1 + Math.exp(1.8));
  expect(Math.min(...idle)).toBeGreaterThan(20);
  expect((events.length - 8000) / 80_000 / (0.01 + 0.09 * busy)).toBeNear(1, 0.079);
});

test('partial reads follow their bands of size, and are the same in a shard', async () => {
  const fields = {
    classes: { all: { startingFiles: 100, size: { type: 'empirical', values: [500, 5000] }, rate: 2 } },
    partialReads: [{ from: 1000, share: 0.4, part: 0.25 }],
  };
  const events = await eventsIn(fields);
  const partial = events.filter(({ sent, size }) => sent < size);
  expect(partial.every(({ size, op }) => size === 5000 && op === 'read')).toBe(true);
  expect(partial.length / 4000).toBeNear(0.4, 0.05);
  expect(mean(partial.map(({ sent }) => sent)) / 5000).toBeNear(0.25, 0.05);
  expect(await eventsIn(fields, { shard: '4/4' })).toEqual(events.filter(({ user }) => String(user) === '3'));
});

test('a gamma of very small shape gives rates, not NaN', async () => {
  const rate = { type: 'gamma', shape: 0.005, scale: 1 };
  const events = await eventsIn({ classes: { all: { startingFiles: 100, size: 1, rate } } });
  expect(events.filter(({ op, seen }) => op === 'present' && Number.isFinite(seen))).toHaveLength(400);
});
