import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../helpers/cli.js';
import { readPaths, saved } from '../reading.js';

const DAY = 86_400;
const SCAN = 1_609_459_200;
const at = (days) => Math.round(SCAN + days * DAY);
const many = (count, times) => Array.from({ length: count }, (_, file) => times(file));
/** Files as the days of their last change and use. The last use is on day 0. */
const LIVE = many(3000, (file) => [-file / 3 - 5, -file / 10]);
const ARCHIVE = many(3000, (file) => [-file / 3, -file / 3]);

const listing = (files) =>
  saved(
    `path,size,mtime,atime\n${files.map(([born, seen], file) => `/f${file},9,${at(born)},${at(seen)}\n`).join('')}`,
  );

async function dayOf(files, ...logs) {
  const { events } = await readPaths([listing(files), ...logs]);
  return (events[0].time - SCAN) / DAY;
}

test('one file from a wrong clock does not date ten, and the note says so', async () => {
  const { events, warnings } = await readPaths(join(ROOT, 'test/fixtures/reading/one-stray-date.txt'), {
    columns: { seen: 1, born: 2, size: 3, user: 4, file: 5 },
  });
  expect(events.at(-1)).toMatchObject({ file: './camera.jpg', time: 1709251200, born: 1709251200, seen: 1709251200 });
  expect(warnings).toMatch(/but for 1 of its files.*2026-01-30.*--listed-at/);
});

test.each([
  ['a change', [[700, -3]]],
  ['a use', [[-300, 700]]],
  ['uses at one moment', many(12, () => [-300, 700])],
  ["a camera's afternoon", many(40, (file) => [400 + file / 200, 400 + file / 200])],
  ['scattered times in both columns', many(9, (file) => (file % 2 ? [100 + file * 150, -9] : [-90, 100 + file * 150]))],
  ['a time that is six weeks ahead', [[42, 42]]],
])('outliers do not date a large listing: %s', async (_, outliers) => {
  for (const files of [LIVE, ARCHIVE]) expect(await dayOf([...files, ...outliers])).toBe(0);
});

test.each([
  ['a few old files are read on one day', many(4, (file) => [-200, 900 - file / 8])],
  ['new files come day after day', many(6, (file) => [900 - file * 2, 900 - file * 2])],
  ['a file comes every other month', many(15, (file) => [900 - file * 60, 900 - file * 60])],
  ['many files come at once', many(100, () => [900, 900])],
])('a cold tree keeps its date where %s', async (_, used) => {
  expect(await dayOf([...ARCHIVE, ...used])).toBe(900);
});

test('a silence is no longer than usual where files come years apart', async () => {
  expect(await dayOf(many(12, (file) => [-file * 400, -file * 400]))).toBe(0);
});

test('a log bears out a lone time near it', async () => {
  expect(await dayOf([...ARCHIVE, [900, 900]], saved(`time,op,file\n${at(901)},read,/f1\n`))).toBe(900);
});
