import { expect, test } from 'vitest';
import { planHierarchy, replayHierarchy, traceFromEvents } from '../../../src/index.js';
import { errorOf } from '../../../src/replay/tape/full-rate.js';
import { VolumeDemand } from '../../../src/replay/tape/volume-demand.js';
import { RandomStream } from '../../../src/support/random.js';
import { mean } from '../../../src/support/statistics.js';
import { withSample } from '../../../src/trace/sampling/sample.js';
import { diskAndLibrary, poissonReads } from './recalls.js';

test.each([0, 0.5])("copies of a day's recalls share a volume as the whole does, with %d on the day's own", (hot) => {
  const random = RandomStream.named('', 'demand');
  const days = Array.from({ length: 400 }, (_, day) =>
    Array.from({ length: 30 }, (_, at) => ({
      file: day * 30 + at,
      weight: 100,
      volume: random.next() < hot ? day % 80 : random.below(80),
    })),
  );
  const demand = new VolumeDemand(days.flat(), true);
  const shared = days.map((day) => {
    const draw = demand.on(day, random);
    return mean(Array.from({ length: 200 }, () => 2 - new Set([draw(), draw()]).size));
  });
  // Copies that all followed their day would share one a further 1 in 30 times.
  expect(mean(shared)).toBeNear(hot ** 2 + (1 - hot ** 2) / 80, 0.012);
});

test("the error of a sample's recalls is the spread of many samples", () => {
  const random = RandomStream.named('', 'error');
  const files = Array.from({ length: 3000 }, (_, file) => ({ file, weight: file % 3 ? 20 : 2, times: 1 + (file % 5) }));
  const samples = Array.from({ length: 300 }, () =>
    files.filter(({ weight }) => random.next() * weight < 1).flatMap((own) => Array(own.times).fill(own)),
  );
  const errors = samples.map((recalls) => recalls.reduce((all, { weight }) => all + weight, 0) / 9000 - 1);
  const spread = Math.sqrt(mean(errors.map((error) => error ** 2)));
  expect(mean(samples.slice(0, 20).map(errorOf)) / spread).toBeNear(1, 0.15);
});

const hierarchies = [diskAndLibrary({ load: '16s', locate: '65s', unload: '118s', order: 'volume' })];

test('where each file has a volume of its own, so has each copy, and too few drives do not seem to keep up', async () => {
  const trace = traceFromEvents(poissonReads(20_000, 20));
  const [{ tiers }] = await replayHierarchy(trace, { hierarchies, drives: 7, sample: 0.02, range: false });
  const { mounts, recalls, offeredLoad, unbounded } = tiers[1].library;
  expect(mounts / recalls).toBeNear(1, 0.05);
  expect(offeredLoad).toBeNear(199 / 20 / 7, 0.15);
  expect(unbounded).toBe(true);
});

test('the references behind a recall wait for that recall, and not for any', async () => {
  // One file in a hundred takes an hour to read, and is asked for again ten times after half of that.
  const events = Array.from({ length: 4000 }, (_, file) => ({ time: 500 * file, file, size: file % 100 ? 0 : 3600 }))
    .flatMap((read) => [read, ...Array(read.size ? 10 : 0).fill({ ...read, time: read.time + 1800 })])
    .sort((a, b) => a.time - b.time);
  const [{ tiers }] = await replayHierarchy(traceFromEvents(events), {
    hierarchies,
    drives: 8,
    sample: 0.3,
    range: false,
  });
  expect(tiers[1].library.sharedRecalls).toBeNear(400, 60);
});

test('drives are not sized on a sample of a workload that is small enough to replay whole', async () => {
  const question = { hierarchies, find: 'drives', accessTime: '5m', capacity: 0 };
  const trace = traceFromEvents(poissonReads(2000, 50));
  const notes: string[] = [];
  const sampled = await planHierarchy(trace, { ...question, sample: 0.01, onNote: (note) => notes.push(note) });
  expect(sampled).toEqual(await planHierarchy(trace, question));
  expect(notes.join()).toContain('all its files are replayed');
});

test.each([
  ['5m', ['small-sample']],
  ['20m', []],
])('drives for %s on a sample include a spare one, and have the cautions %j', async (accessTime, expected) => {
  const codes: string[] = [];
  const question = { hierarchies, find: 'drives', accessTime, capacity: 0, range: false };
  const [{ drives, replay }] = await withSample(traceFromEvents(poissonReads(3000, 90)), { sample: 0.1 }, (sample) =>
    planHierarchy(sample, { ...question, onCaution: ({ code }) => codes.push(code) }),
  );
  // The work is 199 / 90 drives, and with no queue a recall takes 199 s.
  expect(drives - replay.tiers[1].library.spareDrives).toBeGreaterThanOrEqual(3);
  expect(codes).toEqual(expected);
});
