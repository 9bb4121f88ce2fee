import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { isWithin } from '../../src/support/range.js';
import { mean } from '../../src/support/statistics.js';
import { Op } from '../../src/trace/batch.js';
import { withSample } from '../../src/trace/sampling/sample.js';
import { command, commandJson } from '../helpers/command.js';
import { realTrace } from '../helpers/real-traces.js';
import { historiesOf, traceOf, uniform } from '../trace/sampling/rows.js';

const folder = mkdtempSync(join(tmpdir(), 'filetide-sampling-'));
afterAll(() => rmSync(folder, { recursive: true }));
const dandi = () => realTrace('dandi-2025.csv.gz');
const nasa = () => realTrace('nasa-1995-reads.csv');

/** Longer than the opening that a sample learns from. */
const LONG = 700_000;

test('a steady trace is read once, and one with a file that turns busy late is read again for it', async () => {
  const steady = traceOf(LONG, (row) => [Op.read, row % 50_000, 1]);
  await withSample(steady, { sample: 0.01 }, async () => {});
  expect(steady.reads.count).toBe(1);
  const late = traceOf(LONG, (row) => [Op.read, row > LONG - 20_000 ? 1e6 : row % 50_000, 1]);
  const files = await withSample(late, { sample: 0.01 }, historiesOf);
  expect(late.reads.count).toBe(2);
  expect(files.get('1000000').rows).toHaveLength(19_999);
});

test.each([true, false])(
  'files that are created empty and then grow miss nothing (read twice: %s)',
  async (repeatable) => {
    const grows = (row) => [row % 2 ? Op.write : Op.create, row >> 1, row % 2 ? Math.round(10 / uniform(row)) : 0];
    const cautions = [];
    const onCaution = (caution) => cautions.push(caution);
    const [{ misses, references }] = await replay(traceOf(LONG, grows, repeatable), {
      capacity: 1e12,
      onCaution,
      sample: 0.01,
      range: false,
    });
    expect([misses, references]).toEqual([0, LONG / 2]);
    expect(cautions.some(({ message }) => message.includes('pipe'))).toBe(!repeatable);
  },
);

test('over many seeds the miss ratio is that of the closed form, and the ranges hold it', async () => {
  // With equal files read at random, a disk for 30% of them hits 30% of the time.
  const whole = traceOf(60_000, (row) => [Op.read, Math.floor(uniform(row) * 10_000), 10]);
  const results = [];
  for (let seed = 1; seed <= 10; seed++)
    results.push(...(await replay(whole, { capacity: 30_000, warmup: 10_000, sample: '5%', seed })));
  expect(mean(results.map(({ missRatio }) => missRatio))).toBeNear(0.7, 0.0099);
  expect(results.filter(({ range }) => isWithin(0.7, range.missRatio)).length).toBeGreaterThanOrEqual(8);
  expect(mean(results.map(({ range }) => range.missRatio[1] - range.missRatio[0]))).toBeLessThan(0.1);
});

test('a disk and a bill are near the exact ones, and their ranges mostly hold them', async () => {
  const held = [];
  for (const [question, field] of [
    [['plan', dandi(), '--policy', 'lru', '--miss-ratio', '60%'], 'capacity'],
    [['replay', dandi(), '--hierarchy', 's3-lifecycle'], 'costPerMonth'],
  ]) {
    const [exact] = (await commandJson(question)).results;
    expect(exact.exact).toBeUndefined();
    for (const seed of ['1', '2', '3', '4', '5']) {
      const [estimate] = (await commandJson([...question, '--sample', '5%', '--seed', seed])).results;
      expect(estimate.exact).toBe(false);
      expect(Math.abs(estimate[field] / exact[field] - 1)).toBeLessThan(0.1);
      held.push(isWithin(exact[field], estimate.range[field]));
    }
  }
  expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(8);
});

test('a disk that few sampled files fit on gets a caution, and a large one does not', async () => {
  const codesAt = async (capacity) =>
    (await commandJson(['replay', dandi(), '--sample', '1%', '--capacity', capacity])).cautions.map(({ code }) => code);
  expect(await codesAt('10GiB')).toContain('small-sample');
  expect(await codesAt('30TiB')).not.toContain('small-sample');
});

test('the thread count changes no estimate, and 100% is exact', async () => {
  const question = [
    'replay',
    '--profile',
    'slac-1977',
    '--users',
    '3000',
    '--days',
    '60',
    '--capacity',
    '1GiB',
    '--no-range',
  ];
  const on = (threads, sample) =>
    commandJson([...question, '--sample', sample], { env: { FILETIDE_THREADS: threads } });
  expect(await on('3', '30%')).toEqual(await on('1', '30%'));
  expect((await on('1', '100%')).results[0].exact).toBe(true);
});

test("a page gives the whole's totals", async () => {
  const page = join(folder, 'report.html');
  const summary = await commandJson(['report', dandi(), '--sample', '5%', '--policy', 'lru', '-o', page]);
  expect(summary.exact).toBe(false);
  const [, files] = /123,343 references to ([\d,]+) files/.exec(readFileSync(page, 'utf8'));
  expect(Number(files.replaceAll(',', '')) / 82_036).toBeNear(1, 0.05);
});

test('a sweep keeps sampled and exact cells apart, and repeats its cautions', async () => {
  const file = join(folder, 'sweep.json');
  writeFileSync(file, JSON.stringify({ traces: [nasa()], policies: ['lru'], capacities: ['1MB'], sample: '1%' }));
  const sampled = await commandJson(['sweep', file]);
  const exact = await commandJson(['sweep', file, '--sample', '100%']);
  expect(sampled.results[0]).toMatchObject({
    exact: false,
    range: { missRatio: [expect.any(Number), expect.any(Number)] },
  });
  expect(exact.results[0].exact).toBeUndefined();
  expect(sampled.cautions.map(({ code }) => code)).toContain('small-sample');
  expect(await commandJson(['sweep', file])).toEqual(sampled);
});

test('verify samples only the figures that need a replay', async () => {
  const question = ['verify', 'slac-1977', '--seeds', '1', '--json'];
  const [exact, sampled] = [await command(question), await command([...question, '--sample', '20%'])].map(
    ({ stdout }) => JSON.parse(stdout).results,
  );
  const estimates = sampled.filter((result) => result.exact === false);
  const exactOf = ({ key }) => exact.find((result) => result.key === key);
  for (const result of sampled) if (!estimates.includes(result)) expect(result).toEqual(exactOf(result));
  const held = estimates.filter((result) => isWithin(exactOf(result).measured, result.range.measured));
  expect(held.length).toBeGreaterThan(0.7 * estimates.length);
});

test('a backtest says that its truth is an estimate', async () => {
  const { exact, truth, truthRanges } = await commandJson(['backtest', nasa(), '--sample', '10%']);
  expect(exact).toBe(false);
  expect(truthRanges).toHaveLength(truth.length);
});

test.each([
  [['replay', '--sample', '0'], /--sample: found "0", must be a share/],
  [['replay', '--sample', '5'], /from 0.0001% to 100%/],
  [['replay', '--sample', '1%', '--prefetch', 'last'], /--prefetch does not combine with --sample/],
  [['replay', '--sample', '1%', '--engine', 'cat', '--capacity', '1MB'], /--sample does not combine with --engine/],
  [['fit', '--sample', '1%'], /a profile is fitted to every file/],
])('%j is refused', async ([name, ...flags], message) => {
  const { status, stderr } = await command([name, nasa(), ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
