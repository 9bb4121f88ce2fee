import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replay, traceFromEvents } from '../../src/index.js';
import { parseSize } from '../../src/support/units.js';
import { command } from '../helpers/command.js';
import { folderWith, TRACE } from '../sweep/folders.js';

const GRID = { traces: ['t.csv'], policies: ['lru'] };
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function expectRefusal(line, message, grid = {}) {
  const cwd = folderWith({ ...GRID, ...grid }, { 't.csv': TRACE });
  const { status, stdout, stderr } = await command(line.split(' '), { cwd });
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd).sort()).toEqual(['grid.json', 't.csv']);
}

test.each([
  'replay s3://b/t.csv',
  'replay t.csv --policy gs://b/mine.js',
  'replay t.csv --policy hopt --train-on s3://b/t.csv',
  'replay t.csv --hierarchy s3://b/tiers.yaml',
  'generate gs://b/profile.json',
  'convert t.csv -o file:///t.csv',
  'convert t.csv --format fio --fio-dir gs://b/x',
  'fit t.csv -o gs://b/profile.json',
  'verify textbook --report gs://b/r.html',
  'drive t.csv --dir gs://b/x',
  'snapshot hdfs:/data',
  'snapshot . -o gs://b/t.csv',
  'sweep gs://b/grid.json',
  'sweep grid.json --state gs://b/state',
  'sweep grid.json -o gs://b/table.csv',
])('%s says that only local paths work', (line) => expectRefusal(line, 'is a URL, and only local paths work'));

test.each(['traces', 'profiles', 'policies'])("so does a URL among a sweep's %s", (field) =>
  expectRefusal('sweep grid.json', 'gs://b/x.js is a URL', { [field]: ['gs://me:secret@b/x.js'] }),
);

test.each([
  ['replay t.csv --capacity 0.5', 'Write 50%'],
  ['replay t.csv --capacity 1.5', 'as in 1.5GiB'],
  ['replay t.csv --capacity 0.0001KB', 'fraction of a byte'],
  ['replay t.csv --hierarchy disk-tape --hierarchy-set tiers.disk.capacity=0.25', 'Write 25%'],
  ['plan t.csv --traffic 0.5', 'fraction of a byte. Write a unit'],
  ['sweep grid.json', 'Write 7%'],
])('%s is a fraction of a byte', (line, message) => expectRefusal(line, message, { capacities: [0.07] }));

test.each([
  'replay t.csv --capacity 1e300%',
  'replay t.csv --capacity 1e22%',
  'replay t.csv --hierarchy disk-tape --hierarchy-set tiers.disk.capacity=1e300%',
  'sweep grid.json',
])('%s is beyond the largest capacity', (line) => expectRefusal(line, 'over 100EB', { capacities: ['1e300%'] }));

test('a fraction of a larger unit, or a computed capacity, is rounded', async () => {
  expect(['1.5KiB', '0.1GiB', '0'].map(parseSize)).toEqual([1536, 107_374_182, 0]);
  const at = (capacities) => replay(traceFromEvents([{ time: 0, file: 'a', size: 1 }]), { capacities });
  expect((await at([12.6, '1234567.8'])).map(({ capacity }) => capacity)).toEqual([13, 1_234_568]);
  await expect(at([0.5])).rejects.toThrow('Write 50%');
});

test.each([
  ['1,000,000,000 cells', { users: upTo(1000), days: upTo(1000), seeds: 1000 }],
  ['1,000,000,000 cells', { seeds: 1e9 }],
  ['1,073,741,824 cells', { set: Object.fromEntries(upTo(30).map((field) => [field, [0, 1]])) }],
  ['90,000 variants', { users: upTo(300), days: upTo(300) }],
  ['100,000,000 replays', { seeds: 100_000, capacities: upTo(1000) }],
])('a sweep of %s is refused before it is laid out', (message, grid) =>
  expectRefusal('sweep grid.json', message, { profiles: ['textbook'], traces: undefined, ...grid }),
);

test('endless seeds or targets are refused', async () => {
  await expectRefusal('verify textbook --seeds 1000000000', 'the limit is 100,000');
  const list = upTo(100).map((percent) => `${percent}%`);
  await expectRefusal(
    `plan t.csv --miss-ratio ${list} --byte-miss-ratio ${list} --traffic ${upTo(100)}`,
    '1,000,000 targets',
  );
});
