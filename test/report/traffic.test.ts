import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatSize } from '../../src/support/units.js';
import { DAY, MONDAY, samplers, times } from '../analyze/samples.js';
import { scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';
import { readPage } from './pages.js';

/** Most reads are spread over 200 files of 1 KiB. One in 25 is of three files of `large` bytes. */
function site(large) {
  const cwd = scratchFolder();
  const { uniform } = samplers('traffic');
  const rows = times(6000, (row) => {
    const [file, size] = row % 25 === 0 ? [`large${row % 3}`, large] : [Math.floor(200 * uniform()), 1024];
    return `${MONDAY + (row * DAY) / 600},${file},${size}\n`;
  });
  writeFileSync(join(cwd, 't.csv'), `time,file,size\n${rows.join('')}`);
  writeFileSync(
    join(cwd, 'sweep.yaml'),
    'traces: [t.csv]\npolicies: [lru, lru-size]\ncapacities: [230KiB, 260KiB, 2MiB]\n',
  );
  return cwd;
}

const LARGE = 50 * 1024;
const answerTo = async (line, cwd) => (await command(line.split(' '), { cwd })).stdout.split('\n\n')[0];
const percent = (share) => `${Number((share * 100).toPrecision(3))}%`;

/** What a replay by itself gives. */
async function trafficOf(policy, capacity, cwd) {
  const { results } = await commandJson(['replay', 't.csv', '--policy', policy, '--capacity', `${capacity}`], { cwd });
  const [{ byteMissRatio, bytesRecalled, days }] = results;
  return { share: percent(byteMissRatio), daily: `${formatSize(bytesRecalled / days)} a day` };
}

test('a plan for misses says what its choice recalls beside the alternative, in the text and on the page', async () => {
  const cwd = site(LARGE);
  const line = 'plan t.csv --miss-ratio 10% --policy lru,lru-size';
  const [chosen, other] = (await commandJson(line.split(' '), { cwd })).results;
  expect([chosen.policy, chosen.traffic > 2 * other.traffic]).toEqual(['lru-size', true]);
  const [own, usual] = [await trafficOf('lru-size', chosen.capacity, cwd), await trafficOf('lru', other.capacity, cwd)];
  const cost =
    `lru-size misses ${own.share} of the bytes and recalls ${own.daily}, ` +
    `against ${usual.share} and ${usual.daily} for lru on ${formatSize(other.capacity)}.`;
  expect(await answerTo(`${line} --report p.html`, cwd)).toContain(cost);
  expect(readPage(join(cwd, 'p.html')).text).toContain(cost);
});

test.each([
  'replay t.csv --capacity 260KiB',
  'report t.csv -o p.html',
  'report t.csv -o p.html --capacity 150KiB,180KiB,230KiB,2MiB',
  'forecast t.csv --years 1 --miss-ratio 10% --no-range',
])('%s says so too', async (line) => {
  expect(await answerTo(`${line} --policy lru,lru-size`, site(LARGE))).toMatch(
    /lru-size misses [\d.]+% of the bytes and recalls [\d.]+ .iB a day, against [\d.]+% and [\d.]+ .iB a day for lru/,
  );
});

test('a sweep says so too, and its page of the disk that it names', async () => {
  const cwd = site(LARGE);
  const cost = /lru-size misses [\d.]+% of the bytes and recalls [\d.]+ .iB, against [\d.]+% and [\d.]+ .iB for lru/;
  expect(await answerTo('sweep sweep.yaml --report p.html', cwd)).toMatch(cost);
  expect(readPage(join(cwd, 'p.html')).text.split('Use lru-size')[1]).toMatch(cost);
});

test('a policy that is asked about alone still owns up to the bytes that it misses', async () => {
  expect(await answerTo('plan t.csv --miss-ratio 10% --policy lru-size', site(LARGE))).toMatch(
    /lru-size misses [\d.]+% of the bytes and recalls [\d.]+ .iB a day\.$/,
  );
});

test('where all files have one size, few misses cost no traffic, and nothing is said', async () => {
  expect(await answerTo('plan t.csv --miss-ratio 10% --policy lru,lru-size', site(1024))).not.toContain('bytes');
});
