import { NODE_LIMITS, Thread } from '../support/thread.js';
import type { EventBatch } from '../trace/batch.js';
import { packBatch } from '../trace/packed-batch.js';
import type { Trace } from '../trace/trace.js';
import { type IoWorkerSettings, JOB_COLUMNS, type Job, type Phase, playJobs, SKIP, type Tally } from './io-worker.js';

/** Enough that no thread waits for a batch while another finishes a large file. */
const JOBS_AHEAD = 4;

/**
 * Threads that each make one blocking call at a time. Node's own pool would cap the concurrency at four, and add
 * its queue to every latency.
 */
export class IoThreads {
  private readonly threads: Thread[];
  private readonly given: Int32Array;

  constructor(size: number, fileCount: number, settings: Omit<IoWorkerSettings, 'played'>) {
    this.given = new Int32Array(fileCount);
    const shared: IoWorkerSettings = { ...settings, played: sharedIntegers(fileCount) };
    this.threads = Array.from({ length: size }, () =>
      Thread.start('drive/io-worker.js', playJobs, shared, NODE_LIMITS),
    );
  }

  /** Plays the rows that `wanted` picks. It is asked once for each row, in order. */
  async run(
    trace: Trace,
    phase: Phase,
    wanted: (batch: EventBatch, row: number) => boolean,
    onProgress: (rowsDone: number) => void,
  ): Promise<void> {
    /** For each job that is running, the rows up to its end. */
    const running: number[] = [];
    const awaitOldest = async () => {
      await this.replies();
      onProgress(running.splice(0, 1)[0]);
    };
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
      this.send({ phase, packed, turns, nextRow: sharedIntegers(1) });
      if (running.push(rows) === JOBS_AHEAD) await awaitOldest();
    }
    while (running.length > 0) await awaitOldest();
  }

  /** What each thread has done. It also waits until all of them have started. */
  tallies(): Promise<Tally[]> {
    this.send(null);
    return this.replies();
  }

  async stop(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }

  private send(job: Job | null): void {
    for (const thread of this.threads) thread.send(job);
  }

  private replies<Reply>(): Promise<Reply[]> {
    return Promise.all(this.threads.map((thread) => thread.receive<Reply>()));
  }
}

function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * 4));
}
