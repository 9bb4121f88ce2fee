import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  generate,
  loadProfile,
  plan,
  planHierarchy,
  replay,
  replayHierarchy,
  traceFromEvents,
} from '../../src/index.js';
import { UNSEEN_AMOUNT } from '../../src/model/priors.js';
import { intervalOf, logScale, movedTo } from '../../src/ranges/interval.js';
import { ProfileEnsemble } from '../../src/ranges/profile-ensemble.js';
import { lru } from '../../src/replay/policies/lru.js';
import { isWithin } from '../../src/support/range.js';
import { mean, median, standardDeviation } from '../../src/support/statistics.js';
import { dice, draftOf, reads } from '../fit/workloads.js';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { allEvents } from '../helpers/events.js';

const small = await loadProfile('textbook', { users: 30, days: 20 });

test.each([1, 2, 4])('an interval from %i further seeds holds one more nine times in ten', (seeds) => {
  const { lognormal } = dice();
  const draw = () => lognormal(12, 0.3);
  const trials = Array.from({ length: 4000 }, () =>
    isWithin(draw(), intervalOf(draw(), { seeds: Array.from({ length: seeds }, draw), ends: [] }, logScale(0))),
  );
  expect(Math.abs(trials.filter(Boolean).length / trials.length - 0.9)).toBeLessThan(0.02);
});

test('an answer that some run does not find has no upper end', () => {
  expect(intervalOf(100, { seeds: [100], ends: [[50, Infinity]] }, logScale(0))).toEqual([50, null]);
  expect(intervalOf(Infinity, { seeds: [Infinity], ends: [[70, Infinity]] }, logScale(0))).toEqual([70, null]);
});

test('independent unknowns add up as the sides of a right angle do, each side by itself', () => {
  const ends = [
    [Math.exp(-0.3), Math.exp(0.5)],
    [Math.exp(1.2), Math.exp(-0.4)],
  ];
  const [low, high] = intervalOf(1, { seeds: [], ends }, logScale(0));
  expect(low).toBeNear(Math.exp(-0.5), 1e-3);
  expect(high).toBeNear(Math.exp(1.3), 1e-3);
});

test('answers on workloads that were made another way count by how far they lie from their base', () => {
  const { seeds, ends } = movedTo(10, { base: 20, seeds: [22], ends: [[10, Infinity]] }, logScale(0));
  expect(seeds[0]).toBeNear(11, 1e-9);
  expect(ends[0][0]).toBeNear(5, 1e-9);
  expect(ends[0][1]).toBe(Infinity);
});

test('no range is 0 to 0: a miss that no run had may still come, and what cannot happen has no range', async () => {
  const classes = { files: { startingFiles: 20, size: 1000, rate: 1 } };
  const profile = await loadProfile({ days: 10, users: { count: 2 }, classes });
  const [{ misses, range }] = await replay(generate(profile), { policy: 'threshold:days=500' });
  expect(misses).toBe(0);
  expect(range.misses).toEqual([0, Math.log(10)]);
  expect(range.bytesRecalled[1]).toBeNear(1000 * Math.log(10), 1e-6);
  expect(Object.values(range)).not.toContainEqual([0, 0]);
});

describe.each([
  ['replay', replay, { policy: 'lru,threshold:days=3', capacity: '20%,50%' }, 'missRatio'],
  ['replayHierarchy', replayHierarchy, { hierarchy: 's3-lifecycle' }, 'costPerMonth'],
  ['plan', plan, { policy: 'lru,threshold', missRatio: '50%' }, 'capacity'],
  ['planHierarchy', planHierarchy, { hierarchy: 'disk-tape', missRatio: '50%' }, 'capacity'],
])('%s on a profile', (_, call, options, field) => {
  const onSeeds = async (name, count, range) => {
    const runs = [];
    for (let at = 0; at < count; at++)
      runs.push(await call(generate(small, { seed: `${name}-${at}` }), { ...options, range }));
    return runs;
  };

  test('has ranges that hold what other seeds give, and are not much wider than their spread', async () => {
    const others = await onSeeds('other', 20, false);
    const ranges = (await onSeeds('ranged', 6, true)).flatMap((results) =>
      results.map(({ range }, row) => {
        const [[low, high], values] = [range[field], others.map((other) => other[row][field])];
        const held = mean(values.map((value) => Number(isWithin(value, [low, high]))));
        return { held, width: (high - low) / standardDeviation(values) };
      }),
    );
    // Nine in ten is the promise. Six ranges and twenty seeds measure that share to about 0.07.
    expect(mean(ranges.map(({ held }) => held))).toBeGreaterThan(0.75);
    // From five runs, Student's interval is 4.4 standard deviations wide on average.
    expect(median(ranges.map(({ width }) => width))).toBeLessThan(9);
  });

  test('gives the same estimate without its range', async () => {
    const [[ranged], [plain]] = [await onSeeds('same', 1, true), await onSeeds('same', 1, false)];
    expect(ranged.map(({ range: _, ...result }) => result)).toEqual(plain);
  });
});

