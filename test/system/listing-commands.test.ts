import { mkdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../../src/index.js';
import { asCsv, DAY, listingOf, NOW, steady } from '../fit/listing/sites.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';

const ROWS = listingOf(200, steady);
const idleBytes = (rows) => 1000 * rows.filter(({ time, seen }) => time - seen >= 90 * DAY).length;

test('a directory is scanned, keeps its access times, and gives a saving and recalls', async () => {
  const cwd = scratchFolder();
  const rows = listingOf(200, steady, Date.now() / 1000);
  mkdirSync(join(cwd, 'data'));
  for (const { file, born, seen } of rows) {
    writeFileSync(join(cwd, `data/${file}`), Buffer.alloc(1000));
    utimesSync(join(cwd, `data/${file}`), seen, born);
  }
  const { listing } = await commandJson(['fit', 'data', '--scan', '-o', 'site.yaml'], { cwd });
  expect(listing.idle[2]).toMatchObject({ days: 90, bytes: idleBytes(rows) });
  for (const { file, seen } of rows) expect(statSync(join(cwd, `data/${file}`)).atimeMs / 1000).toBeNear(seen, 0.05);
  expect((await commandJson(['fit', 'data', '-o', 'site.yaml'], { cwd })).listing.idle[2]).toEqual(listing.idle[2]);

  const replay = ['replay', '--profile', 'site.yaml', '--policy', 'threshold:days=90'];
  const { results, cautions } = await commandJson(replay, { cwd });
  expect(results[0].bytesSavedAtStart / idleBytes(rows)).toBeNear(1, 0.0005);
  // The range allows for the factor by which the profile says its recalls may be off.
  const { recalls } = (await loadProfile(join(cwd, 'site.yaml'))).assumedReads;
  const [low, high] = results[0].range.misses;
  expect(high / low).toBeGreaterThan(recalls ** 2);
  expect(cautions.map(({ code }) => code)).toEqual(['assumed-reads']);
  expect((await command(replay, { cwd })).stdout).toMatch(/^threshold:days=90 frees .* at once.* It causes \d+ recall/);
});

test('a folder with an S3 inventory is read, not scanned', async () => {
  const inventory = join(ROOT, 'test/fixtures/formats/s3-inventory');
  const { listing } = await commandJson(['fit', inventory, '-o', 'site.json'], { cwd: scratchFolder() });
  expect(listing).toMatchObject({ time: 1709337600, accessTimes: { knownDays: 0 } });
});

test('two inputs are two listings if they name the same files, and else the parts of one', async () => {
  const cwd = scratchFolder();
  const later = ROWS.map((row) => (row.file % 4 ? row : { ...row, seen: NOW + (row.file / 4) * DAY }));
  for (const [name, rows] of Object.entries({ a: ROWS, b: later, c: ROWS.slice(0, 50), d: ROWS.slice(50) }))
    writeFileSync(join(cwd, `${name}.csv`), asCsv(rows));
  const fitted = async (...inputs) => (await commandJson(['fit', ...inputs, '-o', 'site.json'], { cwd })).listing;
  expect(await fitted('a.csv', 'b.csv')).toMatchObject({ files: 200, followUp: { from: 'listing' } });
  expect(await fitted('c.csv', 'd.csv')).toMatchObject({ files: 200, followUp: null });
  expect((await command(['fit', 'b.csv', '--earlier', 'a.csv', '-o', 'a.csv'], { cwd })).status).toBe(2);
});

test.each([
  [['replay', '--policy', 'threshold:days=90'], 0],
  [['replay', '--step', 'day'], 0],
  [['replay', '--hierarchy', 's3-lifecycle'], 0],
  [['plan', '--miss-ratio', '1%'], 2],
])('%j on a listing alone says to fit it', async (args, status) => {
  const result = await command([...args, '-'], { input: asCsv(ROWS) });
  expect(result.status).toBe(status);
  expect(result.stdout + result.stderr).toContain('filetide fit');
  expect(result.stdout).not.toContain('Miss ratio');
});
