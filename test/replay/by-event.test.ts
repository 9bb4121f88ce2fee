import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../src/replay/policies/index.js';
import { replay } from '../../src/replay/replay.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { naiveByEvent } from './naive-event.js';
import {
  bytesOf,
  countMigration,
  countReference,
  emptyCounts,
  isReference,
  naiveDrives,
  newFile,
} from './naive-files.js';
import { NAIVE_POLICIES } from './naive-policies.js';
import { DAY, forRandomTraces, HOUR, LATE_PRESENT, randomEvents, reads, START } from './random-traces.js';

const RULES = [
  { minResidency: DAY },
  { highWatermark: 0.9, lowWatermark: 0.5, drives: 2 },
  { nightly: 0.6 },
  { highWatermark: 0.8, nightly: 0.3, minResidency: 30 * HOUR },
];

const replayOf = (events, options) => replay(traceFromEvents(events), options);

describe.each(Object.entries(NAIVE_POLICIES))('%s', (policy, naive) => {
  const agrees = async ({ events, capacities, warmup, replayed }, rules) => {
    const settings = { warmup, presentOrder: policy === 'fifo' ? 'born' : 'last', ...rules };
    const expected = capacities.map((capacity) => naiveByEvent(events, naive, capacity, settings));
    expect(await replayed({ policies: [policy], ...rules })).toMatchObject(expected);
  };

  test('agrees with a naive replay', () => forRandomTraces((trace) => agrees(trace, {}), 40, LATE_PRESENT));

  test('agrees with it under watermarks, nightly batches and residency', () =>
    forRandomTraces((trace) => agrees(trace, RULES[trace.seed % RULES.length]), 40, LATE_PRESENT));
});

test('no policy with a fixed disk lacks a naive version', () => {
  const named = Object.keys(NAIVE_POLICIES).map((spec) => spec.split(':')[0]);
  const lacking = POLICIES.filter(
    ({ name, aliases = [], byEvent }) => byEvent && ![name, ...aliases].some((own) => named.includes(own)),
  );
  // They have tests of their own.
  expect(lacking.map(({ name }) => name)).toEqual(['random', 'hmax']);
});

test.each(['lru-size', 'ldu', 'gopt'])('%s stays exact with hundreds of files on the disk', async (policy) => {
  const events = randomEvents({ seed: 1, files: 500, length: 1500, sizeOf: (random) => 1 + random.below(1000) });
  const expected = naiveByEvent(events, NAIVE_POLICIES[policy], 100_000);
  expect(await replayOf(events, { policies: [policy], capacities: [100_000] })).toMatchObject([expected]);
});

test.each(['lru', 'arc', 'gdsf'])('%s stays exact while its queues are renumbered many times over', async (policy) => {
  const events = randomEvents({ seed: 2, files: 60, length: 5000, ops: LATE_PRESENT });
  const capacities = [40, 150, 2000];
  const expected = capacities.map((capacity) => naiveByEvent(events, NAIVE_POLICIES[policy], capacity));
  expect(await replay(traceFromEvents(events, 7), { policies: [policy], capacities })).toMatchObject(expected);
});

test.each(['running-average:k=0', 'stws:c=0'])('%s is lru', (policy) =>
  forRandomTraces(async ({ replayed }) => {
    const results = await replayed({ policies: [policy] });
    expect(await replayed({ policies: ['lru'] })).toEqual(results.map((result) => ({ ...result, policy: 'lru' })));
  }, 20),
);

