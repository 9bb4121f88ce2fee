import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { fewAtOnce } from '../../src/support/side-by-side.js';

test.each([1, 2])('%i at once keeps to that number, and gives the results in order', async (most) => {
  let [running, peak] = [0, 0];
  const results = await fewAtOnce([5, 1, 3, 1], most, async (turns) => {
    peak = Math.max(peak, ++running);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    running--;
    return 10 * turns;
  });
  expect([results, peak]).toEqual([[50, 10, 30, 10], most]);
});
