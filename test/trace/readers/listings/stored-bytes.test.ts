import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filetideJson, ROOT, scratchFolder } from '../../../helpers/cli.js';
import { eventsIn, read, readPaths, saved } from '../reading.js';

const fixture = (name) => join(ROOT, 'test/fixtures/reading', name);
const told = ({ events }) => events.map(({ file, size }) => `${file} ${size}`).join(', ');
const bytesOf = ({ events }) => events.reduce((bytes, { size }) => bytes + size, 0);
/** Rows are between bars. */
const table = (text) => `${text.replaceAll(' | ', '\n')}\n`;

test.each([
  ['total.csv', 4, 53_325_448],
  ['gsutil-versions.txt', 3, 18_000],
  ['robinhood-dump.csv', 2, 1_610_612_736 + 512],
  ['dwalk.txt', 2, 1_610_613_248],
  ['ls-group-space.txt', 3, 21_000],
])('%s has %d files of %d bytes, also when it is given twice', async (name, files, bytes) => {
  const text = readFileSync(fixture(name), 'utf8');
  for (const paths of [fixture(name), [fixture(name), saved(`${text}\n`)], saved(text + text)]) {
    const result = await readPaths(paths);
    const names = new Set(result.events.map(({ file }) => file));
    expect([names.size, bytesOf(result), result.cautions]).toEqual([files, bytes, '']);
  }
});

test("Robinhood's padding is no part of a cell that was quoted", async () => {
  const text = readFileSync(fixture('robinhood-dump.csv'), 'utf8');
  expect(await eventsIn(text.replace(/[^,\n]+/g, '"$&"'))).toEqual(await eventsIn(text));
});

describe('totals', () => {
  const [A, B, C] = ['/p/a,100,2024-01-01', '/p/b,20,2024-01-02', '/q/c,3,2024-01-03'];

  test.each([
    `${A} | ${B} | ${C} | Grand total,123,`,
    `SUM,123, | ${A} | ${B} | ${C}`,
    `${A} | ${B} | Subtotal /p,120, | ${C} | /q Total,3, | Grand Total,123,`,
    `${A} | ${B} | ${C} | ,123,`,
    `${A} | ${B} | ${C} | ,123,Total`,
    `${A} | ${B} | ${C} | Total:,123,2024-01-03`,
    `${A} | ${B} | ${C} | Total,123`,
    `${A} | ${B} | ${C} | 3 files`,
    `${A} | ${B} | ${C} | 合計,123,`,
  ])('are left out of %j', async (rows) => {
    expect(told(await read(table(`path,size,mtime | ${rows}`)))).toBe('/p/a 100, /p/b 20, /q/c 3');
  });

  test.each([
    'Total,7,2024-01-01',
    'Total,9000,2024-01-01',
    'sum,1,',
    '/p/Sales Total,50,2024-01-01',
    'x,123,2024-01-01',
  ])('%s is a file', async (row) => {
    const events = await eventsIn(table(`path,size,mtime | ${A} | ${B} | ${C} | ${row}`));
    expect(events.at(-1).file).toBe(row.split(',')[0]);
  });

  test('without times, only the sum tells', async () => {
    const result = await read(table('name,size | a,100 | Total,7 | b,20 | Sum,127'), { as: 'listing' });
    expect(told(result)).toBe('a 100, Total 7, b 20');
  });

  test('are left out of ls in any language', async () => {
    expect(told(await read('insgesamt 12\n-rw-r--r-- 1 ann lab 9 2024-01-05 10:00 a\n'))).toBe('a 9');
  });

  test('are left out of a log, whose damaged events are still refused', async () => {
    expect((await read(table('file,time,size | a,1,9 | Total,,9 | (1 rows)'))).leftOut).toEqual({ total: 2 });
    await expect(read(table('file,time,size | a,1,9 | Total,2,'))).rejects.toThrow('line 3');
  });

  test('are left out of JSON too', async () => {
    const rows =
      '{"path":"a","size":9,"mtime":1709251200} | {"path":"b","size":1,"mtime":1709251200} | {"path":"TOTAL","size":10}';
    expect(told(await read(table(rows)))).toBe('a 9, b 1');
  });
});

