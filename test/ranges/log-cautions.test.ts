import { expect, test } from 'vitest';
import { plan, planHierarchy, traceFromEvents } from '../../src/index.js';
import { RandomStream } from '../../src/support/random.js';

const READS = 8000;

/** A read each second, of 1,000 bytes and by one of 20 users unless `readAt` says otherwise. */
function log(readAt) {
  const random = RandomStream.named('1', 'reads');
  const below = (count) => Math.floor(random.next() * count);
  const read = (time) => ({ time, op: 'read', size: 1000, user: `u${time % 20}`, ...readAt(time, below) });
  return traceFromEvents(Array.from({ length: READS }, (_, time) => read(time)));
}

async function planned(trace, options) {
  const cautions = [];
  const [{ capacity }] = await plan(trace, { policy: 'lru', ...options, onCaution: (one) => cautions.push(one) });
  return { capacity, codes: cautions.map(({ code }) => code), message: cautions[0]?.message };
}

test('an even load gets no caution', async () => {
  const even = log((_, below) => ({ file: `f${below(200)}` }));
  for (const missRatio of [0.2, 0.5]) expect((await planned(even, { missRatio })).codes).toEqual([]);
});

test('a log that ends on ten times as many files needs more than its average', async () => {
  const growing = log((time, below) => ({ file: `f${below(time < READS / 2 ? 40 : 400)}` }));
  const whole = await planned(growing, { missRatio: 0.4 });
  expect(whole.codes).toEqual(['uneven-load']);
  // lru on n of N equally likely files misses 1 - n/N, so the end needs 240 files. The remedy gives that.
  const end = await planned(growing, { missRatio: 0.4, warmup: `${READS * 0.6}s` });
  expect([end.codes.includes('uneven-load'), end.capacity > 1.5 * whole.capacity]).toEqual([false, true]);
  expect(end.capacity).toBeNear(240_000, 15_000);
});

test('first reads that fill an empty disk are named, until a warm-up leaves them out', async () => {
  // In the first half, every other read is of a file that is never read again.
  const filling = log((time, below) => ({ file: time % 2 && time < READS / 2 ? `once${time}` : `f${below(200)}` }));
  const whole = await planned(filling, { missRatio: 0.35 });
  expect([whole.codes, whole.message]).toEqual([
    ['short-trace'],
    expect.stringMatching(/% of the misses are first reads/),
  ]);
  expect((await planned(filling, { missRatio: 0.35, warmup: `${READS / 2}s` })).message).not.toMatch(/first reads/);
});

test('a target just above a steady share of new files is near the floor', async () => {
  const steady = log((time, below) => ({ file: time % 5 ? `f${below(20)}` : `new${time}` }));
  const { codes, message } = await planned(steady, { missRatio: 0.21 });
  expect([codes, message]).toEqual([['near-floor'], expect.stringMatching(/21% is close to the 20.3% of first reads/)]);
  expect((await planned(steady, { missRatio: 0.3 })).codes).toEqual([]);
});

test('so is that of a plan on a hierarchy', async () => {
  const steady = log((time, below) => ({ file: time % 5 ? `f${below(20)}` : `new${time}` }));
  const codesAt = async (missRatio) => {
    const codes = [];
    await planHierarchy(steady, { hierarchy: 'disk-tape', missRatio, onCaution: ({ code }) => codes.push(code) });
    return codes;
  };
  expect([await codesAt(0.21), await codesAt(0.3)]).toEqual([['near-floor'], []]);
});

test.each([
  ['a crawler', (below) => `far${below(500)}`, 0.35, /50% of the references.*already meets.*too large/],
  ['a poller', () => 'status', 0.35, /50% of the references.*not even.*too small/],
])('%s that makes half of the reads decides the disk', async (_, fileOf, missRatio, words) => {
  const trace = log((time, below) => (time % 2 ? { file: fileOf(below), user: 'robot' } : { file: `f${below(100)}` }));
  const { codes, message } = await planned(trace, { missRatio });
  expect([codes, message]).toEqual([['few-decide'], expect.stringMatching(words)]);
});

test('a busy user who reads what the others do gets no caution', async () => {
  const trace = log((time, below) => ({ file: `f${below(200)}`, ...(time % 2 && { user: 'robot' }) }));
  expect((await planned(trace, { missRatio: 0.3 })).codes).toEqual([]);
});

test('three files that take most of the disk decide it', async () => {
  const trace = log((time, below) =>
    time % 10 ? { file: `f${below(200)}` } : { file: `big${below(3)}`, size: 500_000 },
  );
  const { codes, message } = await planned(trace, { missRatio: 0.05 });
  expect([codes, message]).toEqual([['few-decide'], expect.stringMatching(/^3 files of 488 KiB or more decide/)]);
});
