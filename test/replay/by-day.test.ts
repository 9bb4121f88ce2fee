import { expect, test } from 'vitest';
import { replay } from '../../src/replay/replay.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { NameColumn } from '../../src/trace/names.js';
import {
  bytesOf,
  countMigration,
  countReference,
  emptyCounts,
  isReference,
  newFile,
  nextReference,
  smoothed,
  total,
} from './naive-files.js';
import { DAY, forRandomTraces, START } from './random-traces.js';

const dayOf = (time) => Math.floor(time / DAY);

function hashOf(name) {
  const names = new NameColumn(1);
  names.setString(0, String(name));
  return names.hash(0);
}

const MEASURES = {
  lru: ({ idle }) => idle,
  min: ({ toNext }) => toNext,
  'running-average:k=0.25': ({ intervals, idle }) => smoothed([...intervals, idle], 0.25),
  lfu: ({ intervals, idle }) => total([...intervals, idle]) / (intervals.length + 1),
  ldu: ({ intervals, idle, size }) => (total([...intervals, idle]) * size) / (intervals.length + 1),
  'lru-size': ({ idle, size }) => idle * size,
  largest: ({ size }) => size,
  smallest: ({ size }) => -size,
  'min-size': ({ toNext, size }) => (toNext === Infinity ? toNext : (toNext + 1) * size),
  oldest: ({ age }) => age,
  fifo: ({ age }) => age,
};

/** One disk, day after day. `keep` picks from the live files those that start the day on it. */
function naiveByDay(events, keep, { warmup, weekdays, everyDay }) {
  const counts = emptyCounts();
  const live = new Map();
  const opening = dayOf(events[0].time);
  const apply = (event, day) => {
    const { op, size, row } = event;
    const old = isReference(event) ? live.get(event.file) : undefined;
    const { last, born } = newFile(event);
    const file = old ?? { name: event.file, intervals: [], bornDay: dayOf(born), onDisk: false };
    if (old && old.lastDay < day) file.intervals.push(day - old.lastDay);
    file.dirty = op !== 'read' || (file.onDisk && file.dirty);
    if (!file.onDisk) file.arrivalDay = op === 'present' ? -Infinity : day;
    file.lastDay = op === 'present' ? Math.min(dayOf(last), day - 1) : day;
    Object.assign(file, { size, onDisk: true, nextDay: dayOf(nextReference(events, row, file.name).time) });
    live.set(file.name, file);
    if (op === 'delete') live.delete(file.name);
  };
  const rows = events.map((event, row) => ({ ...event, row }));
  for (const event of rows.filter(({ op }) => op === 'present')) apply(event, opening);
  let [days, held, placed] = [0, 0, false];
  for (let day = opening; day <= dayOf(events.at(-1).time); day++) {
    const isCounted =
      day >= opening + warmup / DAY && !(weekdays && [0, 6].includes(new Date(day * DAY * 1000).getUTCDay()));
    if (isCounted) days++;
    const today = rows.filter(({ time, op }) => op !== 'present' && dayOf(time) === day);
    if (today.length === 0 && !everyDay) continue;
    const files = [...live.values()];
    for (const file of files) {
      Object.assign(file, { idle: day - file.lastDay, age: day - file.bornDay, toNext: file.nextDay - day });
    }
    const kept = keep(files, day);
    if (isCounted) held += bytesOf(kept);
    for (const file of files) {
      if (file.onDisk && !kept.includes(file) && isCounted && placed) countMigration(counts, file);
      file.onDisk = kept.includes(file);
      file.dirty &&= file.onDisk;
    }
    placed = true;
    const awaited = new Map(files.map(({ name, onDisk }) => [name, onDisk]));
    for (const event of today) {
      if (isReference(event) && awaited.has(event.file) && isCounted) {
        countReference(counts, event.size, awaited.get(event.file));
      }
      if (event.op !== 'create') awaited.delete(event.file);
      apply(event, day);
    }
  }
  return { counts: { ...counts, days }, storage: days > 0 ? Math.round(held / days) : 0 };
}

const settingsOf = (seed) => ({ weekdays: seed % 2 === 1, minResidency: seed % 3 === 2 ? 2 * DAY : 0 });

test.each(Object.entries(MEASURES))('%s agrees with a naive replay of each capacity', (policy, measure) =>
  forRandomTraces(async ({ events, capacities, warmup, replayed, seed }) => {
    const settings = settingsOf(seed);
    const mayGo = ({ idle }) => idle * DAY > settings.minResidency;
    const order = (a, b) => mayGo(a) - mayGo(b) || measure(a) - measure(b) || hashOf(a.name) - hashOf(b.name);
    const expected = capacities.map((capacity) => {
      const keep = (files) => files.toSorted(order).filter((_, at, all) => bytesOf(all.slice(0, at + 1)) <= capacity);
      return { capacity, ...naiveByDay(events, keep, { warmup, ...settings }).counts };
    });
    expect(await replayed({ policies: [policy], step: 'day', ...settings })).toMatchObject(expected);
  }, 30),
);

test.each([0, 1, 2.5, 7])('threshold at %d days agrees with a naive replay', (days) =>
  forRandomTraces(async ({ events, warmup, replayed, seed }) => {
    const settings = settingsOf(seed);
    const keep = (files, day) =>
      files.filter(({ idle, arrivalDay }) => idle <= days || (day - arrivalDay) * DAY <= settings.minResidency);
    const { counts, storage } = naiveByDay(events, keep, { warmup, everyDay: true, ...settings });
    const results = await replayed({ policies: [`threshold:days=${days}`], step: 'day', ...settings });
    expect(results).toMatchObject([{ ...counts, capacity: storage }]);
  }),
);

test('random keeps a file as often as its share of the disk, in a new order each day', async () => {
  const events = Array.from({ length: 200 * 100 }, (_, row) => ({
    time: START + Math.floor(row / 100) * DAY,
    file: row % 100,
  }));
  const [result] = await replay(traceFromEvents(events), { policies: ['random'], capacities: [30], step: 'day' });
  expect(result.missRatio).toBeNear(0.7, 5e-11);
  const watched = events.filter(({ file, time }) => file === 0 || time === START);
  const [one] = await replay(traceFromEvents(watched), { policies: ['random'], capacities: [30], step: 'day' });
  // Three standard deviations of 199 draws.
  expect(Math.abs(one.missRatio - 0.7)).toBeLessThan(3 * Math.sqrt((0.7 * 0.3) / 199));
});
