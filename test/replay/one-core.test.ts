import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planHierarchy, replay, replayEngine, replayHierarchy, traceFromEvents } from '../../src/index.js';
import { POLICIES } from '../../src/replay/policies/index.js';
import { ROOT } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { DAY, forRandomTraces, HOUR, LATE_PRESENT, randomEvents, reads, START } from './random-traces.js';
import { countsOf } from './tiers/random-traces.js';

const EXAMPLE_ENGINE = `"${process.execPath}" "${join(ROOT, 'examples/lru-engine.js')}"`;

const twoTiers = (disk = {}, below = {}) => ({
  tiers: [
    { name: 'disk', capacity: 1, ...disk },
    { name: 'below', onRead: 'copy', ...below },
  ],
});

const VARIANTS = [
  {},
  { levels: [0.75, 0.5] },
  { residency: DAY },
  { nightly: 0.5 },
  { prefetch: 'last', prefetchDepth: 2 },
  { levels: [0.75, 0.25], residency: 30 * HOUR, nightly: 0.25, prefetch: 'first' },
];

test.each(POLICIES.filter(({ byEvent }) => byEvent).map(({ name }) => name))(
  'under %s, the fast paths for a plain disk count as two tiers do',
  (name) =>
    forRandomTraces(
      async ({ events, capacities, warmup, seed }) => {
        const { levels, residency = 0, ...shared } = VARIANTS[seed % VARIANTS.length];
        const options = { policies: [`${name}:residency=${residency}s`], capacities, warmup, ...shared };
        const [highWatermark, lowWatermark] = levels ?? [];
        const trace = traceFromEvents(events.map(({ volume: _, ...event }) => event));
        const plain = await replay(trace, { ...options, highWatermark, lowWatermark });
        const marks = levels && { highWatermark: `${highWatermark * 100}%`, lowWatermark: `${lowWatermark * 100}%` };
        const tiered = await replayHierarchy(trace, { ...options, capacities, hierarchies: [twoTiers(marks)] });
        expect(tiered).toMatchObject(plain.map(({ step: _step, exact: _exact, ...counts }) => counts));
      },
      8,
      LATE_PRESENT,
    ),
);

test('the fast path for a threshold counts as a rule by idle time does', () =>
  forRandomTraces(
    async ({ events, warmup, seed }) => {
      const idle = `${seed % 50}h`;
      const trace = traceFromEvents(events);
      const [plain] = await replay(trace, { policies: [`threshold:idle=${idle}`], warmup });
      const hierarchy = { ...twoTiers({ capacity: undefined }, { rule: { idle } }), firstMetIn: 'below' };
      const [tiered] = await replayHierarchy(trace, { hierarchies: [hierarchy], warmup });
      expect(countsOf(tiered)).toEqual(countsOf(plain));
    },
    60,
    LATE_PRESENT,
  ));

/** A replay at 100 bytes in each engine that takes these options. */
async function inEveryEngine(events, options = {}) {
  const trace = traceFromEvents(events);
  const how = { capacities: [100], ...options };
  const results = [
    ...(await replay(trace, { policies: ['lru', 'fifo'], ...how })),
    ...(await replayHierarchy(trace, { hierarchies: ['disk-tape'], ...how })),
  ];
  return options.nightly
    ? results
    : [...results, ...(await replayEngine(trace, { engines: [EXAMPLE_ENGINE], ...how }))];
}

test('a log of only reads writes nothing back, whatever sizes it shows', async () => {
  const events = randomEvents({ seed: 1, files: 20, length: 400, ops: ['read'] }).filter(({ op }) => op === 'read');
  const others = ['event', 'day'].map((step) =>
    replay(traceFromEvents(events), { policies: ['lru', 'threshold:days=1'], capacities: [50], step }),
  );
  for (const result of [...(await inEveryEngine(events)), ...(await Promise.all(others)).flat()]) {
    expect(result.bytesMigrated).toBeGreaterThan(0);
    expect(result.bytesWrittenBack).toBe(0);
  }
});

