import { expect, test } from 'vitest';
import { replay } from '../../src/replay/replay.js';
import { FrequencySketch } from '../../src/replay/structures/frequency-sketch.js';
import { RandomStream } from '../../src/support/random.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { naiveByEvent } from './naive-event.js';
import { NAIVE_POLICIES } from './naive-policies.js';
import { randomEvents, reads } from './random-traces.js';

const range = (from, count) => Array.from({ length: count }, (_, step) => from + step);

async function misses(policy, names, capacity) {
  const [result] = await replay(traceFromEvents(reads(names)), { policies: [policy], capacities: [capacity] });
  return result.misses;
}

test('lirs keeps 99 files of a loop that is too long for a disk of 100, where lru keeps none', async () => {
  const loop = range(0, 10).flatMap(() => range(0, 150));
  expect([await misses('lirs', loop, 100), await misses('lru', loop, 100)]).toEqual([1500 - 9 * 99, 1500]);
});

test.each(['2q', 'lirs', 'w-tinylfu'])('%s keeps its busy files through a scan', async (policy) => {
  const busy = range(0, 40);
  const before = range(0, 6).flatMap((round) => [...busy, ...range(1000 + round * 40, 40)]);
  const scanned = [...before, ...range(5000, 300)];
  const missesAfter = async (own) =>
    (await misses(own, [...scanned, ...busy], 100)) - (await misses(own, scanned, 100));
  expect([await missesAfter(policy), await missesAfter('lru')]).toEqual([0, 40]);
});

test('w-tinylfu agrees with a naive replay while its sketch widens and is halved', async () => {
  const policy = 'w-tinylfu:window=0.15';
  const events = randomEvents({ seed: 2, files: 150, length: 1500, sizeOf: (random) => random.below(10) });
  const results = await replay(traceFromEvents(events), { policies: [policy], capacities: [200] });
  expect(results).toMatchObject([naiveByEvent(events, NAIVE_POLICIES[policy], 200)]);
});

test('the sketch never counts too few uses, and seldom too many', () => {
  const random = RandomStream.named('1', 'uses');
  const sketch = new FrequencySketch();
  const exact = range(0, 2000).map(() => 1);
  sketch.reserve(2000);
  for (const file of exact.keys()) {
    sketch.filesOnDisk = file;
    sketch.begin(file);
  }
  for (const file of range(0, 8000).map(() => random.below(2000))) {
    exact[file]++;
    sketch.count(file);
  }
  const errors = exact.map((uses, file) => sketch.usesOf(file) - Math.min(uses, 15));
  expect(Math.min(...errors)).toBe(0);
  expect(errors.filter((error) => error > 0).length).toBeLessThan(2000 * 0.05);
});