describe('folders that nothing marks', () => {
  function tree() {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'd/e'), { recursive: true });
    for (const [name, size] of Object.entries({ a: 1e5, 'd/total': 2e5, 'd/e/c d': 4e5 }))
      saved('x'.repeat(size), name, folder);
    return (command) => execFileSync('sh', ['-c', command], { cwd: folder });
  }
  const DU = { as: 'listing', columns: { size: 1, file: 2 } };

  test.skipIf(process.platform !== 'linux').each([
    ['du -abc', DU],
    ['du -abc | sort -n', DU],
    ['du -abc --time', { columns: { size: 1, born: 2, file: 3 } }],
    [`find . -printf '%T@ %s %p\\n'`, { columns: { born: 1, size: 2, file: 3 } }],
  ])('are left out of %s', async (command, options) => {
    const result = await read(tree()(command), options);
    expect([result.events.length, bytesOf(result), result.cautions]).toEqual([3, 7e5, '']);
  });

  test.skipIf(process.platform !== 'linux')('get a caution if their files are missing', async () => {
    expect((await read(tree()('du -b'), DU)).cautions).toContain('du -a');
  });

  test('are left out where their names are numbers', async () => {
    expect(told(await read('100\t2024/a\n200\t2024/b\n300\t2024\n7\t202\n', DU))).toBe('2024/a 100, 2024/b 200, 202 7');
  });

  test('stay where they may be objects', async () => {
    expect(told(await read(table('key,size,mtime | a,9,2024-01-01 | a/b,8,2024-01-01')))).toBe('a 9, a/b 8');
  });
});

describe('rows that share a name', () => {
  test.each([
    ['path,size,mtime | a,7,1709251200 | a,5,1609251200 | a,5,1609251201', 'a 7, a#1609251200 5, a#1609251201 5'],
    [
      'path,size,mtime,snapshot | a,5,1709251200, | a,5,1709251200,s1 | a,5,1709251200,s2',
      'a 5, a#1709251200-2 5, a#1709251200 5',
    ],
    ['key,size,mtime,version_id,is_latest | a,5,1709251200,v1,false | a,7,1609251200,v2,true', 'a#v1 5, a 7'],
    ['path,size,mtime,host | a,5,1709251200,x | a,5,1709251200,y', 'a#1709251200 5, a 5'],
  ])('all count in %j', async (text, expected) => expect(told(await read(table(text)))).toBe(expected));

  test('count though only their generation differs', async () => {
    const line = (generation) => `5  2024-01-05T10:00:00Z  gs://b/a#170444880000000${generation}  metageneration=1\n`;
    expect(bytesOf(await read(line(1) + line(2) + line(2)))).toBe(10);
  });

  test('count though only their id in a drive differs', async () => {
    const entry = (ID) => ({ Path: 'a', Name: 'a', Size: 5, ModTime: '2024-01-01T00:00:00Z', IsDir: false, ID });
    expect(bytesOf(await read(JSON.stringify(['x', 'y', 'y'].map(entry))))).toBe(10);
  });

  test('count however far apart they are', async () => {
    const rows = Array.from({ length: 40_000 }, (_, row) => `f${row % 39_000},1,${1709251200 + row}\n`);
    const events = await eventsIn(`path,size,mtime\n${rows.join('')}`);
    expect([new Set(events.map(({ file }) => file)).size, events[0].file]).toEqual([40_000, 'f0#1709251200']);
  });

  test("are the same in Azure's Parquet as in its CSV", async () => {
    const csv = table(
      'Name,Last-Modified,Content-Length,Snapshot,VersionId,IsCurrentVersion,Deleted,AccessTier | ' +
        'c/a.bin,2023-02-01T10:00:00Z,900,,2023-02-01T10:00:00.0000000Z,true,,Hot | ' +
        'c/a.bin,2022-02-01T10:00:00Z,70,,2022-02-01T10:00:00.0000000Z,,,Hot | ' +
        'c/a.bin,2022-02-01T10:00:00Z,60,2022-03-01T10:00:00.0000000Z,,,,Hot | c/gone,2022-02-01T10:00:00Z,5000,,,,true,Hot',
    );
    const result = await readPaths(fixture('azure-versions.parquet'));
    expect([result.events, bytesOf(result), result.cautions]).toEqual([await eventsIn(csv), 1030, '']);
  });

  test('leave the name to the newest, which a log then reads', async () => {
    const log = saved('time,op,file\n1709700000,read,demo-bkt/db.bak\n');
    const { events } = await readPaths([fixture('gsutil-versions.txt'), log]);
    expect([events.length, events.at(-1)]).toMatchObject([4, { op: 'read', size: 7000 }]);
  });

  test('are one file in two scans of a site, and two in two volumes', async () => {
    const scan = (rows) => saved(table(`path,size,mtime | ${rows}`));
    const first = scan('a,1,2024-01-01 | b,20,2024-01-01');
    const rescanned = await readPaths([scan('a,1,2024-01-01 | b,30,2024-01-09'), first]);
    expect([bytesOf(rescanned), rescanned.cautions]).toEqual([31, expect.stringContaining('Keep one scan')]);
    expect(bytesOf(await readPaths([first, scan('a,300,2023-01-01 | c,4000,2024-01-09')]))).toBe(4321);
  });

  test('are fitted, also from a listing that is given twice', () => {
    const path = fixture('gsutil-versions.txt');
    const { listing } = filetideJson(['fit', path, path, '-o', join(scratchFolder(), 'site.json')]);
    expect(listing).toMatchObject({ files: 3, bytes: 18_000 });
  });
});

