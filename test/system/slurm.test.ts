import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test, vi } from 'vitest';
import { BIN, filetide, scratchFolder } from '../helpers/cli.js';
import { startSlurm } from '../helpers/slurm.js';

const MAX_ARRAY_SIZE = 4;
const GRID = { profiles: ['slac-1977'], days: [10], seeds: 3, policies: ['lru', 'fifo'], capacities: ['20%', '50%'] };

const slurm = await startSlurm(MAX_ARRAY_SIZE);
afterAll(slurm.stop);

function sweepIn(grid) {
  // A name that the shell, and sbatch's file patterns, would each misread.
  const cwd = join(scratchFolder(), "it's 100%j $HOME");
  mkdirSync(cwd);
  const setGrid = (fields) => writeFileSync(join(cwd, 'grid.json'), JSON.stringify(fields));
  setGrid(grid);
  return {
    cwd,
    setGrid,
    run: (...flags) => filetide(['sweep', 'grid.json', '--csv', ...flags], { cwd, env: slurm.env }),
  };
}

test('a job array within the size limit gives the local table, and a second run submits only what is missing', () => {
  const { cwd, setGrid, run } = sweepIn(GRID);
  const first = run('--slurm', '--sbatch=--comment=first run', '--', '--time=7');
  const [, job] = /Submitted 6 cells as job (\d+), in 4 tasks/.exec(first.stderr);
  expect(first).toMatchObject({ status: 0, stdout: run('--state', 'local').stdout });
  expect(slurm.run('scontrol', 'show', 'job', job)).toMatch(/TimeLimit=00:07:00[\s\S]*Comment=first run/);
  expect(readdirSync(join(cwd, 'grid.json.state/logs'))).toHaveLength(MAX_ARRAY_SIZE);

  expect(run('--slurm').stderr).not.toContain('Submitted');
  setGrid({ ...GRID, seeds: 4 });
  const second = run('--slurm');
  expect(second.stderr).toContain('Submitted 2 cells');
  expect(second.stdout).toBe(run('--state', 'local').stdout);
});

test('cells that wait in the queue are not submitted twice', () => {
  const { run } = sweepIn(GRID);
  const [, job] = /as job (\d+)/.exec(run('--slurm', '--no-wait', '--', '--hold').stderr);
  expect(run('--slurm', '--no-wait').stderr).toBe(
    `Job ${job} is still at work on this sweep.\n6 cells are pending. Run this again to collect the table.\n`,
  );
  slurm.run('scontrol', 'release', job);
  expect(run('--slurm')).toMatchObject({ status: 0, stdout: run('--state', 'local').stdout });
});

test('a cancelled task is reported, and the next run makes up for it', async () => {
  const { cwd, run } = sweepIn(GRID);
  const child = spawn(process.execPath, [BIN, 'sweep', 'grid.json', '--slurm', '--', '--hold'], {
    cwd,
    env: slurm.env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]);
  const job = await vi.waitUntil(() => slurm.run('squeue', '--noheader', '--states=PENDING', '--format=%F').trim(), {
    timeout: 60_000,
  });
  slurm.run('scancel', `${job}_3`);
  slurm.run('scontrol', 'release', `${job}_[0-2]`);
  const [[status], stderr] = await ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(/Failed: fifo on slac-1977.*ended without a result/);
  expect(run('--slurm')).toMatchObject({ status: 0, stderr: expect.stringContaining('Submitted 1 cell') });
});

test("sbatch's refusal is passed on", () => {
  const { status, stderr } = sweepIn(GRID).run('--slurm', '--sbatch=--partition=absent');
  expect(status).toBe(2);
  expect(stderr).toMatch(/sbatch failed: .*invalid partition/);
});
