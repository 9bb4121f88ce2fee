import { expect, test } from 'vitest';
import { traceFromEvents } from '../../src/index.js';
import { measureTrace } from '../../src/verify/measure-trace.js';

const DAY = 86_400;
const NOW = 1000 * DAY;
const present = (file, size, idleDays) => ({ time: NOW, op: 'present', file, size, seen: NOW - idleDays * DAY });
const read = (day, file, size, user, sent = size) => ({ time: NOW + day * DAY, op: 'read', file, size, user, sent });

const EVENTS = [
  present('a', 10, 1),
  present('b', 20, 100),
  present('c', 70, 91),
  read(1, 'a', 10, 'x'),
  read(1.5, 'a', 10, 'x', 4),
  read(2, 'b', 20, 'y'),
  read(3, 'b', 20, 'x'),
  read(4, 'b', 20, 'y'),
  { time: NOW + 5 * DAY, op: 'delete', file: 'b', size: 20 },
  // It takes the deleted file's id, and must not take its reads.
  { time: NOW + 6 * DAY, op: 'create', file: 'd', size: 41 },
  read(730, 'd', 41, 'z'),
];

test.each([
  ['starting-files', {}, 3],
  ['starting-bytes', { unit: '10' }, 10],
  ['starting-size', {}, 20],
  ['starting-small-share', { under: '20' }, 1 / 3],
  ['starting-small-byte-share', { under: '70' }, 0.3],
  ['starting-cold-share', { over: '91d' }, 0.2],
  ['files-used', {}, 3],
  ['read-write-ratio', {}, 121 / 41],
  ['seldom-read-share', { upTo: 1 }, 1 / 3],
  ['few-days-share', { upTo: 1 }, 2 / 3],
  ['top-files-share', { top: 0.5 }, 4 / 6],
  ['top-users-share', { top: 1 }, 41 / 121],
  ['partial-read-share', {}, 1 / 6],
  ['yearly-growth', {}, 0.1],
])('%s %j is as worked out by hand', async (measure, settings, value) => {
  const [measured] = await measureTrace(traceFromEvents(EVENTS), [{ measure, with: settings }], {});
  expect(measured).toBeNear(value, 5e-10);
});
