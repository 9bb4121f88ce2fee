import { expect, test } from 'vitest';
import { drivesFor } from '../../src/forecast/drives-needed.js';
import { traceFromEvents } from '../../src/index.js';
import { loadLayouts } from '../../src/replay/tiers/load-hierarchy.js';
import { RandomStream } from '../../src/support/random.js';
import { multiplied } from '../../src/trace/sampling/weights.js';

test('where drives are always busy, a rough answer for four times the recalls is near what a search finds', async () => {
  const random = RandomStream.named('', 'reads');
  const [files, size] = [1500, 2e8];
  const listing = Array.from({ length: files }, (_, file) => ({ time: 0, op: 'present' as const, file, size }));
  const reads = listing.map((_, at) => ({ time: (at * 86_400) / files, file: random.below(files), size }));
  const trace = traceFromEvents([...listing, ...reads]);
  const set = { 'tiers.disk.capacity': '1%', 'tiers.tape.library.volumeSize': '100GB' };
  const [layout] = await loadLayouts({ hierarchies: ['disk-lto9'], set });
  const target = { tailAccessTime: 4 * 3600 };
  const near = await drivesFor(multiplied(trace, 20), layout, {}, { target, isRough: false });
  const [rough, searched] = await Promise.all(
    [true, false].map((isRough) => drivesFor(multiplied(trace, 80), layout, {}, { target, near, isRough })),
  );
  expect(near.busyDrives / near.drives).toBeGreaterThan(0.8);
  expect(rough.drives / searched.drives).toBeNear(1, 0.25);
});