describe('an export that is cut off', () => {
  const gdu = readFileSync(fixture('gdu-depth.json'), 'utf8');

  test.each([gdu, gdu.replaceAll(/"items":\d+,/g, '').replaceAll('"asize":900', '"gdu_asize":900')])(
    'by gdu is refused',
    (text) => expect(read(text)).rejects.toThrow('--depth'),
  );

  test('is not one that has all its entries', async () => {
    const whole = gdu.replace('42', '4').replace('}]]]', '},{"name":"big","asize":9000000}]]]');
    expect(bytesOf(await read(whole))).toBe(9_001_000);
  });

  test.each([
    ['"NextToken": "abc"', 'further page'],
    ['"NextToken": null, "Prefix": "x"', /^$/],
  ])('by the AWS command line shows by %s', async (end, caution) => {
    const object = '{"Key": "a", "LastModified": "2024-01-01T00:00:00Z", "ETag": "x", "Size": 9}';
    expect((await read(`{"IsTruncated": true, "Contents": [${object}], ${end}}`)).cautions).toMatch(caution);
  });
});

test.each([readFileSync(fixture('ls-R-names.txt'), 'utf8'), 'a b\r\none\r\n\r\n./one:\r\na b\r\n', '.:\na\n'])(
  'names without sizes are refused: %j',
  (text) => expect(read(text)).rejects.toThrow('a listing without sizes'),
);

test('an owner with a space is no part of the path', async () => {
  const text = '1709251200 9 ann ./a /b\n1709251200 9 bob de la rue ./c d\n';
  const events = await eventsIn(text, { columns: { born: 1, size: 2, user: 3, file: 4 } });
  expect(events.map(({ user, file }) => [user, file])).toEqual([
    ['ann', './a /b'],
    ['bob de la rue', './c d'],
  ]);
});

test.each([
  ['1.5 MB', '12 KB', 1_512_000],
  ['1.5 MB', '1010 KB', 1.5 * 2 ** 20 + 1010 * 1024],
  ['1.5M', '4.0K', 1.5 * 2 ** 20 + 4096],
])('%s and %s are %d bytes', async (one, other, bytes) => {
  expect(bytesOf(await read(table(`path,size,mtime | a,${one},2024-01-01 | b,${other},2024-01-01`)))).toBe(bytes);
});
