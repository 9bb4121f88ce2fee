import { describe, expect, test } from 'vitest';
import { traceFromEvents } from '../../src/trace/events.js';
import { measureTrace } from '../../src/verify/measure-trace.js';
import { DAY } from '../model/parts/archive/small-archive.js';

const read = (day, user, request, file, volume, size) => ({ time: day * DAY, user, request, file, volume, size });
/** Two periods of ten days. The catalogue's rows and a file outside the archive must not touch the disk. */
const LOG = [
  { time: 0, op: 'present', file: 'a', size: 10, volume: 'x' },
  read(0, 1, 1, 'a', 'x', 10),
  read(0, 1, 1, 'b', 'y', 20),
  { time: DAY, op: 'create', file: 'c', size: 30, volume: 'y' },
  { time: DAY, file: 'home', size: 30, user: 3 },
  read(2, 1, 2, 'a', 'x', 10),
  read(6, 2, 3, 'b', 'y', 20),
  read(12, 1, 4, 'b', 'y', 20),
  read(20, 1, 5, 'c', 'y', 30),
];
const measured = async (measure, settings, events = LOG) =>
  (await measureTrace(traceFromEvents(events, 2), [{ measure, with: settings }], {}))[0];

describe('the measures of an archive', () => {
  test.each([
    ['requested-files', { periods: 2 }, 3],
    ['requested-mean-size', { periods: 2, unit: '10' }, (1.5 + 2.5) / 2],
    ['distinct-share', { periods: 2 }, (0.5 + 1) / 2],
    ['distinct-share', {}, 0.5],
    ['days-between-references', {}, (2 + 6 + 6) / 3],
    ['requesting-users', { periods: 2 }, 1.5],
    ['files-per-request', {}, 1.2],
    ['volumes-per-request', { periods: 2 }, (4 / 3 + 1) / 2],
    ['request-burst-share', { upTo: '3d' }, 1 / 3],
    ['top-ten-requests', {}, 2.5],
    ['hottest-volume-share', {}, 4 / 6],
    ['staging-hit-ratio', { periods: 2, policy: 'lru', capacity: 30 }, (0.5 + 0) / 2],
    ['staging-hit-ratio', { policy: 'lru', capacity: 30 }, 0.5],
    ['staging-hit-ratio', { policy: 'threshold:days=3' }, 1 / 6],
    ['staging-traffic', { periods: 2, policy: 'lru', capacity: 30 }, (30 + 50) / 2],
  ])('%s with %j matches a log worked by hand', async (measure, settings, expected) => {
    expect(await measured(measure, settings)).toBeNear(expected, 5e-13);
  });

  test('a missing column, a missing capacity and a wrong number of periods are named', async () => {
    const noVolumes = LOG.map(({ volume: _, ...rest }) => rest);
    await expect(measured('volumes-per-request', {}, noVolumes)).rejects.toThrow('needs a "volume" column');
    await expect(measured('staging-hit-ratio', { policy: 'lru' })).rejects.toThrow('needs one policy and a capacity');
    await expect(measured('distinct-share', { periods: 0 })).rejects.toThrow('has 0 periods');
  });
});
