import { sideBySide } from '../../support/side-by-side.js';
import { type Channel, Thread, threadCount } from '../../support/thread.js';
import type { EventBatch } from '../../trace/batch.js';
import { Labels } from '../../trace/labels.js';
import type { Recording } from '../../trace/recording.js';
import { BatchSender, receiveBatches } from '../../trace/threads/batch-channel.js';
import { readAhead } from '../../trace/threads/read-ahead.js';
import { workOn } from '../../trace/threads/recording-threads.js';
import type { Trace } from '../../trace/trace.js';
import type { ReplaySettings } from '../replay-settings.js';
import type { ReplayJob } from './jobs.js';
import { type ReplayResult, runJobs } from './run-jobs.js';

/** A thread takes about as long to start and warm up as a few jobs take over this many events. */
const STREAMED_EVENTS_FOR_THREADS = 400_000;

interface Share {
  jobs: ReplayJob[];
  settings: ReplaySettings;
  trace: Pick<Trace, 'name' | 'columns'>;
}

/** Runs all jobs in one pass. This thread reads and numbers the files, and on a long trace others run the engines. */
export async function runStreaming(
  trace: Trace,
  jobs: readonly ReplayJob[],
  settings: ReplaySettings,
): Promise<ReplayResult[]> {
  // A sample is read in no time, so one job would only wait for its thread to warm up.
  if (
    threadCount() === 1 ||
    (settings.isSample && jobs.length === 1) ||
    !jobs.every((job) => isPlainData(job, settings))
  )
    return (await runJobs(trace, jobs, settings)).flat();
  const { isLonger, batches } = await readAhead(trace, STREAMED_EVENTS_FOR_THREADS);
  return (await (isLonger ? runOnThreads : runJobs)(withBatches(trace, batches), jobs, settings)).flat();
}

/** A recording is cheap to go through again, so the jobs take turns and only a few engines are in memory at once. */
export async function runRecorded(
  recording: Recording,
  jobs: readonly ReplayJob[],
  settings: ReplaySettings,
): Promise<ReplayResult[]> {
  const work = { module: 'replay/scheduling/spread-jobs.js', run: runJob };
  const results = await sideBySide(jobs, (job) => {
    const { policy, looksAhead } = job;
    const kind = typeof policy === 'string' ? policy : policy.name;
    return workOn(recording, work, { job, settings }, { kind, looksAhead, isPlainData: isPlainData(job, settings) });
  });
  return results.flat();
}

export async function runJob(
  task: { job: ReplayJob; settings: ReplaySettings },
  trace: Trace,
): Promise<ReplayResult[]> {
  return (await runJobs(trace, [task.job], task.settings))[0];
}

/** Functions cannot be sent to a thread, so a job that holds one stays here. */
function isPlainData({ policy }: ReplayJob, { prefetch }: ReplaySettings): boolean {
  return !prefetch && typeof policy === 'string';
}

/** Deals the jobs out in turn, since neighbours cost about the same. All threads share one decoded trace. */
async function runOnThreads(
  trace: Trace,
  jobs: readonly ReplayJob[],
  settings: ReplaySettings,
): Promise<ReplayResult[][]> {
  const { name, columns } = trace;
  const count = Math.min(threadCount(), jobs.length);
  const threads = Array.from({ length: count }, (_, own) => {
    const share = { jobs: jobs.filter((_job, index) => index % count === own), settings, trace: { name, columns } };
    return Thread.start('replay/scheduling/spread-jobs.js', runShare, share);
  });
  try {
    const sender = new BatchSender(threads, columns);
    for await (const batch of trace.batches()) await sender.send(batch);
    await sender.end();
    const shares = await Promise.all(threads.map((thread) => thread.receive<ReplayResult[][]>()));
    return jobs.map((_, index) => shares[index % count][Math.floor(index / count)]);
  } finally {
    await Promise.all(threads.map((thread) => thread.stop()));
  }
}

export function runShare({ jobs, settings, trace }: Share, channel: Channel): Promise<ReplayResult[][]> {
  return runJobs(withBatches(trace, receiveBatches(channel, trace.columns, new Labels())), jobs, settings);
}

function withBatches({ name, columns }: Share['trace'], batches: AsyncIterable<EventBatch>): Trace {
  return { name, columns, paths: [], repeatable: false, batches: () => batches, rows: () => batches };
}
