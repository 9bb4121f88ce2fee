import { mkdtempSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError, InputError, messageOf } from '../../support/errors.js';
import { modulePath } from '../../support/package-files.js';
import { reportStep, tell, withoutAbort } from '../../support/running-call.js';
import { cancel, isActive, type JobId, logOptions, shellWord, submit, waitFor } from '../../support/slurm.js';
import { Op } from '../../trace/batch.js';
import { type DriveResult, operationsIn } from '../drive-result.js';
import { NO_STYLE, STATE_COLUMNS, UNSURE } from '../ledger.js';
import type { Stage } from '../player.js';
import type { Performance, Timing } from '../players.js';
import { Field, needsLaying, type Script, STEP_FIELDS } from '../steps.js';
import { MARKER } from '../target.js';
import { JobFolder, type TaskReport } from './job-folder.js';

const POLL_MS = 500;
/** Slurm's own wait between asking a task to end and killing it is 30 s unless a site changes it. */
const POLLS_AFTER_CANCEL = 120;
const LOG_LINES = 10;

export interface SlurmOptions {
  nodes: number;
  sbatch: readonly string[];
}

/** As `perform`, from several nodes. Each file belongs to one of them, which keeps its steps in order. */
export async function performOnSlurm(
  stage: Stage,
  script: Script,
  timing: Timing,
  { nodes, sbatch }: SlurmOptions,
): Promise<Performance & Pick<DriveResult, 'nodes'>> {
  const folder = newJobFolder();
  try {
    const { counts, mayChange } = await shareOut(stage, script, nodes, folder);
    folder.write('plan', 0, { stage, timing, counts, firstTime: script.firstTime, from: script.from });
    const job = await submit(...submission(folder, nodes, sbatch));
    tell(`Submitted job ${job.id}, with ${nodes} tasks.`);
    // A task that is lost says nothing of its files.
    for (const [file, changes] of mayChange.entries()) if (changes) stage.states.size[file] = UNSURE;
    try {
      const report = () => reportStep('Waiting for the nodes', folder.tasksWith('report').length, nodes);
      await waitFor([job], report, `Job ${job.id} is given up.`);
    } catch (error) {
      await withoutAbort(() => callOff(job));
      collect(stage, folder, nodes);
      throw error;
    }
    return merged(collect(stage, folder, nodes), nodes, job, folder);
  } finally {
    rmSync(folder.path, { recursive: true, force: true });
  }
}

/** In the current folder, which Slurm takes to be shared. The target may be a bucket, or too busy. */
function newJobFolder(): JobFolder {
  try {
    return new JobFolder(mkdtempSync(resolve(`${MARKER}-job-`)));
  } catch (cause) {
    throw fileError('write', `the job's files in ${process.cwd()}`, cause);
  }
}

async function shareOut({ states, check }: Stage, script: Script, nodes: number, folder: JobFolder) {
  const counts = Array.from({ length: nodes }, () => ({ populate: 0, play: 0 }));
  const mayChange = new Uint8Array(states.size.length);
  for (const phase of ['populate', 'play'] as const) {
    for await (const steps of script.steps(phase)) {
      const shares = counts.map((): number[] => []);
      for (let at = 0; at < steps.length; at += STEP_FIELDS) {
        const file = steps[at + Field.file];
        const op = steps[at + Field.op];
        const lacksContents = check && states.style[file] === NO_STYLE;
        if (op !== Op.read || needsLaying(op, steps[at + Field.size], states.size[file], lacksContents))
          mayChange[file] = 1;
        for (let field = 0; field < STEP_FIELDS; field++) shares[file % nodes].push(steps[at + field]);
      }
      for (const [task, share] of shares.entries()) {
        counts[task][phase] += share.length / STEP_FIELDS;
        if (share.length > 0) folder.addSteps(task, phase, Float64Array.from(share));
      }
    }
  }
  return { counts, mayChange };
}

/** A job that was run again would start from states that no longer hold. The user's options come last, so that they win. */
function submission(folder: JobFolder, nodes: number, sbatch: readonly string[]): Parameters<typeof submit> {
  const command = [process.execPath, modulePath('drive/slurm/task.js'), folder.path].map(shellWord).join(' ');
  const size = [`--ntasks=${nodes}`, `--nodes=1-${nodes}`, '--spread-job', '--overcommit', '--no-requeue'];
  return [
    ['--job-name=filetide', ...logOptions(folder.path, '%j.log'), ...size, ...sbatch],
    `#!/bin/sh\nexec srun --ntasks=${nodes} --cpus-per-task="\${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit ${command}\n`,
  ];
}

/** The target must not be handed on while a task is still at work on it. */
async function callOff(job: JobId): Promise<void> {
  try {
    await cancel(job);
    for (let poll = 0; poll < POLLS_AFTER_CANCEL && (await isActive(job)); poll++) await sleep(POLL_MS);
  } catch (error) {
    tell(`Job ${job.id} may still be running: ${messageOf(error)}`);
  }
}

/** Takes the states of each task's own files. */
function collect({ states }: Stage, folder: JobFolder, nodes: number): Omit<TaskReport, 'states'>[] {
  return folder
    .tasksWith('report')
    .sort((one, other) => one - other)
    .map((task) => {
      const { states: own, ...report } = folder.read('report', task);
      for (const column of STATE_COLUMNS)
        for (let file = task; file < own[column].length; file += nodes) states[column][file] = own[column][file];
      return report;
    });
}

function merged(reports: Omit<TaskReport, 'states'>[], nodes: number, job: JobId, folder: JobFolder) {
  const failed = reports.find(({ error }) => error !== undefined);
  if (failed) throw new InputError(`On ${failed.host}: ${failed.error}`);
  const parts = reports.flatMap(({ host, performance }) => (performance ? { host, ...performance } : []));
  if (parts.length < nodes) {
    throw new InputError([
      `Job ${job.id} ended without a result from ${nodes - parts.length} of its ${nodes} tasks, as when it is cancelled, runs out of time or memory, or a node cannot see the current folder.`,
      ...folder.logs().slice(-LOG_LINES),
    ]);
  }
  return {
    tallies: parts.flatMap(({ tallies }) => tallies),
    populateSeconds: Math.max(...parts.map(({ populateSeconds }) => populateSeconds)),
    seconds: Math.max(...parts.map(({ seconds }) => seconds)),
    nodes: parts.map(({ host, tallies, seconds }) => ({ host, operations: operationsIn(tallies), seconds })),
  };
}
