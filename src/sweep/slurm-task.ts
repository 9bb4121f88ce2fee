// The program that each task of a sweep's job array runs: slurm-task.js STATE_FOLDER JOB_NAME
import { runCell } from './cell.js';
import { readJob } from './slurm-job.js';
import { SweepState } from './state.js';

const [folder, name] = process.argv.slice(2);
const state = new SweepState(folder);
const job = readJob(state, name);
if (!job)
  throw new Error(`This node cannot see the job in ${folder}. The state folder must be on a shared file system.`);
if (job.build !== state.build)
  throw new Error('This node has another build of filetide than the one that submitted the job. Run the sweep again.');
for (let index = Number(process.env.SLURM_ARRAY_TASK_ID ?? 0); index < job.cells.length; index += job.tasks) {
  const cell = job.cells[index];
  // A requeued task starts from the top.
  if (!state.results(cell.key)) await state.save(cell.key, await runCell(cell));
}
