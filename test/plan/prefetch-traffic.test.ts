import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';

const GB = 1e9;
const PREFETCH = '--prefetch last --prefetch-depth 8 --warmup 2d';

/** Each day reads the same 100 files of 1 GB in turn. On any smaller disk, lru must fetch every one of them each day. */
function loop() {
  const cwd = scratchFolder();
  const rows = Array.from({ length: 1001 }, (_, at) => `${1.7e9 + at * 864},read,f${at % 100},${GB}\n`);
  writeFileSync(join(cwd, 'loop.csv'), `time,op,file,size\n${rows.join('')}`);
  return { cwd };
}

test.each([
  '--traffic 20GB --policy lru',
  '--total-traffic 20GB --policy lru',
  '--traffic 20GB --hierarchy disk-tape --policy lru',
  '--traffic 20GB --hierarchy disk-lto9 --policy lru',
])('plan %s counts what is prefetched', async (flags) => {
  const { results } = await commandJson(`plan loop.csv ${flags} ${PREFETCH}`.split(' '), loop());
  expect(results[0].capacity).toBeGreaterThanOrEqual(100 * GB);
  expect(results[0].traffic).toBe(0);
});

test('the traffic of a plan, its page and its tiers is all that moves', async () => {
  const where = loop();
  const line = `plan loop.csv --miss-ratio 20% --policy lru ${PREFETCH}`;
  const [plain] = (await commandJson(`${line} --report p.html`.split(' '), where)).results;
  expect(plain.capacity).toBeLessThan(20 * GB);
  expect(Math.abs(plain.traffic / (100 * GB) - 1)).toBeLessThan(0.02);
  expect(readFileSync(join(where.cwd, 'p.html'), 'utf8')).toMatch(/9[2-4](\.\d+)? GiB a day/);

  const tiered = `replay loop.csv --hierarchy disk-tape --capacity 20GB --policy lru ${PREFETCH}`.split(' ');
  const [, tape] = (await commandJson(tiered, where)).results[0].tiers;
  expect(Math.abs((tape.bytesRecalled + tape.bytesPrefetched) / (800 * GB) - 1)).toBeLessThan(0.02);
  expect((await command(tiered, where)).stdout).toMatch(/^tape .* 7[3-5]\d(\.\d+)? GiB/m);
});
