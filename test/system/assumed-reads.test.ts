import { expect, test } from 'vitest';
import { generate, loadProfile, plan, replay } from '../../src/index.js';

const site = (assumedReads?, rateFactor = 1) =>
  loadProfile({
    days: 60,
    users: { count: 10 },
    classes: {
      all: { startingFiles: 400, size: 1000, rate: { type: 'weibull', shape: 0.5, scale: 0.02 }, rateFactor },
    },
    ...(assumedReads && { assumedReads }),
  });

async function answer(call, profile, options) {
  const cautions = [];
  const [result] = await call(generate(profile), { ...options, onCaution: (caution) => cautions.push(caution) });
  return { ...result, cautions };
}
const RULE = { policy: 'threshold:days=14' };

test('assumed reads change no answer, but bring a caution and a range of the stated factor', async () => {
  const known = await answer(replay, await site(), RULE);
  const assumed = await answer(replay, await site({ from: 'idle-times', recalls: 3, note: 'A guess.' }), RULE);
  expect([known.cautions, known.misses]).toEqual([[], assumed.misses]);
  expect(assumed.cautions).toEqual([
    { code: 'assumed-reads', message: expect.stringMatching(/^A guess\. .* 3 times/) },
  ]);
  expect(assumed.range.misses[1] / assumed.misses).toBeNear(3, 0.5);
  expect(assumed.misses / assumed.range.misses[0]).toBeNear(3, 0.5);
  // Idle times do show how much a rule keeps on disk.
  expect(assumed.range.capacity).toEqual(known.range.capacity);
});

test.each([0.4, 2.5])("a template's ranges hold a site that reads %f times as much", async (factor) => {
  for (const [call, options] of [
    [replay, RULE],
    [plan, { policy: 'lru', traffic: '15KB' }],
  ]) {
    const { capacity } = await answer(call, await site(undefined, factor), { ...options, range: false });
    const holds = ({ range }) => range.capacity[0] <= capacity && capacity <= range.capacity[1];
    expect(holds(await answer(call, await site(), options))).toBe(false);
    expect(holds(await answer(call, await site({ from: 'template' }), options))).toBe(true);
  }
});
