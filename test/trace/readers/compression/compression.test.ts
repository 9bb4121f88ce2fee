import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Expansion } from '../../../../src/trace/readers/compression/expansion.js';
import { csvOf, packedFixture, ROWS } from '../packers.js';
import { eventsIn, read, readInChunks, readPaths, savedIn } from '../reading.js';

describe.each([
  ['zstd', 'zst'],
  ['xz', 'xz'],
  ['bzip2', 'bz2'],
])('%s', (method, extension) => {
  const packed = packedFixture(`rows.${extension}`);

  test('gives what was packed, however its bytes arrive', async () => {
    expect(await eventsIn(packed)).toMatchObject(ROWS);
    expect((await readInChunks(packed, [1, 7, 100])).events).toHaveLength(ROWS.length);
  });

  test('reads every one of several streams', async () => {
    expect(await eventsIn(Buffer.concat([packed, packed, packed]), { reorder: Infinity })).toHaveLength(600);
  });

  test('reads several files side by side, each thousands of times its stored size', async () => {
    const paths = ['copy=1', 'copy=2'].map((folder) => savedIn(folder, packedFixture(`same.${extension}`)));
    const { events } = await readPaths(paths);
    expect(events.filter(({ file, size }) => file === 'a'.repeat(200) && size === 5)).toHaveLength(14_000);
  });

  test('is refused when it is cut short, or followed by something else', async () => {
    const cuts = [10, 40, packed.length >> 1, packed.length - 4, packed.length - 1];
    const broken = [
      ...cuts.map((length) => packed.subarray(0, length)),
      Buffer.concat([packed, Buffer.from('x'.repeat(20))]),
    ];
    for (const bytes of broken) {
      await expect(read(bytes, { skipBadLines: true })).rejects.toThrow(`its ${method} data is damaged or cut short`);
    }
  });
});

test('a skippable zstd frame is passed over, wherever it is', async () => {
  const skippable = Buffer.from('502a4d1803000000616263', 'hex');
  expect(await eventsIn(Buffer.concat([skippable, packedFixture('rows.zst'), skippable]))).toMatchObject(ROWS);
});

test('the window of zstd --long is within the cap', async () => {
  expect(await eventsIn(packedFixture('long-27.zst'))).toMatchObject(ROWS);
});

test.each([
  ['long-28.zst', /window is larger than the 128 MiB.*--long=31/],
  ['large-dictionary.xz', /dictionary is larger than the 64 MiB/],
  ['sha256.xz', /SHA-256.*xz -dc/],
])('%s is refused with the limit, and a way round it', (name, message) =>
  expect(read(packedFixture(name))).rejects.toThrow(message),
);

test('damage that first shows as a bad line, long before the checksum, is called damage', async () => {
  const packed = gzipSync(`time,file,size\n1,a,5\n${`2,${'b'.repeat(300)},7\n`.repeat(8000)}`, { level: 0 });
  packed.write('?', packed.indexOf('1,a,5') + 4);
  const { message } = await read(packed).catch((error) => error);
  expect(message).toMatch(/its gzip data is damaged/);
  expect(message).not.toContain('--skip-bad-lines');
});

test('a bad line in sound gzip data is still a bad line', () =>
  expect(read(gzipSync('time,file,size\n1,a,5\n2,a,?\n'))).rejects.toThrow(/line 3.*--skip-bad-lines/));

test('zeros after gzip data are padding, unless they hide more', async () => {
  const packed = gzipSync(csvOf(ROWS));
  expect(await eventsIn(Buffer.concat([packed, Buffer.alloc(600)]))).toMatchObject(ROWS);
  for (const hole of [600, 3_000_000])
    await expect(read(Buffer.concat([packed, Buffer.alloc(hole), packed]))).rejects.toThrow('more data follows');
});

test('compression is undone three times over, and no more', async () => {
  const thrice = gzipSync(gzipSync(packedFixture('rows.xz')));
  expect(await eventsIn(thrice)).toMatchObject(ROWS);
  await expect(read(gzipSync(thrice))).rejects.toThrow('compressed more than 3 times over');
});

test('expansion is refused only past both limits, and a part that is read again counts once', () => {
  const small = new Expansion('small', 100);
  for (let pass = 0; pass < 3; pass++) small.reach('a', 2 ** 29);
  expect(() => small.reach('b', 1)).toThrow('small unpacks to more than 512 MiB and more than 1,000 times');
  const large = new Expansion('large', 1e9);
  large.reach('a', 1e12);
  expect(() => large.reach('a', 1e12 + 1)).toThrow('large unpacks');
});
