import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { csvTable } from '../report/csv.js';
import { sweepAnswer } from '../report/sweep/answer.js';
import { InputError } from '../support/errors.js';
import { localPath } from '../support/local-path.js';
import { writeOutput } from '../support/output-file.js';
import { claimOutput } from '../support/output-guard.js';
import type { SweepResult } from '../sweep/collect.js';
import { argument, type CallOptions, runCall } from './call.js';
import { type Checked, type Given, inGroup, option } from './options/table.js';
import { file, listOf, text, wholeNumber, yesOrNo } from './options/values.js';
import { sample } from './options/workload.js';
import { PAGE_OPTIONS } from './page.js';

const needs = 'slurm';

export const SWEEP_OPTIONS = {
  output: option(file, 'Also write the table to this file: CSV, or JSON if it ends in .json.', { char: 'o' }),
  state: option(
    text,
    "The folder in which finished cells are saved. The sweep file's name with .state added unless given.",
    { helpValue: '<folder>' },
  ),
  ...inGroup('slurm', {
    slurm: option(yesOrNo, 'Submit the missing cells as a job array.'),
    sbatch: option(listOf(text), 'One option for sbatch, as in --sbatch=--time=10.', { helpValue: '<option>', needs }),
    maxTasks: option(wholeNumber(), "The most array tasks, if below the cluster's limit.", { needs }),
    maxRunning: option(wholeNumber(), 'The most tasks that run at once.', { needs }),
    noWait: option(yesOrNo, 'Submit and return. Run it again to collect the table.', { needs }),
  }),
  sample,
  ...PAGE_OPTIONS,
};

export interface SweepOptions extends Given<typeof SWEEP_OPTIONS>, CallOptions {}

/**
 * Runs the cells of a sweep file that are not saved yet, and gives the whole table. A cell that fails is listed in
 * `failures`, and throws nothing.
 */
export function sweep(path: string, options?: SweepOptions): Promise<SweepResult> {
  return runCall({ name: 'sweep', options: SWEEP_OPTIONS, counts: 'step' }, options, (how) =>
    runSweep(argument('file', text, path), how),
  );
}

/** Files are written only once no cell is pending. */
async function runSweep(path: string, options: Checked<typeof SWEEP_OPTIONS>): Promise<SweepResult> {
  const { output, report, state = `${path}.state`, sbatch = [], maxTasks, maxRunning, noWait } = options;
  if (state === '') throw new InputError('--state is empty. Name a folder for the finished cells.');
  localPath(state);

  const { layOutGrid } = await import('../sweep/grid.js');
  const { sweep: runCells } = await import('../sweep/sweep.js');
  const grid = await layOutGrid(path, options.sample);
  // The state folder may not be there yet.
  const canBeChecked = (written: string) => existsSync(state) || resolve(dirname(written)) !== resolve(state);
  if (output && canBeChecked(output)) claimOutput(output, 'table');
  if (report && canBeChecked(report)) claimOutput(report, 'page');
  const slurm = options.slurm ? { sbatch, maxTasks, maxRunning, wait: !noWait } : undefined;
  const result = await runCells(grid, { stateFolder: state, slurm });
  if (result.pending > 0) return result;
  if (report) {
    const { writeSweepReport } = await import('../report/sweep/page.js');
    await writeSweepReport(result, report, { hideNames: options.hideNames });
  }
  if (output) {
    const { json, rows } = sweepAnswer(result);
    const table = output.endsWith('.json') ? `${JSON.stringify(json, null, 2)}\n` : csvTable(rows);
    await writeOutput(output, 'table', (write) => write(table), { isCsv: !output.endsWith('.json') });
  }
  return result;
}
