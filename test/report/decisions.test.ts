import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plan, planHierarchy, replay, replayHierarchy, traceFromEvents, writeReport } from '../../src/index.js';
import { planAnswer } from '../../src/report/plan/answer.js';
import { formatWait } from '../../src/report/words.js';
import { DAY, MONDAY, samplers, times } from '../analyze/samples.js';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { pageOf, readPage } from './pages.js';

const GIB = 2 ** 30;
const rowsOf = ({ csv }, series) =>
  csv
    .split('\n')
    .filter((line) => line.startsWith(`${series},`))
    .map((line) =>
      line
        .slice(series.length + 1)
        .split(',')
        .map(Number),
    );

const listed = (file, gibibytes, user, idleDays, bornDays = 2000) => ({
  ...{ time: MONDAY, op: 'present', file, size: gibibytes * GIB, user },
  ...{ born: MONDAY - bornDays * DAY, seen: MONDAY - idleDays * DAY },
});
const LISTING = [
  listed('a', 100, 'ann', 1),
  listed('b', 10, 'ann', 45),
  listed('c', 200, 'bob', 100),
  listed('d', 90, 'ann', 400),
];

test('a listing opens with the longest wait that moves most of the cold data, and draws it by owner', async () => {
  const { result, chart, tiles } = await pageOf((path) => writeReport(traceFromEvents(LISTING), path));
  expect(result.answer).toMatch(/unused for 90 days .* frees 290 GiB of 400 GiB \(72\.5%\)/);
  expect(tiles).toMatchObject({ 'To move': '290 GiB', 'Left in place': '110 GiB' });
  expect(chart('Cold data by owner').csv.trim().split('\n').slice(1)).toEqual([
    `A year or more,${90 * GIB},ann`,
    `90 days to a year,${200 * GIB},bob`,
    `30 to 90 days,${10 * GIB},ann`,
    `Under 30 days,${100 * GIB},ann`,
  ]);
});

test('a page from a sample of a listing estimates the folders, in whole files', async () => {
  const files = times(4000, (at) => listed(`${at % 4 ? 'hot' : 'cold'}/${at}`, 1, 'ann', at % 4 ? at % 9 : 400));
  const { text } = await pageOf((path) => writeReport(traceFromEvents(files), path, { sample: 0.3 }));
  const [, count] = /Cold as a whole.*?cold\s+([\d,]+)\s/s.exec(text);
  // The count's deviation is about 5%.
  expect(Number(count.replace(',', ''))).toBeNear(1000, 150);
  expect(text).toContain(`by moving ${count} files`);
});

test('a listing is cautioned of if it has no access times or a backup set them, and otherwise not', async () => {
  const cautionsOn = async (rows) =>
    (await pageOf((path) => writeReport(traceFromEvents(rows), path))).text.match(/Caution.*/g);
  expect(await cautionsOn(LISTING)).toBeNull();
  expect(await cautionsOn(LISTING.map((row) => ({ ...row, born: row.seen })))).toEqual([
    expect.stringContaining('may be read every day'),
  ]);
  const backedUp = times(50, (file) => listed(file, 1, 'ann', 2.5));
  expect(await cautionsOn(backedUp)).toEqual([expect.stringContaining('read 100% of the files about 3 days before')]);
});

test('a page from a sample says so, and gives its figures their ranges', async () => {
  const trace = traceFromEvents(times(12_000, (time) => ({ time, file: (time * time) % 1201, size: 1000 })));
  const textOf = async (options) =>
    (await pageOf((path) => writeReport(trace, path, { policies: ['lru'], ...options }))).text;
  expect(await textOf({ sample: 0.3 })).toMatch(/Likely [\d.]+ KiB to .*estimated from a sample of its files/s);
  expect(await textOf({})).not.toMatch(/Likely|sample/);
});

test("a page gives the mean wait the range of the hierarchy's replay", async () => {
  const { uniform } = samplers('waits');
  const read = (row) => ({ time: row * 60, file: Math.floor(1200 * uniform() ** 3), size: GIB });
  const trace = traceFromEvents(times(6000, read));
  const options = { hierarchies: ['disk-tape'], sample: 0.3 };
  const { body } = await pageOf((path) => writeReport(trace, path, { ...options, policies: ['lru'] }));
  const [{ range }] = await replayHierarchy(trace, options);
  const [low, high] = range['accessTime.mean'].map(formatWait);
  expect(low).not.toBe(high);
  expect(/<dt>Mean wait<.*/.exec(body)[0]).toContain(`Likely ${low} to ${high}`);
});

