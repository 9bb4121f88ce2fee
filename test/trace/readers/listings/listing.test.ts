import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../../../helpers/cli.js';
import { eventsIn, read, readPaths, saved } from '../reading.js';

const DAY = 86_400;
const START = 1709251200;
const day = (number) => START + number * DAY;
const inDays = (seconds) => (seconds === undefined ? '?' : (seconds - START) / DAY);
const told = ({ events }) =>
  events.map(({ time, op, file, size, born, seen }) =>
    [inDays(time), op, file, size, ...(op === 'present' ? [inDays(born), inDays(seen)] : [])].join(' '),
  );
const listing = (...rows) =>
  saved(`path,size,mtime,atime\n${rows.map(([file, born, seen]) => `${file},9,${day(born)},${day(seen)}\n`).join('')}`);
const log = (...rows) => saved(`time,op,file\n${rows.map(([time, ...rest]) => `${day(time)},${rest}\n`).join('')}`);

test('a listing is dated by its newest time, wherever that is, or by --listed-at', async () => {
  const rows = Array.from({ length: 1200 }, (_, row) => [`f${row}`, -9, row === 1100 ? 2 : -5]);
  expect(new Set((await readPaths(listing(...rows))).events.map(({ time }) => time))).toEqual(new Set([day(2)]));
  expect(told(await readPaths(listing(['a', -9, -5]), { listedAt: day(7) }))).toEqual(['7 present a 9 -9 -5']);
});

test('a time in the future does not date it', async () => {
  const result = await readPaths(listing(['a', -9, -5], ['b', 29_000, -7]));
  expect(told(result)).toEqual(['-5 present a 9 -9 -5', '-5 present b 9 -5 -7']);
  expect(result.warnings).toContain('in the future');
});

test('an earlier listing comes before a log, and gives it its sizes', async () => {
  const result = await readPaths([log([1, 'read', 'a']), listing(['a', -9, -5], ['b', -8, -2])]);
  expect(told(result)).toEqual(['-2 present b 9 -8 -2', '-2 present a 9 -9 -5', '1 read a 9']);
});

test('a later listing is wound back to the start of the log', async () => {
  const files = listing(
    ['idle', -9, -5],
    ['used', -9, 3],
    ['made', 2, 2],
    ['put', 1, 1],
    ['changed', 4, 4],
    ['new', 8, 8],
  );
  const events = log([0, 'read', 'changed'], [1, 'create', 'put'], [3, 'read', 'used'], [5, 'read', 'made']);
  const result = await readPaths([files, events]);
  expect(told(result)).toEqual([
    '0 present idle 9 -9 -5',
    '0 present used 9 -9 -9',
    '0 present changed 9 ? ?',
    '0 read changed 9',
    '1 create put 1',
    '2 create made 9',
    '3 read used 9',
    '5 read made 9',
  ]);
  expect(result.leftOut).toEqual({
    'listed file that is newer than the whole log': 1,
    'listed file that the log creates': 1,
  });
});

test.each([
  ['d/a', 'd/b', 'bucket/d/a', 'bucket/d/b'],
  ['/var/www/d/a', '/var/www/d/b', '/d/a', '/d/b'],
  ['./a', './b', '/data/a', '/data/b'],
])('the listed %s and %s are spelt as the logged %s', async (a, b, logged, other) => {
  const { events, cautions } = await readPaths([listing([a, -2, -1], [b, -2, -1]), log([0, 'read', logged])]);
  expect([events.map(({ file }) => file), cautions]).toEqual([[other, logged, logged], '']);
});

test('names that do not match get a caution', async () => {
  const { events, cautions } = await readPaths([listing(['one/a', -2, -1]), log([0, 'read', 'two/a'])]);
  expect(events.map(({ file }) => file)).toEqual(['one/a', 'two/a']);
  expect(cautions).toContain('name no file alike');
});

test.each([
  ['type', 'f', 'd', 'l'],
  ['mode', '-rw-r--r--', 'drwxr-xr-x', 'lrwxrwxrwx'],
  ['mode', 33188, 16877, 41471],
  ['mode', 100644, 40755, 120777],
  ['type', 'PDF', 'File folder', 'symbolic link'],
  ['is_dir', 'false', 'true', 'True'],
])('only the file is kept where %s is %s, %s or %s', async (title, ...types) => {
  const rows = types.map((type, row) => `f${row},9,${START},${type}\n`);
  expect((await eventsIn(`path,size,mtime,${title}\n${rows.join('')}`)).map(({ file }) => file)).toEqual(['f0']);
});

test('--as settles a table that may be a log or a listing', async () => {
  const text = 'name,size,date\n/a,9,2024-03-01\n/b,8,2021-03-01\n/c,8,2023-03-01\n';
  const options = { reorder: Number.POSITIVE_INFINITY };
  expect((await read(text, options)).cautions).toContain('--as listing');
  expect((await read(text, { ...options, as: 'log' })).cautions).toBe('');
  expect((await eventsIn(text, { as: 'listing' }))[0]).toMatchObject({ op: 'present', time: START, born: START });
});

test('an S3 Inventory is found from its manifest, as S3 lays it out', async () => {
  const [source, folder] = [join(ROOT, 'test/fixtures/formats/s3-inventory'), scratchFolder()];
  const manifest = join(folder, '2024-03-02T01-00Z/manifest.json');
  mkdirSync(join(manifest, '..'));
  cpSync(join(source, 'manifest.json'), manifest);
  cpSync(join(source, 'data'), join(folder, 'data'), { recursive: true });
  saved('0123', 'manifest.checksum', join(manifest, '..'));
  const { events } = await readPaths(source);
  for (const path of [manifest, folder]) expect((await readPaths(path)).events).toEqual(events);
  rmSync(join(folder, 'data'), { recursive: true });
  await expect(readPaths(manifest)).rejects.toThrow('"part-0.csv.gz", which is not in a folder');
});

test('JSON lists and ncdu trees of any length are read, though they are one line', async () => {
  const entries = Array.from({ length: 4000 }, (_, row) => `{"name":"${'x'.repeat(300)}${row}","asize":1}`).join();
  const events = await eventsIn(`[1,2,{"timestamp":${START}},[{"name":"/r"},[{"name":"d"},${entries}]]]`);
  expect([events.length, events[3999].file]).toEqual([4000, `/r/d/${'x'.repeat(300)}3999`]);
});

test('numbers for its columns leave the log beside it alone, and blanks end no path', async () => {
  const files = saved(`${day(-1)} ${day(-2)} 9 /a b  \n`);
  const result = await readPaths([files, log([0, 'read', '/a b'])], {
    columns: { seen: 1, born: 2, size: 3, file: 4 },
  });
  expect(told(result)).toEqual(['-1 present /a b 9 -2 -1', '0 read /a b 9']);
});

test.each([3, 1200])('scans of %d files on two days get a caution', async (count) => {
  const scan = (date) => Array.from({ length: count }, (_, row) => `${date},f${row},9,${day(-9)}\n`).join('');
  const { cautions } = await read(`date,path,size,mtime\n${scan('2024-03-01')}${scan('2024-03-02')}`);
  expect(cautions).toMatch(/Keep one/);
});
