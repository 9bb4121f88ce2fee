import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listInputs } from '../../src/trace/readers/list-inputs.js';
import { BIN } from '../helpers/cli.js';
import { readPaths } from '../trace/readers/reading.js';

// What the real zstd, xz, bzip2, tar and zip programs write.

const cwd = mkdtempSync(join(tmpdir(), 'filetide-test-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const shell = (command) => execSync(command, { cwd, shell: 'bash', maxBuffer: 2 ** 28, stdio: 'pipe' });
const random = seedrandom('packed');
const rows = (count) =>
  Array.from({ length: count }, () => `7,${Math.floor(random() * 1e15)},${Math.floor(random() * 1e6)}\n`).join('');

async function digestOf(name) {
  const [file] = await listInputs([join(cwd, name)]);
  const input = await file.open();
  const hash = createHash('sha256');
  for await (const chunk of input.chunks) hash.update(chunk);
  await input.close();
  return hash.digest('hex');
}

beforeAll(() => {
  writeFileSync(join(cwd, 'medium.csv'), `time,file,size\n${rows(300_000)}`);
  const deep = join(cwd, 'logs', 'long-name-'.repeat(12), 'данные');
  mkdirSync(deep, { recursive: true });
  for (let index = 0; index < 40; index++) {
    writeFileSync(join(index % 2 ? deep : join(cwd, 'logs'), `part-${index}.csv`), `time,file,size\n${rows(50)}`);
  }
  shell(
    'cd logs && gzip part-2.csv && xz part-4.csv && ln part-6.csv hard.csv && ln -s part-8.csv soft.csv && touch .x',
  );
});

test.each([
  'zstd -9',
  'zstd --no-check',
  'pzstd -1 -p 2',
  'xz -1 -T2 --block-size=1MiB',
  'xz --lzma2=preset=1,dict=64MiB -C crc32',
  'bzip2 -1',
  'bzip2 -9',
])('%s is undone exactly, also when two are joined', async (command) => {
  shell(`${command} -c medium.csv > one && cat one one > two && cat medium.csv medium.csv > plain`);
  expect(await digestOf('two')).toBe(await digestOf('plain'));
});

test('zstd --long is undone exactly where a match reaches 70 MB back', async () => {
  const half = rows(2_800_000);
  writeFileSync(join(cwd, 'long.csv'), `time,file,size\n${half}${half}`);
  shell('zstd -q -1 --long long.csv && zstd -q -1 --long=31 long.csv -o wider.zst');
  expect(readFileSync(join(cwd, 'long.csv.zst')).length).toBeLessThan(half.length * 0.6);
  expect(await digestOf('long.csv.zst')).toBe(await digestOf('long.csv'));
  await expect(digestOf('wider.zst')).rejects.toThrow('128 MiB');
});

test.each([
  'tar --format=gnu -cf - logs',
  'tar --format=pax -czf - -C logs .',
  'tar -cJf - logs',
  'tar -cjf - logs',
  'tar --zstd -cf - logs',
  'zip -qr - logs | cat',
  'zip -qry -Z bzip2 a.zip logs && cat a.zip',
  'zip -qr -0 -fz b.zip logs && cat b.zip',
])('%s is read as the folder is, from a file and from a pipe', async (command) => {
  shell(`(${command}) > archive`);
  const { events } = await readPaths(join(cwd, 'logs'));
  // The two links name logs that the folder holds already.
  expect(events).toHaveLength(40 * 50);
  expect((await readPaths(join(cwd, 'archive'))).events).toEqual(events);
  const convert = `"${process.execPath}" "${BIN}" convert`;
  expect(shell(`cat archive | ${convert} -`).equals(shell(`${convert} logs`))).toBe(true);
});

test('a compressed tar of 40 MB whose members are out of order is read as its folder is', async () => {
  mkdirSync(join(cwd, 'many'));
  const padding = 'x'.repeat(20_000);
  for (let index = 0; index < 2000; index++)
    writeFileSync(join(cwd, 'many', `${index}.csv`), `time,file,size,note\n7,f${index},1,${padding}\n`);
  shell('ls -r many | tar -C many -czf many.tgz -T -');
  const { events } = await readPaths(join(cwd, 'many.tgz'));
  expect(events.map(({ file }) => file)).toEqual(Array.from({ length: 2000 }, (_, index) => `f${index}`));
});

test('a small file that unpacks to a gigabyte is refused before any of it is parsed', async () => {
  shell("(echo time,file,size; head -c 1G /dev/zero | tr '\\0' '\\n') | zstd -q > blank.zst");
  await expect(listInputs([join(cwd, 'blank.zst')])).rejects.toThrow('more than 1,000 times its size');
});
