import { cpSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { generate, loadProfile, replay } from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';
import { folderWith, savedCells, TRACE } from './folders.js';

// Starting threads would take longer than these cells.
beforeEach(() => void vi.stubEnv('FILETIDE_THREADS', '1'));

test('rows hold the means and Student intervals of single replays', async () => {
  const set = { 'classes.ordinary.rate.mean': [0.1, 0.3] };
  const grid = {
    profiles: ['textbook'],
    users: [20, 40],
    days: [10],
    set,
    seeds: [7, 8, 9],
    policies: ['lru', 'threshold:days=2'],
    capacities: ['30%', '100tracks'],
  };
  const { results } = await commandJson(['sweep', 'grid.json'], { cwd: folderWith(grid) });
  expect(results).toHaveLength(2 * 2 * 3);
  const changes = { users: 40, days: 10, set: { 'classes.ordinary.rate.mean': 0.3 } };
  const profile = await loadProfile('textbook', changes);
  const runs = await Promise.all(
    [7, 8, 9].map((seed) => replay(generate(profile, { seed }), { policies: ['lru'], capacities: ['30%'] })),
  );
  const ratios = runs.map(([{ missRatio }]) => missRatio);
  const mean = (ratios[0] + ratios[1] + ratios[2]) / 3;
  const standardError = Math.sqrt(ratios.reduce((total, ratio) => total + (ratio - mean) ** 2, 0) / 6);
  expect(results[9]).toMatchObject({ ...changes, policy: 'lru', capacityGiven: '30%', seeds: 3 });
  expect(results[9].missRatio).toBeNear(mean, 5e-13);
  expect(results[9].missRatioHigh).toBeNear(mean + 4.302653 * standardError, 5e-7);
});

test('a changed input, or a damaged cell, invalidates only its own cells', async () => {
  const cwd = folderWith(
    { traces: ['a.csv', 'b.csv'], policies: ['lru'], capacities: [2] },
    { 'a.csv': TRACE, 'b.csv': `${TRACE}6,c,1\n` },
  );
  const run = async () => {
    const { stdout, stderr } = await command(['sweep', 'grid.json', '--json'], { cwd });
    return { misses: JSON.parse(stdout).results.map(({ misses }) => misses), saved: stderr.slice(0, 6) };
  };
  expect(await run()).toEqual({ misses: [3, 3], saved: '' });
  writeFileSync(join(cwd, 'grid.json.state/cells', savedCells(cwd)[0]), '');
  expect(await run()).toEqual({ misses: [3, 3], saved: '1 of 2' });
  utimesSync(join(cwd, 'a.csv'), 1, 1);
  writeFileSync(join(cwd, 'b.csv'), `${TRACE}6,d,1\n`);
  expect(await run()).toEqual({ misses: [3, 4], saved: '1 of 2' });
});

test('a wrong sweep file gets every fault before any cell runs', async () => {
  const cwd = folderWith({ traces: ['a.csv'], users: [3], polices: ['lru'], capacities: ['big'] });
  const { status, stderr } = await command(['sweep', 'grid.json'], { cwd });
  expect(status).toBe(2);
  for (const fault of ['Did you mean "policies"?', 'users: changes a profile', 'capacities.0: "big" is not a size'])
    expect(stderr).toContain(fault);
  expect(readdirSync(cwd)).toEqual(['grid.json']);
});

test('a sweep and its state in format 1 open whole, and the cells are computed again', async () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/sweep-1'), cwd, { recursive: true });
  const earlier = readdirSync(join(cwd, 'state/cells'));
  const run = () => command(['sweep', 'grid.yaml', '--state', 'state', '-o', 'again.json'], { cwd });
  expect((await run()).stderr).toBe('6 of 6 cells were saved by another build of filetide, and are computed again.\n');
  expect((await run()).stderr).toBe('6 of 6 cells are saved in state.\n');
  expect(readdirSync(join(cwd, 'state/cells'))).toEqual(expect.arrayContaining(earlier));
  const table = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  // The generator has been corrected since, so the figures are those of a fresh run, and only the rows are the same.
  await command(['sweep', 'grid.yaml', '-o', 'fresh.json'], { cwd });
  expect(table('again.json')).toEqual(table('fresh.json'));
  const rows = ({ results }) => results.map((row) => [row.workload, row.set, row.policy, row.capacityGiven, row.seeds]);
  expect(rows(table('again.json'))).toEqual(rows(table('table.json')));
});

test('a policy that was edited after this program loaded it is refused', async () => {
  const policy = (days) => `export default { holdTime: () => () => ${days} };`;
  const cwd = folderWith({ traces: ['a.csv'], policies: ['./mine.mjs'] }, { 'a.csv': TRACE, 'mine.mjs': policy(1) });
  await command(['sweep', 'grid.json'], { cwd });
  writeFileSync(join(cwd, 'mine.mjs'), policy(2));
  const { status, stderr } = await command(['sweep', 'grid.json'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/mine.mjs has changed since this program loaded it/)]);
});
