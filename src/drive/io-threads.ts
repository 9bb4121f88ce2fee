import { Worker } from 'node:worker_threads';
import { unlessAborted } from '../support/abort.js';
import { InputError } from '../support/errors.js';
import { packagePath } from '../support/package-files.js';
import { threadFlags } from '../support/thread.js';
import type { EventBatch } from '../trace/batch.js';
import { packBatch } from '../trace/packed-batch.js';
import type { Trace } from '../trace/trace.js';
import { type IoWorkerSettings, JOB_COLUMNS, type Job, type Phase, SKIP, type Tally } from './io-worker.js';

/** Enough that no thread waits for a batch while another finishes a large file. */
const JOBS_AHEAD = 4;

/**
 * Threads that each make one blocking call at a time. Node's own pool would cap the concurrency at four, and add
 * its queue to every latency.
 */
export class IoThreads {
  private readonly threads: { worker: Worker; waiting: ((tally: Tally) => void)[] }[];
  private readonly given: Int32Array;
  private readonly failure: Promise<never>;

  constructor(size: number, fileCount: number, settings: Omit<IoWorkerSettings, 'played'>) {
    this.given = new Int32Array(fileCount);
    const workerData: IoWorkerSettings = { ...settings, played: sharedIntegers(fileCount) };
    const script = packagePath('dist/drive/io-worker-entry.js');
    this.threads = Array.from({ length: size }, () => ({
      worker: new Worker(script, { workerData, ...threadFlags() }),
      waiting: [],
    }));
    for (const { worker, waiting } of this.threads) worker.on('message', (reply) => waiting.shift()?.(reply));
    this.failure = new Promise((_, reject) => {
      for (const { worker } of this.threads) {
        worker.on('error', (error) => reject(error.name === 'InputError' ? new InputError(error.message) : error));
      }
    });
    // It is met by whatever is awaited next.
    this.failure.catch(() => {});
  }

  /** Plays the rows that `wanted` picks. It is asked once for each row, in order. */
  async run(
    trace: Trace,
    phase: Phase,
    wanted: (batch: EventBatch, row: number) => boolean,
    onProgress: (rowsDone: number) => void,
  ): Promise<void> {
    const running: Promise<number>[] = [];
    let rows = 0;
    onProgress(0);
    for await (const batch of trace.batches()) {
      const turns = sharedIntegers(batch.length);
      for (let row = 0; row < batch.length; row++)
        turns[row] = wanted(batch, row) ? this.given[batch.file[row]]++ : SKIP;
      rows += batch.length;
      if (turns.every((turn) => turn === SKIP)) continue;
      const bytes = packBatch(batch, JOB_COLUMNS);
      const packed = new Uint8Array(new SharedArrayBuffer(bytes.length));
      packed.set(bytes);
      const rowsDone = rows;
      running.push(this.ask({ phase, packed, turns, nextRow: sharedIntegers(1) }).then(() => rowsDone));
      if (running.length === JOBS_AHEAD) onProgress(await this.outcomeOf(running.splice(0, 1)[0]));
    }
    for (const job of running) onProgress(await this.outcomeOf(job));
  }

  /** What each thread has done. It also waits until all of them have started. */
  tallies(): Promise<Tally[]> {
    return this.outcomeOf(this.ask(null));
  }

  async stop(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private outcomeOf<T>(job: Promise<T>): Promise<T> {
    return unlessAborted(Promise.race([job, this.failure]));
  }

  private ask(job: Job | null): Promise<Tally[]> {
    for (const { worker } of this.threads) worker.postMessage(job);
    return Promise.all(this.threads.map(({ waiting }) => new Promise<Tally>((resolve) => waiting.push(resolve))));
  }
}

function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * 4));
}
