import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate, loadProfile, plan, readTrace, replay } from '../../src/index.js';
import { draftOf, reads } from '../fit/workloads.js';
import { scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';

async function cautionsOf(call, trace, options) {
  const cautions = [];
  await call(trace, { ...options, range: false, onCaution: (caution) => cautions.push(caution) });
  return cautions;
}
const codes = (cautions) => cautions.map(({ code }) => code);

/** Reads ten minutes apart, among rows at the given other times. */
function log(before = [], after = [], count = 300) {
  const times = [...before, ...Array.from({ length: count }, (_, index) => 1_704_067_200 + 600 * index), ...after];
  const path = join(scratchFolder(), 'log.csv');
  writeFileSync(
    path,
    `time,op,file,size\n${times.map((time, index) => `${time},read,f${index % 40},1000\n`).join('')}`,
  );
  return path;
}

test.each([
  [[0], [], /One row \(.*log.csv, line 2\) extends the trace from 2.08 d to/],
  [[0, 0, 5], [], /3 rows \(see .*line [23]\)/],
  [[], [1_904_067_200], /One row \(.*line 302\)/],
  [[0], [1_904_067_200], /2 rows \(.*line 2 and .*line 303\)/],
])('rows at %j and %j are time outliers', async (before, after, message) => {
  const cautions = await cautionsOf(plan, await readTrace(log(before, after)), { policy: 'lru', traffic: '100KB' });
  expect(cautions).toEqual([{ code: 'time-outlier', message: expect.stringMatching(message) }]);
});

test('an outlier is found however many batches lie before it', async () => {
  expect(codes(await cautionsOf(replay, await readTrace(log([], [4e9], 40_000)), { capacity: 1 }))).toEqual([
    'time-outlier',
  ]);
});

test('a sound run, a quiet weekend and two busy spells far apart get no caution', async () => {
  const later = Array.from({ length: 100 }, (_, index) => 1_804_067_200 + index);
  for (const path of [log(), log([], [1_704_067_200 + 4 * 86_400]), log([], later), log([], [], 2)])
    expect(await cautionsOf(replay, await readTrace(path), { capacity: '10%' })).toEqual([]);
  const shipped = generate(await loadProfile('textbook', { users: 20, days: 30 }));
  expect(await cautionsOf(plan, shipped, { policy: 'lru', missRatio: '50%', warmup: '7d' })).toEqual([]);
});

test.each([
  [replay, { warmup: '1d', capacity: 5000 }, /the warm-up is 1 d/],
  [replay, { warmup: '30d', capacity: 5000 }, /outlasts the trace/],
  [replay, { policy: 'threshold:days=30' }, /idle limit of threshold is 30 d/],
  [replay, { policy: 'lru:residency=2d', capacity: 5000 }, /minimum residency is 2 d/],
  [plan, { policy: 'lru,fifo', warmup: '1d', missRatio: 0.5 }, /the warm-up is 1 d/],
])('a time that is not small beside the trace is named once: %#', async (call, options, message) => {
  expect(await cautionsOf(call, await readTrace(log()), options)).toEqual([
    { code: 'short-trace', message: expect.stringMatching(message) },
  ]);
});

test('the idle limits that plan only tries get no caution', async () => {
  expect(await cautionsOf(plan, await readTrace(log()), { policy: 'threshold', missRatio: 0.2 })).toEqual([]);
});

test('a fitted profile says when it goes beyond its trace, and what it then assumes', async () => {
  const profile = await draftOf(reads(600, (index) => index % 100));
  const at = async (changes) => cautionsOf(replay, generate(await loadProfile(profile, changes)), { capacity: '10%' });
  expect(await at({})).toEqual([]);
  expect(await at({ days: '0.5x' })).toEqual([]);
  expect(await at({ days: '3x' })).toEqual([{ code: 'extrapolated', message: expect.stringMatching(/3 times the/) }]);
  expect((await at({ users: '3x' }))[0].message).toMatch(/had no users.*files of their own.*--sharing/);
  expect((await at({ users: '3x', sharing: '40%' }))[0].message).toMatch(/40% of the further users/);
});

test('cautions stand beside the results in JSON, under a table, and on standard error for CSV', async () => {
  const args = ['replay', log([0]), '--capacity', '5000'];
  expect(codes((await commandJson(args)).cautions)).toEqual(['time-outlier']);
  expect((await command(args)).stdout).toContain('Caution (time-outlier)');
  const { stdout, stderr } = await command([...args, '--csv']);
  expect([stdout.includes('Caution'), stderr.includes('Caution (time-outlier)')]).toEqual([false, true]);
  expect((await commandJson(['replay', log(), '--capacity', '5000'])).cautions).toEqual([]);
});

test('an answer shows the three gravest cautions, and --all, JSON, CSV and the page have the rest', async () => {
  const page = join(scratchFolder(), 'page.html');
  const args = ['plan', log([], [1_704_067_200 + 30 * 86_400]), '--hierarchy', 's3-lifecycle', '--warmup', '20d'];
  const named = (text) => [...text.matchAll(/Caution \(([\w-]+)\)/g)].map(([, code]) => code);
  const all = ['time-outlier', 'short-trace', 'short-trace', 'example-prices'];
  const { cautions } = await commandJson(args);
  expect(codes(cautions)).toEqual(all);
  // The warm-up's is raised first, but the rule's is graver.
  expect(cautions[1].message).toContain('the rule for');

  const { stdout } = await command([...args, '--report', page]);
  expect(named(stdout)).toEqual(all.slice(0, 3));
  expect(stdout).toContain('--all also shows 1 more caution (example-prices).');
  expect(named((await command([...args, '--all'])).stdout)).toEqual(all);
  expect(named((await command([...args, '--csv'])).stderr)).toEqual(all);
  const parts = readFileSync(page, 'utf8').split('<details><summary>1 more caution (example-prices)</summary>');
  expect(parts.map(named)).toEqual([all.slice(0, 3), all.slice(3)]);
});
