import { expect, test } from 'vitest';
import { replay, traceFromEvents } from '../../src/index.js';

const DAY = 86_400;
const at = (day, op, file, size, idle = 0) => ({ time: day * DAY, op, file, size, seen: (day - idle) * DAY });
const trace = traceFromEvents([
  at(100, 'present', 'cold', 1000, 50),
  at(100, 'present', 'cooling', 100, 4),
  at(105, 'read', 'cold', 1000),
  at(118, 'delete', 'cooling', 100),
  at(120, 'create', 'new', 10),
]);
const replayed = async (options) => (await replay(trace, { policies: ['threshold:days=10'], ...options }))[0];

test('a rule saves the bytes that are off the disk', async () => {
  // The cold file is off for days 100 to 105 and 115 to 120, and the other for days 106 to 118.
  expect(await replayed({})).toMatchObject({ bytesSaved: (1000 * 10 + 100 * 12) / 20, bytesSavedAtStart: 1000 });
  expect(await replayed({ warmup: 10 * DAY })).toMatchObject({
    bytesSaved: (1000 * 5 + 100 * 8) / 10,
    bytesSavedAtStart: 100,
  });
});

test.each(['event', 'day'])('by %s, what is held and what is saved make up all the data', async (step) => {
  const { capacity, bytesSaved, bytesSavedAtStart } = await replayed({ step });
  const all = await replayed({ step, policies: ['threshold:days=1000'] });
  expect(Math.abs(capacity + bytesSaved - all.capacity)).toBeLessThanOrEqual(1);
  expect([bytesSavedAtStart, all.bytesSaved]).toEqual([1000, 0]);
});
