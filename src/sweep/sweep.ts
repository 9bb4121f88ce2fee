import { resolve } from 'node:path';
import { checkpoint } from '../support/abort.js';
import { messageOf } from '../support/errors.js';
import { reportStep, tell } from '../support/running-call.js';
import { mapInParallel } from '../support/thread-team.js';
import { CELLS_PHASE, type Cell, type Outcome, runCell } from './cell.js';
import { collect, type SweepResult } from './collect.js';
import type { Grid } from './grid.js';
import { runOnSlurm, type SlurmOptions } from './slurm.js';
import { SweepState } from './state.js';

export interface SweepOptions {
  /** Where finished cells are kept. */
  stateFolder: string;
  /** Submit the cells to Slurm instead of running them here. */
  slurm?: SlurmOptions;
}

/** Runs the cells that this build has not saved yet, failed ones too, and returns the whole table. */
export async function sweep(grid: Grid, { stateFolder, slurm }: SweepOptions): Promise<SweepResult> {
  const state = new SweepState(resolve(stateFolder));
  state.subfolder('cells');
  const cells = new Map(grid.groups.flatMap((group) => group.cells.map((cell) => [cell.key, cell])));
  const saved = new Set(state.names('cells'));
  const missing: Cell[] = [];
  for (const cell of cells.values()) {
    await checkpoint();
    if (!(saved.has(cell.key) && state.results(cell.key))) missing.push(cell);
  }
  if (missing.length < cells.size)
    tell(`${cells.size - missing.length} of ${cells.size} cells are saved in ${stateFolder}.`);
  const others = state.savedByOtherBuilds();
  const outdated = missing.filter(({ key }) => others.has(key)).length;
  if (outdated > 0)
    tell(`${outdated} of ${cells.size} cells were saved by another build of filetide, and are computed again.`);
  if (slurm) await runOnSlurm(missing, state, slurm);
  else await runHere(missing, state);
  return collect(grid, state);
}

/** Cells are saved on this thread, so that ending the others leaves no file half-written. */
async function runHere(cells: readonly Cell[], state: SweepState): Promise<void> {
  await state.reset(cells);
  reportStep(CELLS_PHASE, 0, cells.length);
  let saving = Promise.resolve();
  try {
    await mapInParallel<Cell, Outcome>({ module: 'sweep/cell.js', run: runCell }, cells, {
      onResult(outcome, index) {
        saving = saving.then(() => state.save(cells[index].key, outcome));
        return saving;
      },
      onDone: (done) => reportStep(CELLS_PHASE, done, cells.length),
      recover: messageOf,
    });
  } finally {
    await saving;
  }
}