test("a real trace, a shard and a program's own policy get no range", async () => {
  const runs = [
    replay(traceFromEvents(reads(10, () => 1)), { capacity: 1 }),
    replay(generate(small, { shard: '1/2' }), { capacity: 1 }),
    replay(generate(small), { policy: lru, capacity: 1 }),
  ];
  for (const [result] of await Promise.all(runs)) expect(result).not.toHaveProperty('range');
});

test('without users, the range covers both no sharing and full sharing', async () => {
  const profile = await draftOf(reads(3000, dice().zipf(500, 0.8)));
  const diskAt = async (sharing, range = false) =>
    (
      await plan(generate(await loadProfile(profile, { users: '3x', sharing })), {
        policy: 'lru',
        missRatio: 0.4,
        range,
      })
    )[0];
  const [unknown, apart, together] = [await diskAt(undefined, true), await diskAt(0), await diskAt(1)];
  expect(unknown.capacity).toBe(apart.capacity);
  expect(together.capacity).toBeLessThan(apart.capacity / 2);
  expect(isWithin(together.capacity, unknown.range.capacity)).toBe(true);
});

test('a range is wide where a few robots make most of the load', async () => {
  const widthWith = async (robots) => {
    const page = dice().zipf(600, 0.9);
    const isRobot = (index) => index % 10 < 6;
    const events = reads(4000, (index) => (isRobot(index) ? `crawled${index}` : page()));
    const users = events.map((event, index) => ({
      ...event,
      user: isRobot(index) && robots ? `robot${index % 2}` : index % 199,
    }));
    const [{ range }] = await replay(generate(await loadProfile(await draftOf(users), { users: '3x' })), {
      capacity: '10%',
    });
    return range.missRatio[1] - range.missRatio[0];
  };
  expect(await widthWith(true)).toBeGreaterThan(3 * (await widthWith(false)));
});

test('tables show ranges, and CSV has a column for each end', async () => {
  const args = [
    'plan',
    '--profile',
    'textbook',
    '--users',
    '30',
    '--days',
    '20',
    '--policy',
    'lru',
    '--miss-ratio',
    '50%',
  ];
  expect((await command(args)).stdout).toMatch(/Range.*\n.* to .*nine times in ten/s);
  expect((await command([...args, '--csv'])).stdout).toContain('range.capacity.low,range.capacity.high');
  expect((await command([...args, '--no-range'])).stdout).not.toContain('Range');
});

test('however unsure the reads, the range of a bill stays above what storing the data costs', async () => {
  const profile = join(scratchFolder(), 'bucket.yaml');
  await command(['fit', 'examples/inventory', '-o', profile]);
  const args = ['replay', '--profile', profile, '--hierarchy', 's3-standard,examples/after-90-days.json'];
  const { results } = JSON.parse((await command([...args, '--json'])).stdout);
  // The inventory has 4.28 TiB, and the colder of the two classes costs 0.004 USD a GiB.
  expect(results[1].range.costPerMonth[0]).toBeGreaterThan(4.28 * 1024 * 0.004);
  // Both classes answer equally fast.
  expect((await command([...args, '--no-range'])).stdout).toContain('The cheapest is after-90-days');
});

test('a plain disk takes its smaller and larger files from the trace at hand, and they are those that are generated', async () => {
  const { workload } = generate({ ...small, days: 3, assumed: ['bytes'] });
  const [derived, generated] = await Promise.all(
    [true, false].map(async (isPlainDisk) => {
      const ensemble = new ProfileEnsemble(workload, isPlainDisk);
      const { ends } = await ensemble.ask(allEvents);
      await ensemble.close();
      return ends.flat();
    }),
  );
  expect(generated).toHaveLength(2);
  const withoutSizes = (events) => events.map(({ size, ...event }) => event);
  for (const [side, events] of generated.entries()) {
    expect(withoutSizes(derived[side])).toEqual(withoutSizes(events));
    // The sizes at hand were rounded to whole bytes before they were scaled.
    const offBy = events.map(({ size = 0 }, at) => Math.abs(size - (derived[side][at].size ?? 0)));
    expect(Math.max(...offBy)).toBeLessThanOrEqual(Math.ceil(UNSEEN_AMOUNT / 2));
  }
});
