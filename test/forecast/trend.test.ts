import { expect, test } from 'vitest';
import { historyOf } from '../../src/forecast/history.js';
import { trendOf } from '../../src/forecast/trend.js';
import { traceFromEvents } from '../../src/index.js';

const DAY = 86_400;
const listing = Array.from({ length: 1000 }, (_, file) => ({ time: 0, op: 'present', file, size: 1000 }));
const daily = (days, eventOn) =>
  Array.from({ length: days }, (_, day) => ({ time: (day + 0.5) * DAY, ...eventOn(day) }));
const trendIn = async (events, growth) => trendOf(await historyOf(traceFromEvents(events)), growth);

test('an even intake goes on in even steps, and a compounding one compounds', async () => {
  const even = await trendIn([...listing, ...daily(364, (day) => ({ op: 'create', file: `new ${day}`, size: 1000 }))]);
  expect(even(4, 0).bytes).toBeNear((1364 + 4 * 365) / 1364, 0.05);
  const bytesOn = (day) => 1e6 * 1.4 ** (day / 365);
  const intake = daily(364, (day) => ({
    op: 'create',
    file: `new ${day}`,
    size: Math.round(bytesOn(day + 1) - bytesOn(day)),
  }));
  const compound = await trendIn([...listing, ...intake]);
  expect(Math.abs(compound(4, 0).bytes / 1.4 ** 4 - 1)).toBeLessThan(0.03);
});

test('the first sight of a file is not its birth, and a log of reads leaves the growth open upward', async () => {
  const trend = await trendIn(daily(30, (day) => ({ op: 'read', file: day, size: 1000 })));
  expect(trend(5, 0)).toEqual({ files: 1, bytes: 1, load: 1 });
  expect(trend(5, 1).bytes).toBeGreaterThan(1.3 ** 5);
});

test('a file that is written anew adds only its change in size, and a delete of an unseen file takes a usual size', async () => {
  const events = daily(13, (day) => ({
    op: day % 2 ? 'delete' : 'create',
    file: day % 2 ? `old ${day}` : 'same',
    size: 500,
  }));
  const { steps, today, isWhole } = await historyOf(traceFromEvents(events));
  expect({ today, isWhole }).toEqual({ today: { files: 1, bytes: 500 }, isWhole: false });
  expect(steps.map(({ bytes }) => bytes)).toEqual(Array.from({ length: 12 }, (_, at) => (at % 2 ? 0 : -500)));
});

test('one large ingest in a short log is not taken for the yearly pace, and shrinking data never falls below nothing', async () => {
  const reads = daily(14, (day) => ({ op: 'read', file: day, size: 1000 }));
  const lump = await trendIn([...listing, ...reads, { time: 13.5 * DAY, op: 'create', file: 'lump', size: 100_000 }]);
  // At face value it is 280% a year.
  expect(lump(1, 0).bytes).toBeLessThan(1.3);
  const purge = await trendIn([...listing, ...daily(364, (day) => ({ op: 'delete', file: day }))]);
  expect(purge(10, -1).bytes).toBeGreaterThan(0);
  expect(purge(10, 0).bytes).toBeLessThan(0.1);
});
