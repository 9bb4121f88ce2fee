import { expect, test } from 'vitest';
import { generate, loadProfile, replay } from '../../src/index.js';
import { smallerSite } from '../../src/model/smaller-site.js';

const site = (users, classes = {}) =>
  loadProfile({
    days: 10,
    users: { count: users, activity: { type: 'exponential', mean: 1 }, setSize: 300 },
    classes: { all: { startingFiles: 3000, size: 1000, rate: 0.01, age: 1e4 }, ...classes },
  });

test('a sample of nine billion files comes from a smaller site, and has the totals of the whole', async () => {
  const options = { policy: 'threshold:days=50', sample: 2e-6, range: false };
  const [{ references, capacity }] = await replay(generate(await site(3e6)), options);
  expect(references / (9e9 * 0.01 * 10)).toBeNear(1, 0.079);
  expect(capacity / (9e12 * (1 - Math.exp(-0.5)))).toBeNear(1, 0.05);
});

test('a site stays whole if it is small, or has a class of a few files', async () => {
  expect(smallerSite(await site(3000), 0.001).share).toBe(1);
  expect(smallerSite(await site(30_000, { busy: { startingFiles: 0.001, size: 1, rate: 1e6 } }), 0.001).share).toBe(1);
  expect(smallerSite(await site(30_000), 0.001).part.users.count % 300).toBe(0);
});
