import { expect, test } from 'vitest';
import { POLICIES } from '../../src/replay/policies/index.js';
import { prefetchWith } from '../../src/replay/prefetch-with.js';
import { replay } from '../../src/replay/replay.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { forRandomTraces, reads, START } from './random-traces.js';

async function prefetching(events, capacity, options) {
  const prefetch = prefetchWith('last', options);
  return (await replay(traceFromEvents(events), { policies: ['lru'], capacities: [capacity], prefetch }))[0];
}

test('on a loop every prefetch saves a miss', async () => {
  const loop = reads('ABCDEF'.repeat(3));
  expect(await prefetching(loop, 3)).toMatchObject({
    misses: 12,
    missesSaved: 6,
    prefetches: 6,
    bytesPrefetchWasted: 0,
  });
  expect(await prefetching(loop, 3, { depth: 2 })).toMatchObject({ misses: 10, prefetchHits: 8, bytesPrefetched: 8 });
});

test('a wrong guess is wasted, and costs the miss of the file that it pushed out', async () => {
  // The second A brings B, which pushes D out; then D brings A.
  const result = await prefetching(reads('ABCDAD'), 2);
  expect(result).toMatchObject({ missesSaved: -1, prefetchHits: 0, bytesRecalled: 6, bytesPrefetchWasted: 2 });
});

test('a deleted successor is not recalled, nor the file that takes its number', async () => {
  const events = [...reads('ABCD', {}, 0), { time: START, op: 'delete', file: 'B' }, ...reads('EFGA', {}, 0)];
  expect(await prefetching(events, 2)).toMatchObject({ prefetches: 0 });
});

test("per user, other users' references do not hide a successor", async () => {
  const events = reads('AxByCzAuB').map((event) => ({ ...event, user: event.file < 'a' ? 'ann' : 'bob' }));
  expect((await prefetching(events, 3)).prefetchHits).toBe(0);
  expect((await prefetching(events, 3, { perUser: true })).prefetchHits).toBe(1);
  await expect(prefetching(reads('AB'), 3, { perUser: true })).rejects.toThrow('needs a "user" column');
});

test('every policy prefetches, and the misses saved are against the same replay without', () =>
  forRandomTraces(async ({ replayed, seed }) => {
    const options = { policies: POLICIES.filter(({ byEvent }) => byEvent), minResidency: (seed % 2) * 86_400 };
    const without = await replayed(options);
    for (const [index, result] of (
      await replayed({ ...options, prefetch: prefetchWith('last', { depth: 3 }) })
    ).entries()) {
      expect(result.misses + result.missesSaved).toBe(without[index].misses);
      expect(result.prefetchHits).toBeLessThanOrEqual(result.prefetches);
      expect(result.bytesPrefetchWasted).toBeGreaterThanOrEqual(0);
    }
  }, 15));
