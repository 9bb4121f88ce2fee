import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readUpTo } from '../../../../src/trace/readers/archives/stored-bytes.js';
import { StreamedBytes } from '../../../../src/trace/readers/archives/streamed-bytes.js';
import { readTrace } from '../../../../src/trace/readers/read.js';
import { scratchFolder } from '../../../helpers/cli.js';
import { command } from '../../../helpers/command.js';
import { csvOf, packedFixture, ROWS, tarOf, zipOf } from '../packers.js';
import { eventsIn, read, readPaths, saved } from '../reading.js';

/** All at one time, so that only the order of the files orders their events. */
const log = (file) => csvOf([{ time: 5, file, size: 1 }]);
const filesIn = async (content) => (await eventsIn(content)).map(({ file }) => file);

const MEMBERS = [
  ['logs/part-10.csv', log('ten')],
  ['logs-old/a.csv.gz', gzipSync(log('old'))],
  ['__MACOSX/logs/._part-2.csv', 'resource fork'],
  ['logs/part-2.csv', log('two')],
  ['logs/.hidden/a.csv', log('hidden')],
  ['logs/_temporary/0/a.csv', log('unfinished')],
  ['logs/_SUCCESS', 'done'],
  ['logs/Thumbs.db', 'pictures'],
  ['_first.csv', log('first')],
  [
    'logs/é.zip',
    zipOf([
      ['b', log('b')],
      ['a', log('a')],
    ]),
  ],
];
const IN_ORDER = ['first', 'two', 'ten', 'a', 'b', 'old'];

test('a folder is read in natural order, without its clutter', async () => {
  const folder = scratchFolder();
  for (const [name, content] of MEMBERS) {
    mkdirSync(join(folder, dirname(name)), { recursive: true });
    saved(content, name, folder);
  }
  expect((await readPaths(folder)).events.map(({ file }) => file)).toEqual(IN_ORDER);
});

describe.each([
  ['zip', zipOf],
  ['tar', tarOf],
  ['tar.gz', (members) => gzipSync(tarOf(members))],
  ['zip.gz', (members) => gzipSync(zipOf(members))],
])('a %s', (_, pack) => {
  test('is read as that folder is', async () => {
    expect(await filesIn(pack(MEMBERS))).toEqual(IN_ORDER);
    expect(await filesIn(pack(MEMBERS.map(([name, content]) => [`./${name}`, content]).reverse()))).toEqual(IN_ORDER);
  });

  test('is named with its member in a fault, and no output may replace it', async () => {
    const path = saved(pack([['a/b.csv', 'time,file,size\n1,a,5\n2,a,x\n']]));
    await expect(readPaths(path)).rejects.toThrow(`a/b.csv in ${path}, line 3`);
    expect((await readTrace(path)).paths).toEqual([path]);
  });

  test('without files is refused', () =>
    expect(read(pack([['.hidden', 'x']]))).rejects.toThrow(/archive .* holds no files/));

  test('is read three deep, and no deeper', async () => {
    const thrice = pack([['a', pack([['b', pack([['c', packedFixture('rows.bz2')]])]])]]);
    expect(await eventsIn(thrice)).toMatchObject(ROWS);
    await expect(read(pack([['d', thrice]]))).rejects.toThrow('only 3 deep');
  });
});

test('the parts of a listing keep the order of a folder, too', async () => {
  const part = (name) => [name, `path,size,atime,mtime\n/${name},5,1700000000,1600000000\n`];
  expect(await filesIn(gzipSync(tarOf(['c', 'a', 'b'].map(part))))).toEqual(['/a', '/b', '/c']);
});

test('an archive can come down a pipe', async () => {
  const { stdout } = await command(['convert', '-'], { input: gzipSync(tarOf(MEMBERS)) });
  expect(stdout.match(/(?<=read,)\w+/g)).toEqual(IN_ORDER);
});

