import { expect, test } from 'vitest';
import { byUsers } from '../../src/backtest/trace-parts.js';
import { backtest, traceFromEvents } from '../../src/index.js';
import { dice, naiveLru, reads } from '../fit/workloads.js';
import { allEvents } from '../helpers/events.js';

const events = reads(3000, dice().zipf(900, 0.9), 0.3).map((event, index) => ({ ...event, user: index % 60 }));

test('the truth and the baselines are those of a naive LRU, and the prediction beats them', async () => {
  const { capacities, truth, results, skipped } = await backtest(traceFromEvents(events), {
    missRatio: '50%',
    range: false,
  });
  const curveOf = (part) => capacities.map((capacity) => naiveLru(part, capacity));
  const [users, days] = results;
  expect(skipped).toEqual([]);
  expect(truth).toEqual(curveOf(events));
  expect(users.fits[0].baseline).toEqual(curveOf(events.filter(({ user }) => user % 3 === 0)));
  expect(days.fits[0].baseline).toEqual(curveOf(events.slice(0, 1000)));
  for (const { error, baselineError } of results) expect(error).toBeLessThan(baselineError);
  expect(users.error).toBeLessThan(users.proportionalError / 3);
  const [{ truth: disk }] = users.fits[0].disks;
  expect([naiveLru(events, disk) <= 0.5, naiveLru(events, disk * 0.98) > 0.5]).toEqual([true, true]);
});

test('users are dealt by activity, and every group has the files that nobody owns', async () => {
  const listing = [{ time: 0, op: 'present', file: 'listed' }];
  const log = Array.from({ length: 9 }, (_, user) =>
    Array.from({ length: 40 + user }, () => ({ time: 1, file: user, user })),
  ).flat();
  const { parts } = await byUsers(traceFromEvents([...listing, ...log]));
  const files = await Promise.all(
    parts.map(async ({ trace }) => [...new Set((await allEvents(trace)).map(({ file }) => file))].join()),
  );
  expect(files).toEqual(['listed,2,5,8', 'listed,1,4,7', 'listed,0,3,6']);
});

test('it says so when a trace has no users, or is too short', async () => {
  const withoutUsers = reads(600, (index) => index % 20, 0);
  const { results, skipped } = await backtest(traceFromEvents(withoutUsers), { range: false });
  expect(results.map(({ scaled }) => scaled)).toEqual(['days']);
  expect(skipped).toEqual([{ scaled: 'users', reason: expect.stringContaining('has no users') }]);
  await expect(backtest(traceFromEvents(events.slice(0, 120)))).rejects.toThrow(/too short: 40 references/);
  await expect(backtest(traceFromEvents(events), { policy: 'threshold' })).rejects.toThrow('disks of fixed size');
});
