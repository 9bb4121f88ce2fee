import { expect, test } from 'vitest';
import { replay } from '../../src/replay/replay.js';
import { RandomStream } from '../../src/support/random.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { naiveByEvent } from './naive-event.js';
import { NAIVE_POLICIES } from './naive-policies.js';
import { forRandomTraces, randomEvents } from './random-traces.js';

const events = randomEvents({ seed: 3, files: 60, length: 600, sizeOf: (random) => random.below(100_000) });

test('the one-pass lru curve equals a naive replay of each point', () =>
  forRandomTraces(async ({ events, warmup, replayed }) => {
    const curve = await replayed({ policies: ['lru'], capacities: [] });
    const naive = ({ capacity }) => ({
      ...naiveByEvent(events, NAIVE_POLICIES.lru, capacity, { warmup }),
      exact: true,
    });
    expect(curve).toMatchObject(curve.map(naive));
  }, 25));

test('lru takes more capacities than one pass holds', async () => {
  const capacities = Array.from({ length: 70 }, (_, index) => index * 20_000);
  const trace = traceFromEvents(events, 16);
  // A watermark at the brim changes no count, but takes the replay out of the one pass.
  const direct = await replay(trace, { policies: ['lru'], capacities, highWatermark: 1 });
  expect(await replay(trace, { policies: ['lru'], capacities })).toEqual(direct);
});

test.each([10, 33, 100, 250])('lru on a small disk is the same in batches of %i rows', async (batchRows) => {
  const many = randomEvents({ seed: batchRows, files: 300, length: 3000 }).filter(({ op }) => op !== 'present');
  for (const capacity of [5, 20, 60, 200]) {
    const replayed = (rules) =>
      replay(traceFromEvents(many, batchRows), { policies: ['lru'], capacities: [capacity], ...rules });
    expect(await replayed({})).toEqual(await replayed({ highWatermark: 1 }));
  }
});

test.each([1, 2, 3])(
  'lru is the same on disks of thousands of files, whose reads it takes in blocks: seed %i',
  async (seed) => {
    const random = RandomStream.named(String(seed), 'blocks');
    const anySize = () => (random.next() < 0.001 ? 3e5 : random.below(200));
    const sizes = Array.from({ length: 12_000 }, anySize);
    const reads = Array.from({ length: 60_000 }, (_, time) => {
      const file = Math.floor(sizes.length * random.next() ** 2);
      if (random.next() < 0.002) sizes[file] = anySize();
      return { time, file, size: sizes[file], op: time === 55_000 ? 'write' : 'read' };
    });
    const options = { policies: ['lru'], capacities: [1e5, 2e5, 4e5, 1e6, 3e6], warmup: 10_000 };
    const replayed = (rules) => replay(traceFromEvents(reads), { ...options, ...rules });
    expect(await replayed({})).toEqual(await replayed({ highWatermark: 1 }));
  },
);

test.each([
  ['lru', 'event', 32],
  ['sieve', 'event', 16],
  ['gopt', 'event', 16],
  ['ldu', 'day', 32],
])('the curve of %s by %s has %i points, each as if replayed alone', async (policy, step, points) => {
  const trace = traceFromEvents(events, 64);
  const curve = await replay(trace, { policies: [policy], step });
  expect(curve).toHaveLength(points);
  for (const point of curve) {
    expect(await replay(trace, { policies: [policy], step, capacities: [point.capacity] })).toEqual([point]);
  }
  expect(curve[0].missRatio).toBeGreaterThan(0.9);
  expect(curve.at(-1).misses).toBe(curve.at(-1).coldMisses);
});

test('an empty trace has a curve of one empty point', async () => {
  expect(await replay(traceFromEvents([]), { policies: ['lru'] })).toMatchObject([{ capacity: 0, references: 0 }]);
});