test('links in a tar are followed, and the later of two members with one name stands', async () => {
  const members = [
    ['d/a', log('replaced')],
    ['d/a', log('a')],
    ['d/hard', '', { type: '1', link: 'd/a' }],
    ['d/soft', '', { type: '2', link: '../d/hard' }],
    ['d/up', '', { type: '2', link: '.' }],
  ];
  const { events, warnings } = await read(tarOf(members));
  expect(events).toMatchObject([{ file: 'a' }]);
  expect(warnings).toMatch(/d\/hard.* has all its records. So were other copies, 2 in all/);
  await expect(read(tarOf([...members, ['out', '', { type: '2', link: '/d/a' }]]))).rejects.toThrow('link to "/d/a"');
});

test('tar archives that were joined are all read', async () => {
  expect(await filesIn(Buffer.concat([tarOf([['a', log('a')]]), tarOf([['b', log('b')]])]))).toEqual(['a', 'b']);
});

const TWO = [
  ['a', log('a')],
  ['b', log('b')],
];
const changed = (bytes, at, value) => Buffer.from(bytes).fill(value, at, at + 1);

test.each([
  ['a tar cut between members', tarOf(TWO).subarray(0, 1024), /tar data is damaged or cut short/],
  ['a tar cut in a member', tarOf(TWO).subarray(0, 1540), /tar data is damaged or cut short/],
  ['a changed tar header', changed(tarOf(TWO), 1025, 'x'), /header at byte 1024 is broken/],
  ['a blank tar header', tarOf(TWO).fill(0, 1024, 1536), /header at byte 1024 is blank/],
  ['a sparse tar member', tarOf([['a', 'x', { type: 'S' }]]), /"a" is stored sparse/],
  ['a tar.gz without its checksum', gzipSync(tarOf(TWO)).subarray(0, -4), /gzip data is damaged or cut short/],
  ['a zip cut short', zipOf(TWO).subarray(0, -30), /zip data is damaged or cut short/],
  ['a changed zip member', changed(zipOf([['a', log('a'), { method: 0 }]]), 50, '?'), /^a in .*wrong checksum/],
  ['a zip that counts too few members', changed(zipOf(TWO), zipOf(TWO).length - 12, 1), /more entries than it says/],
  ['zip members that share their data', zipOf([TWO[0], ['b', '', { offset: 0 }]]), /overlaps/],
  ['a zip member longer than it says', zipOf([['a', log('a'), { length: 5 }]]), /longer than the directory says/],
  ['a zip member of a million times its size', zipOf([['a', log('a'), { length: 4e9 }]]), /more than 1,000 times/],
  ['an encrypted zip', zipOf([['a', log('a'), { flags: 1 }]]), /^a in .* encrypted/],
  ['Deflate64', zipOf([['a', log('a'), { method: 9 }]]), /compressed with Deflate64/],
  [
    'a workbook',
    zipOf([
      ['xl/sheet1.xml', '<a/>'],
      ['[Content_Types].xml', '<a/>'],
    ]),
    /Save the sheet as CSV/,
  ],
  [
    'an OpenDocument sheet',
    zipOf([
      ['mimetype', 'x'],
      ['content.xml', '<a/>'],
    ]),
    /Save the sheet as CSV/,
  ],
  ['a Delta Lake table', zipOf([TWO[0], ['_delta_log/0.json', '{}']]), /Delta Lake/],
])('%s is refused, whether or not bad lines are skipped', async (_, content, message) => {
  for (const skipBadLines of [false, true]) await expect(read(content, { skipBadLines })).rejects.toThrow(message);
});

test('a stream starts again only for a read that goes far back', async () => {
  let starts = 0;
  async function* megabytes() {
    starts++;
    for (let index = 0; index < 24; index++) yield Buffer.alloc(2 ** 20, index);
  }
  const bytes = new StreamedBytes(megabytes, new Set());
  const across = async (index) => [...(await readUpTo(bytes, index * 2 ** 20 - 1, 2)), starts];
  expect(await across(20)).toEqual([19, 20, 1]);
  expect(await across(10)).toEqual([9, 10, 1]);
  expect(await across(24)).toEqual([23, 1]);
  expect(await across(1)).toEqual([0, 1, 2]);
});
