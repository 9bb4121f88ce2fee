import { describe, expect, test } from 'vitest';
import { generate, loadProfile, replay } from '../../src/index.js';
import { Extent } from '../../src/trace/extent.js';
import { allEvents } from '../helpers/events.js';

const DAY = 86_400;
const START = Date.UTC(2024, 0, 1) / 1000;
const exponential = (mean) => ({ type: 'exponential', mean });

const slac = async (changes, options) =>
  allEvents(generate(await loadProfile('slac-1977', { days: 14, users: 60, ...changes }), options));
const oneClass = (fields, rest = {}) =>
  loadProfile({ days: 28, users: { count: 100 }, classes: { only: { size: 1, rate: 0, ...fields } }, ...rest });
const eventsOfClass = async (fields, rest) => allEvents(generate(await oneClass(fields, rest)));
const share = (events, holds) => events.filter(holds).length / events.length;
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const references = (events) => events.filter(({ op }) => op === 'read' || op === 'write');

describe('what stays the same', () => {
  test('one seed gives the same events, and another seed others', async () => {
    expect(await slac({}, { seed: 5 })).toEqual(await slac({}, { seed: '5' }));
    expect(await slac({}, { seed: 6 })).not.toEqual(await slac({}, { seed: 5 }));
  });

  test("more users leave the existing users' events unchanged", async () => {
    const more = await slac({ users: 900 });
    expect(more.filter(({ user }) => Number(user) < 60)).toEqual(await slac());
  });

  test('more days leave the earlier days unchanged', async () => {
    expect((await slac({ days: 40 })).filter(({ time }) => time < START + 14 * DAY)).toEqual(await slac());
  });

  test('removing the libraries leaves every other file unchanged', async () => {
    const without = await allEvents(generate(await loadProfile('slac-1977-no-libraries', { days: 14, users: 60 })));
    expect(without).toEqual((await slac()).filter((event) => !event.class.endsWith('library')));
  });

  test('shards merged by time equal the whole, also where many events share a millisecond', async () => {
    const profile = await oneClass(
      { startingFiles: 3, createsPerDay: 2e5, lifetime: exponential(2e-5), rate: 1e6 },
      { days: 5e-5 },
    );
    const shards = await Promise.all(
      [1, 2, 3].map((index) => allEvents(generate(profile, { shard: { index, count: 3 } }))),
    );
    const whole = await allEvents(generate(profile));
    expect(new Set(whole.map(({ time }) => time)).size).toBeLessThan(whole.length / 2);
    expect(shards.flat().sort((a, b) => a.time - b.time)).toEqual(whole);
  });
});

test('events come in time order, and a file is used only while it lives', async () => {
  const live = new Set();
  const faults = [];
  const events = await slac({ users: 700 });
  for (const [index, event] of events.entries()) {
    const begins = event.op === 'present' || event.op === 'create';
    if (live.has(event.file) === begins || event.time < events[index - 1]?.time) faults.push(event);
    if (event.op === 'present' && !(event.born <= event.seen && event.seen <= event.time)) faults.push(event);
    if (event.op === 'delete') live.delete(event.file);
    else live.add(event.file);
  }
  expect(faults).toEqual([]);
  expect(new Set(events.map(({ op }) => op)).size).toBe(5);
});

test('ids of deleted files are used again, so they follow the live files and not the trace', async () => {
  const profile = await oneClass({ createsPerDay: 20, lifetime: 0.5 });
  let ids = 0;
  for await (const batch of generate(profile).batches()) ids = batch.fileCount;
  expect(ids).toBeGreaterThan(1000);
  expect(ids).toBeLessThan(1200);
});

