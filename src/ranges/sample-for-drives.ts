// A queue's long waits come from a few busy hours and volumes, which a sample may lack or multiply.
import type { GeneratedTrace } from '../model/generate.js';
import { tell } from '../support/running-call.js';
import type { SampleOptions } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';

/** A search for drives on so many events takes some seconds. */
const AFFORDABLE_EVENTS = 2_000_000;

/** The share of the files to replay. A library is sized on all of them where that is affordable. */
export async function shareToReplay(trace: Trace, { sample = 1, find }: SampleOptions & { find?: string }) {
  if (sample >= 1 || (find !== 'drives' && find !== 'minimum-size') || !(await isAffordable(trace))) return sample;
  tell(
    'A sample gives the waits for tape only roughly, and this workload is small enough, so all its files are replayed.',
  );
  return 1;
}

async function isAffordable(trace: Trace & Partial<GeneratedTrace>): Promise<boolean> {
  if (trace.workload)
    return (await import('../model/generate.js')).roughEvents(trace.workload.profile) <= AFFORDABLE_EVENTS;
  if (!trace.repeatable) return false;
  let events = 0;
  for await (const { length } of trace.rows()) {
    events += length;
    if (events > AFFORDABLE_EVENTS) return false;
  }
  return true;
}
