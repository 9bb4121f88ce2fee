import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../src/replay/policies/index.js';
import { replay } from '../../src/replay/replay.js';
import { readTrace } from '../../src/trace/readers/read.js';
import { HAS_REAL_TRACES, realTrace } from '../helpers/real-traces.js';

/** Their papers leave choices open, above all for files of unequal size. */
const APPROXIMATE = ['s3-fifo', 'arc', 'gdsf'];

const expected = (HAS_REAL_TRACES ? readFileSync(realTrace('expected.csv'), 'utf8') : '')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));

test.each(expected)('%s under %s at %s bytes', async (name, policy, capacity, references, missRatio, byteMissRatio) => {
  const [result] = await replay(await readTrace(realTrace(name)), { policies: [policy], capacities: [capacity] });
  expect(result.references).toBe(Number(references));
  if (APPROXIMATE.includes(policy)) {
    expect(Math.abs(result.missRatio - missRatio)).toBeLessThanOrEqual(0.02);
    expect(Math.abs(result.byteMissRatio - byteMissRatio)).toBeLessThanOrEqual(0.02);
  } else {
    expect([result.missRatio.toFixed(4), result.byteMissRatio.toFixed(4)]).toEqual([missRatio, byteMissRatio]);
  }
});

const MiB = 2 ** 20;
const CLOUD = ['cloudphysics.oracleGeneral.zst', [64 * MiB, 256 * MiB, 1024 * MiB]];
const NASA = ['nasa-1995-reads.csv', [4 * MiB, 16 * MiB, 48 * MiB]];

// libCacheSim aa0fc40's miss ratios. It acts as if it refused a file larger than the entry queue, whose share is given.
// w-tinylfu on CloudPhysics is left out: docs/evidence/policies.md gives how far the two differ there, and why.
test.each([
  ['2q', 0.25, 0.0001, CLOUD, [0.8207, 0.7339, 0.6329]],
  ['2q', 0.25, 0.0001, NASA, [0.2425, 0.1513, 0.0992]],
  ['lirs', 0.01, 0.001, CLOUD, [0.8086, 0.6958, 0.4735]],
  ['lirs', 0.01, 0.001, NASA, [0.1683, 0.0996, 0.0745]],
  ['w-tinylfu', 0.01, 0.02, NASA, [0.166, 0.0983, 0.0752]],
])(
  "%s with files up to %f of the disk is within %f of libCacheSim's on %j",
  async (name, share, within, [trace, disks], theirs) => {
    for (const [at, capacity] of disks.entries()) {
      const policies = [`${name}:max-size=${Math.floor(capacity * share)}`];
      const [{ missRatio }] = await replay(await readTrace(realTrace(trace)), { policies, capacities: [capacity] });
      expect(Math.abs(missRatio - theirs[at])).toBeLessThanOrEqual(within);
    }
  },
);

test("the bound on NASA's reads at 4 MiB is that of its authors' program, and lru-size beats min", async () => {
  const options = { policies: ['bound', 'lru-size', 'min'], capacities: [4 * MiB] };
  const [bound, lruSize, min] = await replay(await readTrace(realTrace(NASA[0])), options);
  expect(bound.missRatio.toFixed(4)).toBe('0.0976');
  expect(lruSize.missRatio).toBeLessThan(min.missRatio);
});

describe.each([...new Set(expected.map(([name]) => name))])('%s', (name) => {
  const replayed = async (options) => replay(await readTrace(realTrace(name)), options);

  test('the one-pass lru curve equals direct replay', async () => {
    const curve = await replayed({ policies: ['lru'] });
    const capacities = curve.map(({ capacity }) => capacity);
    // A watermark at the brim changes no count, but takes the replay out of the one pass.
    expect(await replayed({ policies: ['lru'], capacities, highWatermark: 1 })).toEqual(curve);
  });

  test('every policy has only cold misses on a disk that holds everything', async () => {
    const policies = POLICIES.filter(({ byEvent }) => byEvent);
    const results = await replayed({ policies, capacities: ['5%', '100%'] });
    for (const [index, { misses, coldMisses }] of results.entries()) {
      if (index % 2 === 0) expect(misses).toBeGreaterThan(coldMisses);
      else expect(misses).toBe(coldMisses);
    }
  });
});
