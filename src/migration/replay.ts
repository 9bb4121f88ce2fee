import { Extent } from '../trace/extent.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { inBytes, needPeak } from './capacities.js';
import { choosePolicies } from './choose-policies.js';
import { jobsFor } from './jobs.js';
import { type ReplayOptions, settingsOf } from './replay-settings.js';
import { type ReplayResult, runJobs } from './run-jobs.js';

export type { ReplayOptions, ReplayResult };

/**
 * Replays a trace through each policy at each capacity, or without capacities along each policy's whole curve.
 * Results come policy by policy, capacities ascending.
 */
export async function replay(trace: Trace, options: ReplayOptions): Promise<ReplayResult[]> {
  const { capacities = [] } = options;
  const chosen = await choosePolicies(options.policies, options.step ?? 'event');
  const settings = await settingsOf(options, chosen, trace);
  const jobsAt = (peak: number) =>
    chosen.flatMap((choice) => jobsFor(choice, inBytes(capacities, peak), peak, settings));
  const readsFuture = chosen.some(({ policy }) => policy.readsFuture);
  const needsPeak = capacities.length > 0 ? needPeak(capacities) : chosen.some(({ policy }) => !policy.holdTime);
  if (!readsFuture && !needsPeak) return runJobs(trace, jobsAt(0), settings);
  return withRecording(trace, async (recording) => {
    const peak = needsPeak ? (await Extent.of(recording)).peakLiveBytes : 0;
    if (readsFuture) recording.lookAhead();
    // A recording is cheap to go through again, so one job at a time keeps only one engine in memory.
    const results: ReplayResult[] = [];
    for (const job of jobsAt(peak)) results.push(...(await runJobs(recording, [job], settings)));
    return results;
  });
}
