import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { replay, replayHierarchy, traceFromEvents } from '../../../src/index.js';
import { total } from '../naive-files.js';
import { forRandomTraces } from '../random-traces.js';
import { countsOf } from '../tiers/random-traces.js';
import { naiveLibrary } from './naive-library.js';
import { diskAndLibrary, poissonReads, through } from './recalls.js';

const MOUNTING = { load: '16s', locate: '65s', unload: '118s' };
const mean = (values) => (values.length > 0 ? total(values) / values.length : 0);
const read = (time, file, volume, more) => ({ time, file, volume, size: 0, ...more });

test.each([0.4, 0.7])('Poisson recalls on one drive at a load of %d wait as M/D/1 says', async (load) => {
  const service = 118 + 16 + 65;
  const { library, accessTime } = await through(poissonReads(150_000, service / load), MOUNTING);
  const wait = (load * service) / (2 * (1 - load));
  expect(Math.abs(library.queueWait.mean / wait - 1)).toBeLessThan(0.04);
  expect(accessTime.mean - library.queueWait.mean).toBeNear(service, 0.005);
  expect(Math.abs(library.utilisation / load - 1)).toBeLessThan(0.01);
  expect(library.unbounded).toBe(false);
});

test('several drives, in either order, match a simulation that goes second by second', () => {
  const step = fc.record({
    gap: fc.constantFrom(0, 0, 1, 3, 8, 20),
    file: fc.nat(40),
    isWrite: fc.constantFrom(false, false, false, true),
    request: fc.option(fc.nat(2), { nil: undefined }),
  });
  const spec = fc.record({
    drives: fc.integer({ min: 1, max: 4 }),
    load: fc.nat(5),
    locate: fc.integer({ min: 1, max: 6 }),
    unload: fc.nat(9),
    order: fc.constantFrom('arrival', 'volume'),
  });
  const steps = fc.array(step, { minLength: 2, maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(steps, spec, fc.integer({ min: 1, max: 8 }), async (rows, library, volumes) => {
    let time = 0;
    const events = rows.map(({ gap, file, isWrite, request }, row) => {
      time += gap;
      const volume = file % volumes;
      // Only the files that are read fit the disk.
      if (isWrite) return { time, op: 'create', file: `new${row}`, size: 5 + (file % 3), volume };
      return { time, op: 'read', file, size: file % 4, volume, request };
    });
    const times = Object.fromEntries(['load', 'locate', 'unload'].map((field) => [field, `${library[field]}s`]));
    const found = await through(events, { ...library, ...times }, { disk: { policy: 'lru:max-size=4' } });
    const { mounts, longestQueue, busySeconds, queueWaits, accessTimes } = naiveLibrary(events, library);
    expect(found.library).toMatchObject({ mounts, longestQueue, recalls: queueWaits.length });
    expect(found.library.queueWait.mean).toBeNear(mean(queueWaits), 5e-10);
    expect(found.library.utilisation * library.drives * (time - events[0].time)).toBeNear(busySeconds, 5e-7);
    expect(found.accessTime.mean).toBeNear(mean(accessTimes), 5e-10);
    expect(found.accessTime.max).toBe(Math.max(0, ...accessTimes));
  });
  return fc.assert(property, { seed: 9, numRuns: 100 });
});

test('an empty drive takes only a load, a held volume nothing, and another an unload too', async () => {
  const waitOfLast = async (...volumes) => {
    const events = volumes.map((volume, at) => read(at * 1000, at, volume, { size: 10 }));
    return (await through(events, MOUNTING, { warmup: (volumes.length - 1) * 1000, tape: { latency: '2s' } }))
      .accessTime.max;
  };
  expect([await waitOfLast('x'), await waitOfLast('x', 'x'), await waitOfLast('x', 'y')]).toEqual([93, 77, 211]);
});

describe('a second read of a file on its way', () => {
  test.each(['copy', 'stay', 'restore'])('waits for the same recall under onRead: %s', async (onRead) => {
    const tape = { onRead, restoreFor: onRead === 'restore' ? '1d' : undefined };
    const events = [read(0, 'a'), read(0, 'b'), read(10, 'a'), read(20, 'b')];
    const { library, accessTime } = await through(events, { locate: '100s' }, { tape });
    expect(library).toMatchObject({ recalls: 2, sharedRecalls: 2, longestQueue: 1 });
    expect(accessTime.mean).toBe((100 + 200 + 90 + 180) / 4);
  });

  test('does not wait once the file is new, nor does the file that takes its number', async () => {
    const create = (file) => ({ time: 1, op: 'create', file, size: 0 });
    const events = [read(0, 'a'), read(0, 'b'), create('a'), { time: 1, op: 'delete', file: 'b' }, create('c')];
    const { accessTime } = await through([...events, read(2, 'a'), read(2, 'c')], { locate: '100s' });
    expect(accessTime.mean).toBe((100 + 200) / 4);
  });

  test('waits for a prefetch, which takes a drive', async () => {
    const events = [...'ABCDAB'].map((file, at) => read(at < 5 ? at * 1000 : 4010, file, undefined, { size: 1 }));
    const options = { disk: { capacity: 2 }, prefetch: 'last', warmup: 4000 };
    const { library, accessTime, misses } = await through(events, { locate: '99s' }, options);
    expect([misses, library.recalls, accessTime.max]).toEqual([1, 2, 190]);
  });
});

test('files fill volumes in the order of migration, and writes delay a recall', async () => {
  const creates = [...'abcde'].map((file) => ({ time: 0, op: 'create', file, size: 10 }));
  const library = { ...MOUNTING, volumeSize: 20, drives: 1 };
  const after = (...reads) => through([...creates, ...reads], library, { disk: { capacity: 0 }, warmup: 1 });
  const mounts = async (files) =>
    (await after(...[...files].map((file, at) => read(1e4 * (at + 1), file, undefined, { size: 10 })))).mounts;
  expect([await mounts('eabcd'), await mounts('eacbd')]).toEqual([2, 4]);
  const writing = 16 + 65 + 20 + (134 + 65 + 20) + (134 + 65 + 10);
  expect((await after(read(1, 'e', undefined, { size: 10 }))).accessTime.max).toBe(writing + 65 + 10 - 1);
});

test('present files lie on volumes in the order in which they were last used, and take no drive time', async () => {
  const present = [...'acbd'].map((file) => ({ time: 1e6, op: 'present', file, size: 10, seen: file.charCodeAt(0) }));
  const reads = [...'abcd'].map((file) => read(1e6, file, undefined, { size: 10 }));
  const { library } = await through([...present, ...reads], { volumeSize: 20 }, { disk: { capacity: 0 } });
  expect(library).toMatchObject({ mounts: 2, writeShare: 0 });
});

test('a library changes no count but the waits', () =>
  forRandomTraces(async ({ events, capacities, warmup }) => {
    const hierarchies = [diskAndLibrary(MOUNTING), diskAndLibrary({}, { tape: { library: undefined } })];
    const options = { hierarchies, capacities: [capacities[0]], warmup };
    const [queued, plain] = await replayHierarchy(traceFromEvents(events), options);
    expect(countsOf(queued)).toEqual(countsOf(plain));
    expect(queued.tiers[1].library.recalls).toBeLessThanOrEqual(queued.misses);
  }, 30));

test('--drives on a plain disk counts the mounts of a library that takes no time', () =>
  forRandomTraces(async ({ events, capacities, warmup, seed }) => {
    const reads = events
      .filter(({ op }) => op === 'read')
      .map((event, at) => ({ ...event, time: at * 3600, request: at }));
    if (reads.length === 0) return;
    const options = { capacities, warmup, drives: 1 + (seed % 3) };
    const hierarchies = [diskAndLibrary({}, { tape: { bandwidth: undefined } })];
    const tiered = await replayHierarchy(traceFromEvents(reads), { hierarchies, ...options });
    const plain = await replay(traceFromEvents(reads), options);
    expect(tiered.map(({ mounts }) => mounts)).toEqual(plain.map(({ mounts }) => mounts));
  }, 30));

describe('a queue', () => {
  const isUnbounded = async (events, drives = 1) =>
    (await through(events, { locate: '100s', drives })).library.unbounded;
  const burst = (time, count) => Array.from({ length: count }, (_, at) => read(time, `burst${at}`));

  test('grows without end when the work outruns the drives, or one volume', async () => {
    expect(await isUnbounded(poissonReads(5000, 90))).toBe(true);
    expect(await isUnbounded(poissonReads(5000, 110))).toBe(false);
    expect(await isUnbounded(poissonReads(5000, 90), 2)).toBe(false);
    expect(
      await isUnbounded(
        poissonReads(5000, 90).map((event) => ({ ...event, volume: 'x' })),
        8,
      ),
    ).toBe(true);
  });

  test('does not for a burst, whether it is last, still draining, or all there is', async () => {
    const calm = poissonReads(500, 1000);
    expect(await isUnbounded([...calm, ...burst(calm.at(-1).time, 1000)])).toBe(false);
    expect(await isUnbounded([...burst(0, 6000), ...calm])).toBe(false);
    expect(await isUnbounded(poissonReads(100, 1))).toBe(false);
  });
});

test('no-queue is raised for a slow tier that serves recalls at once, and for no other', async () => {
  const cautioned = async (gap, tape) => {
    const codes = [];
    await through(poissonReads(500, gap), {}, { tape, onCaution: ({ code }) => codes.push(code) });
    return codes.includes('no-queue');
  };
  const slow = { library: undefined, latency: '200s' };
  expect(await cautioned(200, slow)).toBe(true);
  expect(await cautioned(20_000, slow)).toBe(false);
  expect(await cautioned(200, { latency: '200s' })).toBe(false);
  expect(await cautioned(0.01, { ...slow, latency: '10ms' })).toBe(false);
  expect(await cautioned(200, { ...slow, onRead: 'restore', restoreFor: '1d' })).toBe(false);
});

test.each([
  [{ drives: 0 }, 'library.drives'],
  [{ load: 16 }, 'tiers.tape.library.load'],
  [{ volumeSize: 0 }, 'holds nothing'],
  [{ order: 'fifo' }, 'arrival'],
  [{ drivs: 2 }, 'drives'],
])('a library with %j is refused by name', (fields, message) =>
  expect(through([read(0, 'a')], fields)).rejects.toThrow(message),
);

test('a library in which some job always waits, each time for another volume, keeps up', async () => {
  // Every 100 s a new volume is asked for twice, and each read takes 150 s. The last two take an hour.
  const events = Array.from({ length: 800 }, (_, file) => {
    const volume = file >> 1;
    return { time: 100 * volume, file, volume: `v${volume}`, size: volume < 399 ? 150 : 3600 };
  });
  expect((await through(events, { drives: 10 })).library).toMatchObject({ unbounded: false, backlog: 7200 });
  expect((await through(events, { drives: 2 })).library.unbounded).toBe(true);
});