describe('a present row in mid-trace', () => {
  const created = { time: 10, op: 'create', file: 'a', size: 80 };
  const present = (size, time = DAY + 10) => ({ time, op: 'present', file: 'p', size });
  const read = { time: DAY + 20, file: 'a', size: 80 };

  test('does not skip the nightly batch', async () => {
    for (const result of await inEveryEngine([created, present(1), read], { nightly: 0.5 })) {
      expect(result).toMatchObject({ misses: 1, bytesMigrated: 80, bytesMigratedAtNight: 80 });
    }
  });

  test('makes traffic of a file that it pushes out, even as the last row', async () => {
    for (const result of await inEveryEngine([created, present(50)], { warmup: HOUR })) {
      expect(result).toMatchObject({ bytesMigrated: 80, bytesWrittenBack: 80 });
    }
  });

  test('is billed from its own day, whatever follows', async () => {
    const rows = [present(2 ** 30, 0), { ...present(0, 30 * DAY), file: 'q' }];
    const hierarchy = { tiers: [{ name: 'only', prices: { storagePerGiBMonth: 1 } }] };
    expect((await replayHierarchy(traceFromEvents(rows), { hierarchies: [hierarchy] }))[0].cost.total).toBe(1);
  });

  test('for a live file is no early deletion', async () => {
    const hierarchy = { tiers: [{ name: 'only', minimumStay: '30d', prices: { storagePerGiBMonth: 1 } }] };
    const stayOwed = async (op) => {
      const trace = traceFromEvents([created, { ...created, op, time: DAY }]);
      return (await replayHierarchy(trace, { hierarchies: [hierarchy] }))[0].cost.minimumStay;
    };
    expect(await stayOwed('present')).toBe(0);
    expect(await stayOwed('create')).toBeGreaterThan(0);
  });

  test('by day, takes no room before its day and makes no traffic for its past', async () => {
    const rows = [
      { time: 0, op: 'create', file: 'a', size: 0 },
      { ...present(110, 10 * DAY), seen: 9 * DAY },
      { ...present(7, 10 * DAY), file: 'q', seen: DAY },
    ];
    const [result] = await replay(traceFromEvents(rows), { policies: ['threshold:days=3'], step: 'day' });
    expect(result).toMatchObject({ days: 11, capacity: 10, bytesMigrated: 0 });
  });

  test("by day, is first met during the day if it follows that day's first event", async () => {
    const rows = [created, { ...read, time: DAY }, present(1), { ...read, file: 'p', size: 1 }];
    const options = { policies: ['lru', 'threshold'], capacities: [100], step: 'day' };
    expect((await replay(traceFromEvents(rows), options)).map(({ references }) => references)).toEqual([1, 1]);
  });
});

test('a present file that was changed after its last read has been idle since the change', async () => {
  const rows = [{ time: START, op: 'present', file: 'A', seen: START - 700 * DAY, born: START - DAY }, ...reads('A')];
  expect((await replay(traceFromEvents(rows), { policies: ['threshold:days=2'] }))[0].misses).toBe(0);
});

test('a tier learns from a training trace as a plain disk does', async () => {
  const events = randomEvents({ seed: 1, files: 60, length: 600 });
  const trace = traceFromEvents(events);
  const trainOn = traceFromEvents(reads('ABC'.repeat(200), {}, 10));
  const options = { policies: ['hmax'], capacities: [80] };
  const [plain] = await replay(trace, { ...options, trainOn });
  const tiered = async (more) => (await replayHierarchy(trace, { ...options, hierarchies: [twoTiers()], ...more }))[0];
  expect(countsOf(await tiered({ trainOn }))).toEqual(countsOf(plain));
  expect((await tiered({})).misses).not.toBe(plain.misses);
});

test('a prefetch is billed as a read of its tier, and one that is read in place is never prefetched', async () => {
  const run = async (onRead) => {
    const hierarchies = [twoTiers({ capacity: 3 }, { onRead, prices: { readsPer1000: 1000 } })];
    return (await replayHierarchy(traceFromEvents(reads('ABCDEF'.repeat(3))), { hierarchies, prefetch: 'last' }))[0];
  };
  expect(await run('move')).toMatchObject({ misses: 12, prefetches: 6, missesSaved: 6, cost: { reads: 18 } });
  expect(await run('stay')).toMatchObject({ misses: 18, prefetches: 0 });
});

test('plan sizes a first tier under a nightly batch, which a tier without a capacity cannot take', async () => {
  const trace = traceFromEvents(reads('AAAA', { A: 100 }, DAY));
  const options = { hierarchies: ['disk-tape'], missRatio: 0.25, nightly: 0.5 };
  expect((await planHierarchy(trace, options))[0].capacity).toBe(199);
  const refused = await command(['replay', '-', '--hierarchy', 's3-lifecycle', '--nightly', '50%'], {
    input: 'time,file\n1,a\n',
  });
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--nightly applies to a first tier that has a capacity'),
  });
});

test('by event, a long listing is placed in steps, between which an abort is noticed', async () => {
  const present = Array.from({ length: 70_000 }, (_, file) => ({ time: START, op: 'present', file }));
  const trace = traceFromEvents([...present, ...reads('a')]);
  const [tiered] = await replayHierarchy(trace, { hierarchies: ['disk-tape'], capacities: [10] });
  expect(tiered).toMatchObject({ bytesMigrated: 1, tiers: [{ finalFiles: 10 }, { finalFiles: 69_992 }] });
  const controller = new AbortController();
  const held = [];
  const insert = (file) => held.push(file) && controller.abort();
  const byEvent = () => ({ insert, hit() {}, remove() {}, evict: () => held.pop() });
  const options = { policies: [{ name: 'watcher', description: '', byEvent }], capacities: [1e6] };
  await expect(replay(trace, { ...options, signal: controller.signal })).rejects.toThrow('abort');
  expect(held.length).toBeLessThan(present.length);
});

test('by day, an abort is noticed between two days of one batch', async () => {
  const controller = new AbortController();
  const days = new Set();
  const measure = (_file, { day }) => {
    if (days.add(day).size === 3) controller.abort();
    return 0;
  };
  const policies = [{ name: 'watcher', description: '', byDay: () => ({ measure }) }];
  const events = Array.from({ length: 100 }, (_, day) => ({ time: START + day * DAY, file: 'a' }));
  const options = { policies, capacities: [1], step: 'day', signal: controller.signal };
  await expect(replay(traceFromEvents(events), options)).rejects.toThrow('abort');
  expect(days.size).toBe(3);
});
