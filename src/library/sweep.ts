import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { csvTable } from '../report/csv.js';
import { sweepTable } from '../report/sweep/answer.js';
import { InputError } from '../support/errors.js';
import { localPath } from '../support/local-path.js';
import { writeOutput } from '../support/output-file.js';
import { claimOutput } from '../support/output-guard.js';
import type { SweepResult } from '../sweep/collect.js';
import { argument, type CallOptions, runCall } from './call.js';
import type { Checked, Given } from './options/table.js';
import { listOf, sampleRate, text, wholeNumber, yesOrNo } from './options/values.js';
import { checkPageRequest, PAGE_OPTIONS } from './page.js';

const SLURM_OPTIONS = { sbatch: listOf(text), maxTasks: wholeNumber(), maxRunning: wholeNumber(), noWait: yesOrNo };
export const SWEEP_OPTIONS = {
  output: text,
  ...PAGE_OPTIONS,
  state: text,
  sample: sampleRate,
  slurm: yesOrNo,
  ...SLURM_OPTIONS,
};

export type SweepOptions = Given<typeof SWEEP_OPTIONS> & CallOptions;

/**
 * Runs the cells of a sweep file that are not saved yet, and gives the whole table. A cell that fails is listed in
 * `failures`, and throws nothing.
 */
export function sweep(file: string, options?: SweepOptions): Promise<SweepResult> {
  return runCall({ name: 'sweep', options: SWEEP_OPTIONS, counts: 'step' }, options, (how) =>
    runSweep(argument('file', text, file), how, () => {}),
  );
}

/** What the function and the command share. Files are written only once no cell is pending. */
export async function runSweep(
  file: string,
  options: Checked<typeof SWEEP_OPTIONS>,
  onNote: (message: string) => void,
): Promise<SweepResult> {
  const { output, report, state = `${file}.state`, sbatch = [], maxTasks, maxRunning, noWait } = options;
  const stray = Object.entries(options).find(([name, value]) => name in SLURM_OPTIONS && String(value || ''));
  if (stray && !options.slurm) throw new InputError(`${stray[0]} needs slurm.`);
  if (state === '') throw new InputError('--state is empty. Name a folder for the finished cells.');
  localPath(state);
  checkPageRequest(options);

  const { layOutGrid } = await import('../sweep/grid.js');
  const { sweep: runCells } = await import('../sweep/sweep.js');
  const grid = await layOutGrid(file, options.sample);
  // The state folder may not be there yet.
  const canBeChecked = (path: string) => existsSync(state) || resolve(dirname(path)) !== resolve(state);
  if (output && canBeChecked(output)) claimOutput(output, 'table');
  if (report && canBeChecked(report)) claimOutput(report, 'page');
  const slurm = options.slurm ? { sbatch, maxTasks, maxRunning, wait: !noWait } : undefined;
  const result = await runCells(grid, { stateFolder: state, slurm, onNote });
  if (result.pending > 0) return result;
  if (report) {
    const { writeSweepReport } = await import('../report/sweep/page.js');
    await writeSweepReport(result, report, { hideNames: options.hideNames });
  }
  if (output) {
    const { json, rows } = sweepTable(result);
    const table = output.endsWith('.json') ? `${JSON.stringify(json, null, 2)}\n` : csvTable(rows);
    await writeOutput(output, 'table', (write) => write(table), { isCsv: !output.endsWith('.json') });
  }
  return result;
}
