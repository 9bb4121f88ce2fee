import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { generate, loadProfile, replay } from '../../src/index.js';
import { BIN, filetide, filetideJson, ROOT, scratchFolder } from '../helpers/cli.js';

const TRACE = 'time,file,size\n1,a,1\n2,b,1\n3,a,1\n4,c,1\n5,a,1\n';

function folderWith(grid, files = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ 'grid.json': JSON.stringify(grid), ...files }))
    writeFileSync(join(cwd, name), text);
  return cwd;
}
const savedCells = (cwd) => {
  const folder = join(cwd, 'grid.json.state/cells');
  return existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
};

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
  const { results } = filetideJson(['sweep', 'grid.json'], { cwd: folderWith(grid) });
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
  expect(results[9].missRatio).toBeCloseTo(mean, 12);
  expect(results[9].missRatioHigh).toBeCloseTo(mean + 4.302653 * standardError, 6);
});

test('a killed sweep resumes, and gives the table of an unbroken one on one thread', async () => {
  const grid = {
    profiles: ['slac-1977'],
    days: [60],
    seeds: 12,
    policies: ['lru', 'fifo'],
    capacities: ['10000tracks'],
  };
  const cwd = folderWith(grid);
  const child = spawn(process.execPath, [BIN, 'sweep', 'grid.json'], { cwd });
  const exit = once(child, 'exit');
  await vi.waitUntil(() => savedCells(cwd).length > 0, { timeout: 60_000, interval: 2 });
  child.kill('SIGKILL');
  await exit;
  const saved = savedCells(cwd).length;
  const resumed = filetide(['sweep', 'grid.json', '--csv'], { cwd });
  expect(resumed.stderr).toContain(`${saved} of 24 cells are saved`);
  expect(resumed.stdout).toBe(
    filetide(['sweep', 'grid.json', '--csv'], { cwd: folderWith(grid), env: { FILETIDE_THREADS: '1' } }).stdout,
  );
});

test('a changed input, or a damaged cell, invalidates only its own cells', () => {
  const cwd = folderWith(
    { traces: ['a.csv', 'b.csv'], policies: ['lru'], capacities: [2] },
    { 'a.csv': TRACE, 'b.csv': `${TRACE}6,c,1\n` },
  );
  const run = () => {
    const { stdout, stderr } = filetide(['sweep', 'grid.json', '--json'], { cwd });
    return { misses: JSON.parse(stdout).results.map(({ misses }) => misses), saved: stderr.slice(0, 6) };
  };
  expect(run()).toEqual({ misses: [3, 3], saved: '' });
  writeFileSync(join(cwd, 'grid.json.state/cells', savedCells(cwd)[0]), '');
  expect(run()).toEqual({ misses: [3, 3], saved: '1 of 2' });
  utimesSync(join(cwd, 'a.csv'), 1, 1);
  writeFileSync(join(cwd, 'b.csv'), `${TRACE}6,d,1\n`);
  expect(run()).toEqual({ misses: [3, 4], saved: '1 of 2' });
});

test.each(['throw new Error("out of ideas")', 'process.exit(3)'])(
  'a policy that does %s is named, and the others finish',
  (fault) => {
    const policy = `export default { name: 'broken', description: '', byEvent: () => ({ insert() {}, hit() {}, remove() {}, evict() { ${fault}; } }) };`;
    const cwd = folderWith(
      { traces: ['a.csv'], policies: ['./broken.mjs', 'lru', 'fifo'], capacities: [2] },
      { 'a.csv': TRACE, 'broken.mjs': policy },
    );
    const { status, stdout, stderr } = filetide(['sweep', 'grid.json', '--json'], {
      cwd,
      env: { FILETIDE_THREADS: '2' },
    });
    expect(status).toBe(2);
    expect(stderr).toContain('Failed: ./broken.mjs on a.csv');
    expect(JSON.parse(stdout).results.map(({ policy, misses }) => [policy, misses])).toEqual([
      ['lru', 3],
      ['fifo', 4],
    ]);
  },
);

test('a wrong sweep file gets every fault before any cell runs', () => {
  const cwd = folderWith({ traces: ['a.csv'], users: [3], polices: ['lru'], capacities: ['big'] });
  const { status, stderr } = filetide(['sweep', 'grid.json'], { cwd });
  expect(status).toBe(2);
  for (const fault of ['Did you mean "policies"?', 'users: changes a profile', 'capacities.0: "big" is not a size'])
    expect(stderr).toContain(fault);
  expect(readdirSync(cwd)).toEqual(['grid.json']);
});

test('a sweep and its state in format 1 open whole', () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/sweep-1'), cwd, { recursive: true });
  const { stderr } = filetide(['sweep', 'grid.yaml', '--state', 'state', '-o', 'again.json'], { cwd });
  expect(stderr).toContain('6 of 6 cells are saved');
  const table = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  expect(table('again.json')).toMatchObject(table('table.json'));
});
