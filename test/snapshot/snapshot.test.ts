import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accessTimeWarnings } from '../../src/snapshot/mounts.js';
import { nameOfBytes, systemPath } from '../../src/snapshot/path-names.js';
import { snapshot } from '../../src/snapshot/snapshot.js';
import { filetide, ROOT } from '../helpers/cli.js';
import { changesIn, DAY, rowsOf, tree } from './trees.js';

const NOTHING = { present: 0, create: 0, read: 0, write: 0, delete: 0 };

test('a second scan adds what changed, in time order, and a third adds nothing', async () => {
  const sizes = { 'a/gone': 1, 'a/kept': 2, 'a.txt': 3, 'a-b/grown': 4, moved: 5, saved: 6, turns: 7 };
  const { root, output, at } = tree(sizes);
  await snapshot(root, { output });
  await sleep(20);
  rmSync(at('a/gone'));
  appendFileSync(at('a-b/grown'), 'xx');
  renameSync(at('moved'), at('a/here'));
  writeFileSync(at('draft'), 'x');
  renameSync(at('draft'), at('saved'));
  rmSync(at('turns'));
  mkdirSync(at('turns'));
  writeFileSync(at('turns/folder'), '');
  // Set by hand, since the test may run on a mount that keeps no access times.
  utimesSync(at('a.txt'), new Date(), statSync(at('a.txt')).mtime);
  await snapshot(root, { output });
  expect(changesIn(output)).toEqual(
    [
      ...Object.entries(sizes).map(([name, size]) => `present ${name} ${size}`),
      ...['delete a/gone 1', 'write a-b/grown 6', 'delete moved 5', 'create a/here 5', 'create saved 1'],
      ...['delete turns 7', 'create turns/folder 0', 'read a.txt 3'],
    ].sort(),
  );
  const times = rowsOf(output).map(([time]) => Number(time));
  expect(times).toEqual(times.toSorted((first, second) => first - second));
  expect((await snapshot(root, { output })).events).toEqual(NOTHING);
});

test('one scan gives the tables, writes nothing, and leaves access times alone', async () => {
  const { folder, root, at } = tree({ small: 100, large: 5000, other: 5000 }, 40);
  utimesSync(at('small'), Date.now() / 1000 - 3 * DAY, Date.now() / 1000 - 40 * DAY);
  const before = statSync(at('large')).atimeMs;
  const { size, age, idle } = await snapshot(root);
  const cells = (bins, unit) => bins.map(({ below, files, bytes }) => [below / unit, files, bytes]);
  expect(cells(size, 1024)).toEqual([
    [1, 1, 100],
    [4, 0, 0],
    [16, 2, 10_000],
  ]);
  expect(cells(age, DAY)).toEqual([[90, 3, 10_100]]);
  expect(cells(idle, DAY)).toEqual([
    [7, 1, 100],
    [14, 0, 0],
    [30, 0, 0],
    [90, 2, 10_000],
  ]);
  expect(idle[0]).toMatchObject({ cumulativeFileShare: 1 / 3, cumulativeByteShare: 100 / 10_100 });
  expect([statSync(at('large')).atimeMs, readdirSync(folder)]).toEqual([before, ['tree']]);
  expect(filetide(['snapshot', root]).stdout).toMatch(/3 files.*Size.*Age.*Idle time/s);
});

