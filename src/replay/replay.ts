import { raiseCaution } from '../support/running-call.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { Extent } from '../trace/extent.js';
import { Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { inBytes, needPeak } from './capacities.js';
import { choosePolicies } from './choose-policies.js';
import { threshold } from './policies/threshold.js';
import { type ReplayOptions, type SearchOptions, settingsOf } from './replay-settings.js';
import { jobsFor, looksAhead } from './scheduling/jobs.js';
import type { ReplayResult } from './scheduling/run-jobs.js';
import { runRecorded, runStreaming } from './scheduling/spread-jobs.js';
import { cautionOfShortReplay, isOneMoment } from './short-replay.js';
import { withAges } from './starting-ages.js';

export type { ReplayOptions, ReplayResult };

/**
 * Replays a trace through each policy at each capacity, or without capacities along each policy's whole curve.
 * Results come policy by policy, capacities ascending.
 */
export async function replay(given: Trace, options: ReplayOptions & SearchOptions): Promise<ReplayResult[]> {
  const { capacities = [] } = options;
  const chosen = await choosePolicies(options.policies, options.step ?? 'event');
  const [trace, startingAges] = chosen.some(({ policy }) => policy === threshold) ? withAges(given) : [given];
  const settings = await settingsOf(options, chosen, trace);
  const jobsAt = (peak: number) =>
    chosen.flatMap((choice) => jobsFor(choice, inBytes(capacities, peak), peak, settings));
  const needsPeak = capacities.length > 0 ? needPeak(capacities) : chosen.some(({ policy }) => !policy.holdTime);
  const runTwice = async (recording: Recording) => {
    const peak = needsPeak ? (await Extent.of(recording)).peakLiveBytes : 0;
    return runRecorded(recording, jobsAt(peak), settings);
  };
  const results = await (needsPeak || trace instanceof Recording || chosen.some(looksAhead)
    ? withRecording(trace, runTwice)
    : runStreaming(trace, jobsAt(0), settings));
  const [{ days } = { days: 0 }] = results;
  const counted = days * SECONDS_PER_DAY * (options.weekdays ? 7 / 5 : 1);
  if (results.length > 0 && isOneMoment(results[0], options.warmup)) raiseCaution({ kind: 'no-reads' });
  else cautionOfShortReplay(chosen, options, counted + (options.warmup ?? 0), await startingAges?.());
  return results;
}
