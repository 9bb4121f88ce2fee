import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readPaths, saved, savedIn } from '../reading.js';

const line = (n, path = `/f${n}`) => `h - - [01/Mar/2024:00:00:00 +0000] "GET ${path} HTTP/1.1" 200 5\n`;
const log = (lines) => Array.from({ length: lines }, (_, n) => line(n)).join('');

test.each([2, 40_000])('a log of %i lines counts once, named twice or beside its packed copy', async (lines) => {
  const plain = saved(log(lines), 'access.log');
  for (const copy of [plain, saved(gzipSync(log(lines)), 'access.log.gz')]) {
    const { events, warnings } = await readPaths([plain, copy]);
    expect(events).toHaveLength(lines);
    expect(warnings).toBe(`${copy}: it was left out, since ${plain} has all its records.`);
  }
});

test('a copy made while the log was growing adds nothing, whichever is named first', async () => {
  const paths = [saved(gzipSync(log(10))), saved(log(30)), saved(log(20))];
  for (const order of [paths, paths.toReversed()]) expect((await readPaths(order)).events).toHaveLength(30);
});

test('logs that differ only in their last line both count', async () => {
  const paths = ['/a', '/b', '/cc'].map((path) => saved(log(10) + line(0, path)));
  expect((await readPaths(paths)).events).toHaveLength(33);
});

test('the same bytes in two partitions are different records', async () => {
  const paths = ['server=a', 'server=b'].map((folder) => savedIn(folder, log(3)));
  expect((await readPaths(paths)).events).toHaveLength(6);
});
