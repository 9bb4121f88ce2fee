import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeJob } from '../../src/sweep/slurm-job.js';
import { SweepState } from '../../src/sweep/state.js';
import { filetide, ROOT, scratchFolder } from '../helpers/cli.js';
import { folderWith, TRACE } from '../sweep/folders.js';

const AGAIN = '1 of 1 cells were saved by another build of filetide, and are computed again.\n';
const SAVED = '1 of 1 cells are saved in grid.json.state.\n';

/** Another installation of this build, with a copy of its own of one dependency. */
function installation() {
  const root = scratchFolder();
  for (const name of ['bin', 'lib', 'vendor', 'wasm', 'profiles', 'package.json', 'oclif.manifest.json'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    const paths = [ROOT, root].map((folder) => join(folder, 'node_modules', name));
    if (name === 'seedrandom') cpSync(...paths, { recursive: true });
    else symlinkSync(...paths);
  }
  return root;
}

function setVersion(folder, version) {
  const manifest = join(folder, 'package.json');
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), version }));
}

test('cells serve the same build anywhere, and no build with other code, formats or dependencies', () => {
  const cwd = folderWith({ traces: ['a.csv'], policies: ['lru'], capacities: [2] }, { 'a.csv': TRACE });
  const root = installation();
  const run = () =>
    spawnSync(process.execPath, [join(root, 'bin/run.js'), 'sweep', 'grid.json'], { cwd, encoding: 'utf8' });
  filetide(['sweep', 'grid.json'], { cwd });
  expect(run().stderr).toBe(SAVED);
  appendFileSync(join(root, 'lib/sweep/cell.js'), '\n');
  expect(run().stderr).toBe(AGAIN);
  appendFileSync(join(root, 'profiles/formats/squid.json'), '\n');
  expect(run().stderr).toBe(AGAIN);
  appendFileSync(join(root, 'vendor/bzip2/bzip2.cjs'), '\n');
  expect(run().stderr).toBe(AGAIN);
  setVersion(join(root, 'node_modules/seedrandom'), '3.99.0');
  expect(run().stderr).toBe(AGAIN);
  expect(filetide(['sweep', 'grid.json'], { cwd }).stderr).toBe(SAVED);
});

test("a new version of a package that a user's policy imports has its cells computed again", () => {
  const files = { 'a.csv': TRACE, 'mine.mjs': "export { default } from '@site/rules';" };
  const cwd = folderWith({ traces: ['a.csv'], policies: ['./mine.mjs'], capacities: [2] }, files);
  const rules = join(cwd, 'node_modules/@site/rules');
  mkdirSync(rules, { recursive: true });
  writeFileSync(join(rules, 'package.json'), '{ "name": "@site/rules", "type": "module", "exports": "./rules.js" }');
  cpSync(join(ROOT, 'examples/lru-2.js'), join(rules, 'rules.js'));
  const run = () => filetide(['sweep', 'grid.json'], { cwd }).stderr;
  expect([run(), run()]).toEqual(['', SAVED]);
  setVersion(rules, '2.0.0');
  expect(run()).toBe('');
});

test('a Slurm task refuses a job that another build submitted', async () => {
  const state = new SweepState(scratchFolder());
  const { cells } = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/sweep-job-1.json'), 'utf8'));
  const task = async (build) => {
    await writeJob(state, 'job', { cells, tasks: 1, build });
    const args = [join(ROOT, 'lib/sweep/slurm-task.js'), state.folder, 'job'];
    return [spawnSync(process.execPath, args, { encoding: 'utf8' }).stderr, state.names('cells')];
  };
  expect(await task('other')).toEqual([expect.stringContaining('another build of filetide'), []]);
  expect(await task(state.build)).toEqual(['', [cells[0].key]]);
});
