import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { checkpoint, throwIfAborted, unlessAborted } from './abort.js';
import { InputError } from './errors.js';
import { packagePath } from './package-files.js';
import { asSubtask } from './running-call.js';
import { replyTo, resultOf, type ThreadCall, threadFlags } from './thread.js';

/** An exported function, named so that a worker thread can load it. `module` is relative to `dist/`. */
interface WorkerFunction<Task, Result> {
  module: string;
  run: (task: Task) => Promise<Result>;
}

interface ParallelOptions<Result> {
  /** Awaited on the calling thread as each task ends, before it counts as done. */
  onResult?: (result: Result, index: number) => Promise<void>;
  onDone?: (done: number) => void;
  /** Gives the result of a task that failed, so that the others go on. */
  recover?: (error: unknown) => Result;
}

/** How many threads a job may use: `FILETIDE_THREADS`, or else the cores. No result depends on it. */
export function threadCount(): number {
  if (!isMainThread) return 1;
  const given = process.env.FILETIDE_THREADS;
  if (!given) return availableParallelism();
  if (/^[1-9]\d*$/.test(given)) return Number(given);
  throw new InputError(`FILETIDE_THREADS is "${given}"; it must be a whole number from 1.`);
}

/** Runs every task, on up to `threadCount()` threads. Tasks and results must be plain data. */
export async function mapInParallel<Task, Result>(
  { module, run }: WorkerFunction<Task, Result>,
  tasks: readonly Task[],
  { onResult, onDone, recover }: ParallelOptions<Result> = {},
): Promise<Result[]> {
  const workers = Math.min(threadCount(), tasks.length);
  const pool = workers > 1 ? await startPool(workers) : undefined;
  const results: Result[] = [];
  let taken = 0;
  let done = 0;
  let hasEnded = false;
  const failed = (error: unknown) => {
    throwIfAborted();
    // Ending the pool fails the tasks that are still running, through no fault of theirs.
    if (!recover || hasEnded) throw error;
    return recover(error);
  };
  const work = async (perform: (task: Task) => Promise<Result>) => {
    while (taken < tasks.length) {
      const index = taken++;
      await checkpoint();
      results[index] = await perform(tasks[index]).catch(failed);
      await onResult?.(results[index], index);
      onDone?.(++done);
    }
  };
  const inWorker = async (task: Task) =>
    resultOf<Result>(await pool?.run({ module, name: run.name, task } satisfies ThreadCall));
  try {
    if (pool) await unlessAborted(Promise.all(Array.from({ length: workers }, () => work(inWorker))));
    else await work((task) => asSubtask(() => run(task)));
    return results;
  } finally {
    taken = tasks.length;
    hasEnded = true;
    await pool?.destroy();
  }
}

async function startPool(threads: number) {
  const { Piscina } = await import('piscina');
  return new Piscina({
    filename: packagePath('dist/support/thread.js'),
    name: replyTo.name,
    ...threadFlags(),
    minThreads: threads,
    maxThreads: threads,
  });
}