describe('a class', () => {
  test('has its write share, archives and size step', async () => {
    const events = await eventsOfClass(
      { startingFiles: 40, rate: 1, writeShare: 0.3, neverRead: 0.25, size: exponential(20), sizeStep: 5 },
      { sizeUnit: 10 },
    );
    expect(share(references(events), ({ op }) => op === 'write')).toBeNear(0.3, 0.005);
    expect(Math.abs(new Set(references(events).map(({ file }) => file)).size / 4000 - 0.75)).toBeLessThan(0.025);
    expect(share(events, ({ size }) => size % 50 === 0 && size > 0)).toBe(1);
  });

  test('starts with the ages and idle times of a long run', async () => {
    const present = await eventsOfClass({ startingFiles: 200, lifetime: 30, rate: 0.5 }, { days: 1e-6 });
    // Ages are uniform over the fixed lifetime, and idle time is the lesser of the age and an exponential.
    expect(Math.abs(mean(present.map(({ time, born }) => (time - born) / DAY)) - 15)).toBeLessThan(0.25);
    expect(Math.abs(mean(present.map(({ time, seen }) => (time - seen) / DAY)) - 2 * (1 - 1 / 15))).toBeLessThan(0.05);
  });

  test.each([undefined, { activeDays: 2, idleDays: 6 }])(
    'looks the same on day 1 as on day 30, with bursts %j',
    async (bursts) => {
      const fields = {
        startingFiles: 'steady',
        createsPerDay: 15,
        lifetime: { type: 'weibull', shape: 0.7, scale: 15 },
        rate: exponential(0.3),
        bursts,
      };
      const missRatio = async (days, warmup) => {
        const options = { policies: ['threshold:days=3'], step: 'day', warmup: warmup * DAY };
        return (await replay(generate(await oneClass(fields, { days })), options))[0];
      };
      const [first, later] = [await missRatio(1, 0), await missRatio(30, 29)];
      for (const field of ['references', 'capacity'])
        expect(Math.abs(first[field] / later[field] - 1)).toBeLessThan(0.08);
      expect(Math.abs(first.missRatio - later.missRatio)).toBeLessThan(0.03);
    },
  );

  test('keeps its mean rate with bursts, and varies as a switched Poisson process does', async () => {
    const events = await eventsOfClass({ startingFiles: 50, rate: 1, bursts: { activeDays: 1, idleDays: 1 } });
    const counts = new Map();
    for (const { file } of references(events)) counts.set(file, (counts.get(file) ?? 0) + 1);
    const values = [...counts.values()];
    expect(Math.abs(mean(values) / 28 - 1)).toBeLessThan(0.02);
    // The rate is 1 ± 1 with a correlation time of half a day, which adds 28 - 0.5 to Poisson's 28.
    expect(Math.abs(mean(values.map((count) => (count - 28) ** 2)) / 55.5 - 1)).toBeLessThan(0.08);
  });
});

describe('the calendar', () => {
  const busy = { startingFiles: 10, rate: 2 };
  const dayOf = ({ time }) => Math.floor((time - START) / DAY);

  test('spreads the load by weekday and hour, and keeps its total', async () => {
    const hours = Array.from({ length: 24 }, (_, hour) => (hour === 9 ? 3 : hour === 20 ? 1 : 0));
    const events = references(await eventsOfClass(busy, { calendar: { weekdays: [4, 1, 1, 1, 1, 0, 0], hours } }));
    expect(Math.abs(events.length / 56_000 - 1)).toBeLessThan(0.02);
    expect(Math.abs(share(events, (event) => dayOf(event) % 7 === 0) - 0.5)).toBeLessThan(0.01);
    expect(share(events, (event) => dayOf(event) % 7 >= 5)).toBe(0);
    expect(Math.abs(share(events, ({ time }) => Math.floor((time % DAY) / 3600) === 9) - 0.75)).toBeLessThan(0.01);
  });

  test('varies days by the stated coefficient', async () => {
    const counts = Array(600).fill(0);
    const events = await eventsOfClass({ startingFiles: 1, rate: 2 }, { days: 600, calendar: { dayToDay: 0.4 } });
    for (const event of references(events)) counts[dayOf(event)]++;
    const average = mean(counts);
    const excessVariance = mean(counts.map((count) => (count - average) ** 2)) - average;
    expect(Math.abs(Math.sqrt(excessVariance) / average - 0.4)).toBeLessThan(0.05);
  });
});

test('users differ in activity as the profile says', async () => {
  const users = { count: 100, activity: { type: 'empirical', values: [1, 9] } };
  const files = Array(100).fill(0);
  for (const { user } of await eventsOfClass({ startingFiles: 50 }, { users })) files[user]++;
  expect(new Set(files)).toEqual(new Set([10, 90]));
  expect(Math.abs(mean(files) - 50)).toBeLessThan(2);
});

test('a run that cannot fit in memory is refused before it starts, with the estimate', async () => {
  const profile = await oneClass({ startingFiles: 1e12 });
  await expect(Extent.of(generate(profile))).rejects.toThrow(
    /100,000,000,000,000 live files would take about 17.8 PiB/,
  );
});
