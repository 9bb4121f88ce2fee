import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { analysisAnswer } from '../../src/report/analyze/answer.js';
import { analysisTable } from '../../src/report/analyze/rows.js';
import { inWords } from '../../src/report/text/render.js';
import { readTrace } from '../../src/trace/readers/read.js';
import { saved } from '../trace/readers/reading.js';

const DAY = 86_400;
const NOW = 20_000 * DAY;
const ago = (days) => (days === undefined ? '' : NOW - days * DAY);
const present = (file, size, user, age, idle) => `${NOW},present,${file},${size},${user},${ago(age)},${ago(idle)}\n`;
const analysed = async (...rows) =>
  analyze(await readTrace(saved(`time,op,file,size,user,born,seen\n${rows.join('')}`)));
const filled = (bins, unit = 1) =>
  bins.filter(({ files }) => files > 0).map(({ from, files, bytes }) => [from / unit, files, bytes]);

const ROWS = [
  present('cold', 4096, 'ann', 800, 365),
  present('warm', 4095, 'bob', 800, 1),
  present('rewritten', 1, 'bob', 3, 900),
  present('empty', 0, 'ann', 0, 0),
  present('bare', 1808, ''),
];

test('a listing gives files and bytes by size, age, idle time and owner', async () => {
  const { listing } = await analysed(...ROWS);
  expect(listing).toMatchObject({ time: NOW, files: 5, bytes: 10_000, ownerCount: 2 });
  expect(filled(listing.size)).toEqual([
    [0, 1, 0],
    [1, 1, 1],
    [1024, 2, 5903],
    [4096, 1, 4096],
  ]);
  expect(filled(listing.age, DAY)).toEqual([
    [0, 1, 0],
    [2, 1, 1],
    [730, 2, 8191],
  ]);
  expect(filled(listing.idle, DAY)).toEqual([
    [0, 1, 0],
    [1, 1, 4095],
    [2, 1, 1],
    [365, 1, 4096],
  ]);
  expect(listing.unknownIdle).toEqual({ files: 1, bytes: 1808 });
  expect(listing.modifiedAfterAccess).toEqual({ files: 1, bytes: 1 });
  expect(listing.owners).toMatchObject([
    { user: 'ann', files: 2, bytes: 4096, byteShare: 0.4096, bytesIdleAYear: 4096 },
    { user: 'bob', files: 2, bytes: 4096, byteShare: 0.4096, bytesIdleAYear: 0 },
    { user: null, files: 1, bytes: 1808, byteShare: 0.1808, bytesIdleAYear: null },
  ]);
});

test('its text leads with the cold share, and says nothing of references', async () => {
  const analysis = await analysed(...ROWS);
  const text = inWords(analysisAnswer(analysis));
  expect(text.replaceAll('\n', ' ')).toMatch(
    /5 files \(9.77 KiB\) of 2 owners.* For a year or more: 41% of the bytes and 20% of/,
  );
  expect(text).not.toMatch(/reference/i);
  expect(analysisTable(analysis, 'listing').rows).toContainEqual(
    expect.objectContaining({ table: 'idle', from: 365 * DAY, bytes: 4096 }),
  );
  expect(analysisTable(analysis, 'owners').rows).toHaveLength(3);
});

test('without access times, age is not passed off as idle time', async () => {
  const analysis = await analysed(present('a', 5, '', 400));
  expect(analysis.listing).toMatchObject({ idle: [], owners: [] });
  expect(inWords(analysisAnswer(analysis))).toMatch(/Unchanged for 90 days or more: 100%.*No file has an access time/s);
});

test('access times that only repeat the ages are taken for none', async () => {
  const text = inWords(analysisAnswer(await analysed(present('a', 5, 'ann', 400, 400))));
  expect(text).toContain('No file has an access time');
  expect(text).not.toContain('Idle');
});

test('a file that is listed twice counts once, as the totals count it', async () => {
  const { listing, totals } = await analysed(
    present('a', 5, 'ann', 9, 9),
    present('b', 1, 'ann', 9, 9),
    present('a', 7, 'bob', 1, 1),
  );
  expect(listing).toMatchObject({ files: totals.files, bytes: totals.bytes, replacedRows: 1 });
  expect(listing.owners.map(({ user, bytes }) => [user, bytes])).toEqual([
    ['bob', 7],
    ['ann', 1],
  ]);
});

test('merged with a log, it is the files as they were listed', async () => {
  const log = [`${NOW + 1},delete,cold,0,,,\n`, `${NOW + 2},create,new,9,cy,,\n`, `${NOW + 3},read,warm,4095,cy,,\n`];
  const analysis = await analysed(...ROWS, ...log);
  expect(analysis.listing).toEqual((await analysed(...ROWS)).listing);
  expect(inWords(analysisAnswer(analysis))).toMatch(/1 reference to.*The files that were there already: 5 files/s);
  expect((await analysed(...log)).listing).toBeNull();
});

test('the owners past the first thousand are summed', async () => {
  const { listing } = await analysed(
    ...Array.from({ length: 1003 }, (_, id) => present(`f${id}`, id + 1, `u${id}`, 1, 1)),
  );
  expect(listing).toMatchObject({ ownerCount: 1003, otherOwners: { files: 3, bytes: 6 } });
  expect(listing.owners).toHaveLength(1000);
});