test('a listing is priced where the rules would put its files', async () => {
  const tiers = [
    { name: 'hot', prices: { storagePerGiBMonth: 0.1 } },
    { name: 'cold', rule: { idle: '90d' }, prices: { storagePerGiBMonth: 0.01 } },
  ];
  const hierarchies = [{ name: 'mine', currency: 'EUR', tiers }];
  const { result, text } = await pageOf((path) => writeReport(traceFromEvents(LISTING), path, { hierarchies }));
  // 110 GiB at 0.10 and 290 GiB at 0.01.
  expect(result.answer).toBe('mine stores these files for 13.90 EUR a month, against 40.00 EUR if all were in hot.');
  expect(text).toMatch(/Unused for 90 d\s+cold/);
});

/** Bursts of eight reads, each from a volume of its own, of files too many for the disk. */
const bursts = () =>
  traceFromEvents([
    ...times(64, (file) => ({ time: MONDAY, op: 'present', file, size: GIB, volume: file })),
    ...times(320, (row) => ({
      time: MONDAY + 3600 * (1 + Math.floor(row / 8)),
      file: row % 64,
      size: GIB,
      volume: row % 64,
    })),
  ]);

test("a report's waits against drives are those of a replay with so many drives, on each disk", async () => {
  const hierarchies = ['disk-lto9'];
  const { chart, tiles } = await pageOf((path) => writeReport(bursts(), path, { policies: ['lru'], hierarchies }));
  const waitWith = async (drives, capacities) =>
    (await replayHierarchy(bursts(), { hierarchies, drives, capacities }))[0].accessTime.mean;
  const means = new Map(rowsOf(chart('Waits against drives'), 'Mean'));
  expect([means.get(2), means.get(8)]).toEqual([await waitWith(2), await waitWith(8)]);
  expect(new Map(rowsOf(chart('Disk against drives'), '16 GiB of disk')).get(3)).toBe(await waitWith(3, ['16GiB']));
  expect(tiles.Drives).toBe('4');
});

test("a plan's page opens with the terminal's answer, and shows the target between one drive fewer and the answer", async () => {
  const options = { hierarchies: ['disk-lto9'], find: 'drives', accessTime: '5m' };
  const { result, chart, tiles, text } = await pageOf((report) => planHierarchy(bursts(), { ...options, report }));
  const [{ drives }] = result;
  expect(text).toContain(planAnswer(result).headline[0]);
  expect(tiles.Drives).toBe(String(drives));
  const means = new Map(rowsOf(chart('Waits against drives'), 'Mean'));
  expect([means.get(drives - 1) > 300, means.get(drives) <= 300]).toEqual([true, true]);
});

test("a plan's page rings its disk on the policy's own curve, over the bound", async () => {
  const trace = traceFromEvents(times(1600, (time) => ({ time, file: time % 64, size: 1000 })));
  const { chart, tiles } = await pageOf((report) => plan(trace, { missRatio: '5%', policies: ['min', 'lru'], report }));
  const curves = chart('Miss ratio against capacity');
  expect([tiles.Disk, rowsOf(curves, '"lru, the answer"')]).toEqual(['62.5 KiB', [[64_000, 0.04]]]);
  const own = rowsOf(curves, 'lru');
  const replayed = await replay(trace, { policies: ['lru'], capacities: own.map(([capacity]) => capacity) });
  expect(own.map(([, missRatio]) => missRatio)).toEqual(replayed.map(({ missRatio }) => missRatio));
  expect(curves.csv).toContain('bound');
});

test('plan draws a piped trace, and never writes its page over its rules or an input', async () => {
  const cwd = scratchFolder();
  const input = `time,file,size\n${times(400, (row) => `${row * 60},f${row % 7},100\n`).join('')}`;
  await command(['plan', '-', '--miss-ratio', '5%', '--policy', 'lru', '--report', 'p.html'], { cwd, input });
  expect(readPage(join(cwd, 'p.html')).tiles.Disk).toBe('700 B');
  writeFileSync(join(cwd, 't.csv'), input);
  const refusal = async (...more) =>
    (await command(['plan', 't.csv', '--hierarchy', 's3-lifecycle', ...more], { cwd })).stderr;
  expect(await refusal('--rules-out', 'x', '--report', 'x')).toContain('--report and --rules-out both name x');
  expect(await refusal('--report', 't.csv')).toContain('is also an input');
});
