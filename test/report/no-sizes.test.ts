import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { readPage } from './pages.js';

const FIELDS = '#Fields: date time cs-method cs-uri-stem c-ip sc-status';
const A_SIZE = /\d (?:[KMGTP]i)?B\b/;

/** IIS logs no bytes unless told to. Forty files are read in a loop, thirty times over, by nine users. */
function site(bytes) {
  const cwd = scratchFolder();
  const rows = Array.from({ length: 1200 }, (_, row) => {
    const time = new Date(Date.UTC(2024, 2, 1) + row * 600_000).toISOString().replace('T', ' ').slice(0, 19);
    return `${time} GET /${row % 40}.iso 192.0.2.${row % 9} 200${bytes ? ` ${bytes}` : ''}\n`;
  });
  writeFileSync(join(cwd, 'iis.log'), `#Version: 1.0\n${FIELDS}${bytes ? ' sc-bytes' : ''}\n${rows.join('')}`);
  writeFileSync(join(cwd, 'sweep.yaml'), 'traces: [iis.log]\npolicies: [lru, fifo]\ncapacities: [50%, 100%]\n');
  return cwd;
}

// A loop hits only once all of it fits, and then only its first round misses: 40 of 1,200.
test.each([
  ['replay iis.log --capacity 50%', 'On a disk of 20 files, lru misses 100% of 1,200 references.'],
  ['replay iis.log', '3.33% on 40 files'],
  ['replay iis.log --capacity 20 --sample 90%', 'On a disk of 20 files'],
  ['replay iis.log --policy threshold:days=1', 'The disk holds 39'],
  ['replay iis.log --hierarchy disk-tape --capacity 100%', 'with lru on 40 files'],
  ['replay iis.log --hierarchy s3-lifecycle', 'Costs and waits are too low'],
  ['analyze iis.log --all', '1,200 references to 40 files, over'],
  ['plan iis.log --miss-ratio 5% --policy lru --report p.html', 'you need a disk of 40 files'],
  ['plan iis.log --traffic 1 --policy lru --report p.html', 'can be met is --traffic 5,'],
  ['report iis.log --policy lru -o p.html', 'Use lru, with a disk of 40 files for 5% misses.'],
  ['report iis.log --policy lru --hierarchy disk-lto9 -o p.html', 'with lru on 20 files'],
  ['forecast iis.log --years 1 --no-range --report p.html', 'goes from 40 files to 40 files'],
  ['backtest iis.log --no-range --report p.html', 'For three times the days'],
  ['fit iis.log -o site.json --report p.html', 'The fit'],
  ['sweep sweep.yaml --report p.html', '4 results'],
])('%s is in files, and says why', async (line, words) => {
  const cwd = site();
  const { stdout } = await command(line.split(' '), { cwd, columns: 300, env: { NO_COLOR: '1' } });
  const page = line.includes('p.html') ? readPage(join(cwd, 'p.html')) : undefined;
  for (const text of page ? [stdout, page.text] : [stdout]) {
    expect(text).toContain(words);
    expect(text).toContain('The log has no sizes');
    expect(text).not.toMatch(A_SIZE);
  }
  const drawn = JSON.stringify(page?.charts.map(({ x, y, series }) => [x, y, series]) ?? []);
  expect(drawn).not.toMatch(A_SIZE);
  expect(drawn).not.toMatch(/bytes/);
});

test('a converted copy of the log is in files too', async () => {
  const cwd = site();
  await command(['convert', 'iis.log', '-o', 'copy.csv'], { cwd });
  expect((await command(['replay', 'copy.csv', '--capacity', '50%'], { cwd })).stdout).toContain('a disk of 20 files');
});

test('drive says what size it gave the files', async () => {
  const { stdout } = await command(['drive', 'iis.log', '--dir', 'driven'], { cwd: site() });
  expect(stdout).toContain('The log has no sizes, so each file was given one byte.');
});

test('the same log with sizes, however small, is in bytes', async () => {
  const { stdout } = await command(['replay', 'iis.log', '--capacity', '50%'], { cwd: site(2) });
  expect(stdout).toContain('On 40 B of disk');
  expect(stdout).not.toContain('no sizes');
});
