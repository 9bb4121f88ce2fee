import { expect, test } from 'vitest';
import { generate, loadProfile, planHierarchy, replayHierarchy } from '../../src/index.js';
import { withSample } from '../../src/trace/sampling/sample.js';

test('a tenth of the files gives about the load and the waits of the whole library', async () => {
  const files = { startingFiles: 40_000, size: 5e9, rate: { type: 'exponential', mean: 0.03 } };
  const calendar = { hours: Array.from({ length: 24 }, (_, hour) => (hour >= 8 && hour < 18 ? 3 : 1)) };
  const trace = generate(await loadProfile({ days: 14, users: { count: 1 }, calendar, classes: { files } }));
  const libraryOf = async (sample, drives, more = {}) =>
    (
      await replayHierarchy(trace, { hierarchy: 'disk-lto9', capacity: '10%', drives, sample, range: false, ...more })
    )[0].tiers[1].library;
  const [whole, part] = [await libraryOf(1, 4), await libraryOf(0.1, 4)];
  // The sample's own recalls, a tenth as many, would hardly queue.
  expect(whole.queueWait.mean).toBeGreaterThan(30);
  expect(Math.abs(part.offeredLoad / whole.offeredLoad - 1)).toBeLessThan(0.15);
  expect(Math.abs(Math.log(part.recallTime.p95 / whole.recallTime.p95))).toBeLessThan(Math.log(2));
  // One drive cannot keep up unless it sorts its recalls.
  const hierarchySet = { 'tiers.tape.library.order': 'arrival' };
  expect((await libraryOf(0.1, 1, { hierarchySet })).unbounded).toBe(true);
});

test('drives that are planned on a sample are no fewer than the whole needs, and not many more', async () => {
  const size = { type: 'lognormal', median: 2e9, sigma: 1.5 };
  const files = { startingFiles: 100_000, size, rate: { type: 'exponential', mean: 0.04 } };
  const trace = generate(await loadProfile({ days: 8, users: { count: 1 }, classes: { files } }));
  // With two disks, no others are tried.
  const question = {
    hierarchy: 'disk-lto9',
    capacity: ['20%', '30%'],
    find: 'drives',
    accessTime: '200s',
    range: false,
  };
  const planned = async (source, more = {}) =>
    (await planHierarchy(source, { ...question, ...more })).sort((a, b) => a.capacity - b.capacity)[0];
  const whole = (await planned(trace)).drives;
  for (const seed of [1, 2]) {
    // It is drawn here, since a plan would replay so small a workload whole.
    const { drives, exact } = await withSample(trace, { sample: 0.005, seed: String(seed) }, planned);
    expect(exact).toBe(false);
    expect(drives).toBeGreaterThanOrEqual(whole);
    expect(drives).toBeLessThanOrEqual(1.5 * whole);
  }
});
