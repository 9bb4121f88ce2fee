import { expect, test } from 'vitest';
import { drivesFor } from '../../src/forecast/drives-needed.js';
import { traceFromEvents } from '../../src/index.js';
import { loadLayouts } from '../../src/replay/tiers/load-hierarchy.js';
import { RandomStream } from '../../src/support/random.js';
import { multiplied } from '../../src/trace/sampling/weights.js';

test.for([
  { days: 1, volumeSize: '100GB', hours: 4, copies: 20, factors: [4] },
  { days: 4, volumeSize: '400GB', hours: 1, copies: 80, factors: [1.75, 4] },
])(
  'where drives are busy for $days days, a rough answer for more recalls is near what a search finds',
  async ({ days, volumeSize, hours, copies, factors }) => {
    const random = RandomStream.named('', 'reads');
    const [files, size] = [1500, 2e8];
    const listing = Array.from({ length: files }, (_, file) => ({ time: 0, op: 'present' as const, file, size }));
    const reads = listing.map((_, at) => ({ time: (at * days * 86_400) / files, file: random.below(files), size }));
    const trace = traceFromEvents([...listing, ...reads]);
    const set = { 'tiers.disk.capacity': '1%', 'tiers.tape.library.volumeSize': volumeSize };
    const [layout] = await loadLayouts({ hierarchies: ['disk-lto9'], set });
    const target = { tailAccessTime: hours * 3600 };
    const near = await drivesFor(multiplied(trace, copies), layout, {}, { target, isRough: false });
    expect(near.busyDrives / near.drives).toBeGreaterThan(0.8);
    for (const times of factors) {
      const more = multiplied(trace, copies * times);
      const [rough, searched] = await Promise.all(
        [true, false].map((isRough) => drivesFor(more, layout, {}, { target, near, isRough })),
      );
      expect(rough.drives / searched.drives).toBeNear(1, 0.25);
    }
  },
);