test('any bytes come back from the name that they are given', () => {
  const piece = fc.constantFrom('\\', 'x', 'ff', '5c', '\xff', '\xc3', '\xa9', '\xed\xa0\x80', '\xef\xbf\xbd', '\n');
  fc.assert(
    fc.property(fc.string({ unit: piece }), (bytes) => {
      const stored = Buffer.from(nameOfBytes(bytes)).toString();
      expect(Buffer.from(systemPath('', stored)).toString('latin1')).toBe(bytes);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.runIf(process.platform === 'linux')('odd names stay distinct from scan to scan', async () => {
  const { root, output } = tree({});
  const path = (name) => Buffer.from(join(root, name), 'latin1');
  mkdirSync(path('\xfd'));
  for (const name of ['\xff', '\xfe', '\\xff', 'a\nb', 'a,b', '\xc3\xa9', '\xfd/in']) writeFileSync(path(name), '');
  await snapshot(root, { output });
  for (const cell of ['\\xff', '\\xfe', '\\x5cxff', '"a\nb"', '"a,b"', 'é', '\\xfd/in']) {
    expect(readFileSync(output, 'utf8')).toContain(`,present,${cell},0,`);
  }
  rmSync(path('\xfe'));
  expect((await snapshot(root, { output })).events).toEqual({ ...NOTHING, delete: 1 });
  expect(readFileSync(output, 'utf8')).toContain(',delete,\\xfe,');
});

test('links are counted and not followed, and the trace does not record itself', async () => {
  const { root, at } = tree({ 'folder/file': 1 });
  symlinkSync(root, at('loop'));
  symlinkSync(at('folder/file'), at('alias'));
  expect(await snapshot(root, { output: at('trace.csv') })).toMatchObject({ files: 1, skipped: { links: 2 } });
  expect((await snapshot(root, { output: at('trace.csv') })).events).toEqual(NOTHING);
});

test('what is excluded is neither counted nor deleted', async () => {
  const { root, output } = tree({ 'a/.git/x': 1, 'a/b/y': 1, 'b/z': 1 });
  await snapshot(root, { output });
  const result = await snapshot(root, { output, exclude: ['.git', './a/b/'] });
  expect(result).toMatchObject({ files: 1, skipped: { excluded: 2 }, events: NOTHING });
});

test('hashed names hold from scan to scan, also without the flag, and differ between traces', async () => {
  const { folder, root, output, at } = tree({ secret: 1 });
  await snapshot(root, { output, hashNames: true });
  await snapshot(root, { output: join(folder, 'other.csv'), hashNames: true });
  rmSync(at('secret'));
  await snapshot(root, { output });
  const [first, second] = rowsOf(output).map((cells) => cells[2]);
  expect(first).toMatch(/^[0-9a-f]{32}$/);
  expect(second).toBe(first);
  expect(rowsOf(join(folder, 'other.csv'))[0][2]).not.toBe(first);
  expect(statSync(`${output}.state`).mode & 0o077).toBe(0);
});

test('a .gz trace grows by gzip members', async () => {
  const { root, output, at } = tree({ a: 1 });
  await snapshot(root, { output: `${output}.gz` });
  rmSync(at('a'));
  await snapshot(root, { output: `${output}.gz` });
  expect(String(gunzipSync(readFileSync(`${output}.gz`)))).toMatch(/^time,.*\n.*,present,a,.*\n.*,delete,a,.*\n$/);
});

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

test.each([
  ['an edited trace', ({ output }) => appendFileSync(output, 'x'), /the last scan left/],
  ['a missing state', ({ output }) => rmSync(`${output}.state`), /does not\. Restore/],
  ['a later version', ({ output }) => edit(`${output}.state`, '"version":1', '"version":2'), /format version 2/],
  ['a lost line', ({ output }) => edit(`${output}.state`, /\["a".*\n/, ''), /damaged at line 3/],
  ['a state cut short', ({ output }) => edit(`${output}.state`, /.{9}\n$/, ''), /damaged at its end/],
  ['another directory', ({ output }) => edit(`${output}.state`, '/tree', '/other'), /is a trace of/],
  ['hashing begun late', () => ({ hashNames: true }), /already holds plain names/],
  ['another format', ({ output }) => ({ output: `${output}.parquet` }), /adds to a CSV file/],
])('%s is refused, and nothing changes', async (_, spoil, message) => {
  const place = tree({ a: 1, b: 1 });
  const { folder, root, output } = place;
  await snapshot(root, { output });
  const options = { output, ...spoil(place) };
  const before = [readdirSync(folder), readFileSync(output, 'utf8')];
  await expect(snapshot(root, options)).rejects.toThrow(message);
  expect([readdirSync(folder), readFileSync(output, 'utf8')]).toEqual(before);
});

test('a version 1 state still opens', async () => {
  const { root, output } = tree({ 'notes.txt': 9 });
  copyFileSync(join(ROOT, 'test/fixtures/snapshot-v1.csv'), output);
  copyFileSync(join(ROOT, 'test/fixtures/snapshot-v1.csv.state'), `${output}.state`);
  edit(`${output}.state`, '"/srv/data"', JSON.stringify(root));
  await snapshot(root, { output });
  const [first, second, ...added] = rowsOf(output).map((cells) => cells.slice(1, 4));
  expect(added).toEqual([
    ['create', first[1], '9'],
    ['delete', second[1], '5'],
  ]);
});

test('mounts that keep no access times are named', () => {
  const table = ['a / ext4 rw,noatime', 'b /my\\040data xfs rw,relatime', 'c /my\\040data/old nfs ro,relatime'].join(
    ' 0 0\n',
  );
  const warned = (root, below = true) => accessTimeWarnings(root, table, below).map((text) => text.split(',')[0]);
  expect(warned('/my database')).toEqual(['/ is mounted noatime']);
  expect(warned('/my data')).toEqual(['/my data/old is mounted ro']);
  expect(warned('/my data', false)).toEqual([]);
});

const numbered = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`f${at}`, 1]));

test.each([
  [100, 50],
  [99, 99],
])('of %i files, %i may go between two scans', async (files, gone) => {
  const { root, output, at } = tree(numbered(files));
  await snapshot(root, { output });
  for (const name of Object.keys(numbered(gone))) rmSync(at(name));
  expect((await snapshot(root, { output })).events).toEqual({ ...NOTHING, delete: gone });
});

test('the loss of 51 of 100 files is recorded only by force', async () => {
  const { folder, root, output, at } = tree(numbered(100));
  await snapshot(root, { output });
  const stored = () => readdirSync(folder).map((name) => name !== 'tree' && readFileSync(join(folder, name), 'utf8'));
  const before = stored();
  for (const name of Object.keys(numbered(51))) rmSync(at(name));
  await expect(snapshot(root, { output })).rejects.toThrow(/51 of the 100 files .* --force/);
  expect(stored()).toEqual(before);
  expect((await snapshot(root, { output, force: true })).events).toEqual({ ...NOTHING, delete: 51 });
});

test('a state with many mounts opens, and one that held no file may vanish', async () => {
  const { root, output } = tree({ a: 1 });
  await snapshot(root, { output });
  const mounts = Array.from({ length: 9000 }, (_, at) => JSON.stringify([`home/${at}`, `1 ${root}/home/${at}`]));
  edit(`${output}.state`, '"mounts":[', `"mounts":[${mounts},`);
  expect((await snapshot(root, { output })).events).toEqual(NOTHING);
});
