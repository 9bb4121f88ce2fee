import { Worker } from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { twoDigits } from '../../src/fit/round-sizes.js';
import { Thread } from '../../src/support/thread.js';

const MODULE = 'fit/round-sizes.js';
const rounded = async (value) => {
  const thread = Thread.start(MODULE, twoDigits, value);
  return thread.receive().finally(() => thread.stop());
};

afterEach(() => vi.restoreAllMocks());

test('a spare thread serves the first task for its module, and no further one', async () => {
  const stopped = vi.spyOn(Worker.prototype, 'terminate');
  expect(await Thread.withSpare(MODULE, () => Promise.all([rounded(1234), rounded(5678)]))).toEqual([1200, 5700]);
  expect(stopped).toHaveBeenCalledTimes(2);
});

test('a spare thread that is not needed is stopped, also when the work fails', async () => {
  const stopped = vi.spyOn(Worker.prototype, 'terminate');
  await expect(Thread.withSpare(MODULE, () => Promise.reject(new Error('no profile')))).rejects.toThrow('no profile');
  expect(stopped).toHaveBeenCalledTimes(1);
  expect(await rounded(1234)).toBe(1200);
});
