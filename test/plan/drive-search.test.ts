import { expect, test } from 'vitest';
import { traceFromEvents } from '../../src/index.js';
import { runDriveSearches } from '../../src/plan/drive-search.js';
import { layoutsToPlan } from '../../src/plan/plan.js';
import { shortfall } from '../../src/plan/target.js';
import { replayLayouts, workOnLayouts } from '../../src/replay/tiers/replay-hierarchy.js';
import { withTapeLogs } from '../../src/replay/tiers/run-layouts.js';
import { RandomStream } from '../../src/support/random.js';
import { withRecording } from '../../src/trace/recording.js';

/** Reads, writes and deletes in bursts, of files that are listed at the start or first met in a read. */
function busyLog(seed, count) {
  const random = RandomStream.named(seed, 'busy log');
  const sizeOf = (file) => 5e7 * 2 ** (file % 8);
  const events = Array.from({ length: 1500 }, (_, file) => ({ time: 0, op: 'present', file, size: sizeOf(file) }));
  for (let at = 0, time = 0; at < count; at++) {
    time += random.next() < 0.3 ? 0 : Math.floor(60 * random.next());
    const file = Math.floor(3000 * random.next() ** 2);
    const op = ['write', 'delete'][random.below(12)] ?? 'read';
    events.push({ time, op, file, size: sizeOf(file) });
  }
  return traceFromEvents(events);
}

const options = { warmup: 3600, percentiles: [90] };
const onLog = async (seed, count, use) => {
  const choice = { hierarchies: ['disk-lto9'], hierarchySet: { 'tiers.tape.library.volumeSize': '50GB' } };
  const layouts = await layoutsToPlan({ ...choice, capacities: ['15%'] });
  await withRecording(busyLog(seed, count), (trace) =>
    use(
      (run, task) => workOnLayouts(trace, layouts, options, { module: 'plan/drive-search.js', run }, task),
      async (drives) => (await replayLayouts(trace, layouts, { ...options, drives }))[0],
    ),
  );
};

test('a play of the log is a plain replay, and is given up only if that waits too long', () =>
  onLog('1', 20_000, async (work, replayWith) => {
    const plain = await Promise.all([1, 3, 6].map(replayWith));
    const check = async ([{ withDrives, within }]) => {
      for (const result of plain) {
        const { accessTime, references, tiers } = result;
        const tried = (limits) =>
          within(tiers[1].library.drives, { seconds: Infinity, late: Infinity, total: Infinity, ...limits });
        expect(await withDrives([tiers[1].library.drives])).toEqual([result]);
        const total = accessTime.mean * references;
        expect(await tried({ seconds: accessTime.p90, late: references / 10, total: total * 1.001 })).toEqual(result);
        expect(await tried({ seconds: accessTime.p90, late: references / 1000, total: total / 50 })).toBeUndefined();
        expect(await tried({ seconds: 20, late: references / 10 })).toBeUndefined();
      }
      return [];
    };
    await work((job, trace) => withTapeLogs(job, trace, check), {});
  }));

test.each(['1', '2'])('the search of a long trace finds the fewest drives that replays show to do, seed %s', (seed) =>
  onLog(seed, 8000, async (work, replayWith) => {
    const plain = await Promise.all(Array.from({ length: 12 }, (_, at) => replayWith(at + 1)));
    const targets = [{ accessTime: 150 }, { accessTime: 4000 }, { tailAccessTime: 500, percentile: 90 }];
    for (const target of targets) {
      const expected = plain.findIndex((result) => shortfall(result, target) === 0);
      for (const isAnswer of [true, false]) {
        const [{ fewest }] = await work(runDriveSearches, { target, isAnswer, isLong: true });
        expect(fewest).toEqual({ setting: expected + 1, result: plain[expected] });
      }
    }
  }),
);
