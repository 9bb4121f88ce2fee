import { randomUUID } from 'node:crypto';
import { modulePath } from '../support/package-files.js';
import { reportStep, tell } from '../support/running-call.js';
import {
  arraySizeLimit,
  checkSbatchOptions,
  isActive,
  logOptions,
  shellWord,
  submit,
  waitFor,
} from '../support/slurm.js';
import { CELLS_PHASE, type Cell } from './cell.js';
import { type Job, readJob, writeJob } from './slurm-job.js';
import type { SweepState } from './state.js';

export interface SlurmOptions {
  /** Passed on to sbatch as they are. */
  sbatch: readonly string[];
  /** The most array tasks, where that is below the cluster's limit. */
  maxTasks?: number;
  /** The most tasks that run at once. */
  maxRunning?: number;
  wait: boolean;
}

/** Submits the cells that no earlier job is still working on, as one job array, and waits for all of them. */
export async function runOnSlurm(missing: readonly Cell[], state: SweepState, options: SlurmOptions): Promise<void> {
  checkSbatchOptions(options.sbatch);
  if (missing.length === 0) return;
  const wanted = new Set(missing.map(({ key }) => key));
  const active = (await activeJobs(state)).filter(({ cells }) => cells.some(({ key }) => wanted.has(key)));
  const jobs = active.filter(({ build }) => build === state.build);
  for (const { submitted } of active.filter((job) => !jobs.includes(job)))
    tell(`Job ${submitted?.id} is from another build of filetide, so its results will not be used. You may cancel it.`);
  const queued = new Set(jobs.flatMap(({ cells }) => cells.map(({ key }) => key)));
  for (const { submitted } of jobs) tell(`Job ${submitted?.id} is still at work on this sweep.`);
  // A job may have ended, with its cells saved, since `missing` was drawn up.
  const unqueued = missing.filter(({ key }) => !queued.has(key) && !state.results(key));
  if (unqueued.length > 0) {
    const job = await submitCells(unqueued, state, options);
    tell(`Submitted ${unqueued.length} cells as job ${job.submitted?.id}, in ${job.tasks} tasks.`);
    jobs.push(job);
  }
  if (!options.wait) return;
  await waitFor(
    jobs.flatMap(({ submitted }) => submitted ?? []),
    () => reportStep(CELLS_PHASE, missing.filter(({ key }) => state.isSettled(key)).length, missing.length),
    'The jobs go on. Run the sweep again to collect them.',
  );
  const lost = `Its task ended without a result, as when it is cancelled, runs out of time or memory, or finds another build of filetide on its node. See ${state.subfolder('logs')}.`;
  // Listing a folder makes a network file system drop what it has cached of it.
  const settled = new Set([...state.names('cells'), ...state.names('failures')]);
  for (const { key } of missing) if (!settled.has(key)) await state.save(key, lost);
}

async function activeJobs(state: SweepState): Promise<Job[]> {
  const active: Job[] = [];
  for (const name of state.names('jobs')) {
    const job = readJob(state, name);
    if (!job?.submitted) continue;
    if (await isActive(job.submitted)) active.push(job);
    else state.remove('jobs', name);
  }
  return active;
}

async function submitCells(
  cells: Cell[],
  state: SweepState,
  { sbatch, maxTasks, maxRunning }: SlurmOptions,
): Promise<Job> {
  const limit = await arraySizeLimit(sbatch);
  const tasks = Math.min(cells.length, Math.max(limit, 1), maxTasks ?? cells.length);
  const job: Job = { cells, tasks, build: state.build };
  const name = randomUUID();
  // Made here, so that this node does not remember it as missing when a task has made it.
  state.subfolder('failures');
  await state.reset(cells);
  await writeJob(state, name, job);
  const command = [process.execPath, modulePath('sweep/slurm-task.js'), state.folder, name];
  const script = `#!/bin/sh\nFILETIDE_THREADS=\${SLURM_CPUS_PER_TASK:-1} exec ${command.map(shellWord).join(' ')}\n`;
  const array = limit > 0 ? [`--array=0-${job.tasks - 1}${maxRunning ? `%${maxRunning}` : ''}`] : [];
  const log = logOptions(state.subfolder('logs'), '%A_%a.log');
  try {
    // The user's options come last, so that they win.
    job.submitted = await submit(['--job-name=filetide', ...log, ...array, ...sbatch], script);
  } catch (error) {
    state.remove('jobs', name);
    throw error;
  }
  await writeJob(state, name, job);
  return job;
}
