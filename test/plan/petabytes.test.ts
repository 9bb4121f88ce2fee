import { expect, test } from 'vitest';
import { plan, traceFromEvents } from '../../src/index.js';

test('a plan finds a disk of more than 2^53 bytes', async () => {
  // Under lru, 40 files read in a loop all miss until all of them fit.
  const events = Array.from({ length: 400 }, (_, time) => ({ time, op: 'read', file: `f${time % 40}`, size: 1e15 }));
  const [{ met, capacity }] = await plan(traceFromEvents(events), { policy: 'lru', missRatio: 0.5 });
  expect(met).toBe(true);
  expect(capacity / 4e16).toBeNear(1, 0.005);
});