/** Looks at every file before every event, where the engine settles each file only when it is next met. */
function naiveThreshold(events, idle, residency, warmup) {
  const start = events[0].time + warmup;
  const counts = { ...emptyCounts(), mounts: 0 };
  const mount = naiveDrives(1);
  const live = new Map();
  let held = 0;
  let before = events[0].time;
  for (const event of events) {
    const { time, op, size } = event;
    for (const file of [...live.values()].filter(({ onDisk }) => onDisk)) {
      const leaves = Math.max(file.last + idle, file.arrived + residency);
      held += file.size * Math.max(0, Math.min(leaves, time) - Math.max(before, start));
      file.onDisk = time <= leaves;
      if (!file.onDisk && leaves >= Math.max(start, before)) countMigration(counts, file);
    }
    before = time;
    const old = isReference(event) ? live.get(event.file) : undefined;
    const mounted = isReference(event) && !old?.onDisk && mount(event);
    if (isReference(event) && time >= start) {
      countReference(counts, size, old?.onDisk);
      counts.coldMisses += old ? 0 : 1;
      counts.mounts += mounted ? 1 : 0;
    }
    const dirty = op !== 'read' || (old?.onDisk && old.dirty);
    const arrived = old?.onDisk ? old.arrived : op === 'present' ? -Infinity : time;
    live.set(event.file, { ...newFile(event), dirty, arrived, onDisk: true });
    if (op === 'delete') live.delete(event.file);
  }
  return { ...counts, capacity: before > start ? Math.round(held / (before - start)) : 0 };
}

test.each([
  [0, 0],
  [DAY, 0],
  [5 * DAY, 0],
  [0, 3 * DAY],
  [DAY, 3 * DAY],
])('threshold at %i s with a residency of %i s agrees with a naive replay', (idle, residency) =>
  forRandomTraces(
    async ({ events, warmup, replayed }) => {
      const results = await replayed({ policies: [`threshold:idle=${idle}s:residency=${residency}s`] });
      expect(results).toMatchObject([naiveThreshold(events, idle, residency, warmup)]);
    },
    60,
    LATE_PRESENT,
  ),
);

test('residency alone runs from the recall, and a hit does not renew it', async () => {
  const [result] = await replayOf(reads('AAAA', {}, 2 * DAY), {
    policies: ['threshold:days=0'],
    minResidency: 3 * DAY,
  });
  expect(result.misses).toBe(2);
});

test('random misses as often as theory says, and the seed fixes its draws', async () => {
  // Going round n files with room for all but one, a miss comes every n / 2 references on average.
  const events = reads('ABCDEFGHIJ'.repeat(3000));
  const [first, again, other] = await Promise.all(
    ['1', '1', '2'].map(async (seed) => (await replayOf(events, { policies: ['random'], capacities: [9], seed }))[0]),
  );
  expect(first.missRatio).toBeNear(2 / 10, 0.005);
  expect(again).toEqual(first);
  expect(other.misses).not.toBe(first.misses);
});

test('a file that comes back unchanged is not written a second time', async () => {
  const events = [{ time: START, op: 'create', file: 'A', size: 5 }, ...reads('BABAB', { A: 5, B: 5 })];
  const [result] = await replayOf(events, { policies: ['fifo'], capacities: [5] });
  expect(result).toMatchObject({ bytesMigrated: 25, bytesWrittenBack: 5 });
});

test('watermarks empty the disk in one run', async () => {
  const options = { policies: ['lru'], capacities: [10], highWatermark: 0.8, lowWatermark: 0.5 };
  expect((await replayOf(reads('ABCDEFGH'), options))[0].bytesMigrated).toBe(0);
  expect((await replayOf(reads('ABCDEFGHI'), options))[0].bytesMigrated).toBe(4);
});

test('a request mounts a volume once, and a drive keeps its volume', async () => {
  const rows = [...'xyxyyx'].map((volume, file) => ({ time: START, file, volume, request: file < 4 ? 1 : file }));
  const mounts = async (drives) => (await replayOf(rows, { policies: ['lru'], capacities: [9], drives }))[0].mounts;
  expect([await mounts(1), await mounts(2)]).toEqual([3, 2]);
});

test('totals are exact for huge files, and ten idle years take no time', async () => {
  const events = reads('ABA', { A: 21e12 + 1, B: 3 * 2 ** 30 }, 3650 * DAY);
  const results = await replayOf(events, { policies: ['lru', 'stws'], capacities: [21e12 + 2], nightly: 0.5 });
  for (const { bytesRecalled } of results) expect(bytesRecalled).toBe(bytesOf(events));
});
