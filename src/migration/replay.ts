import { ratio } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { DEFAULT_SEED } from '../support/random.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { parsePercent, parseSize } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import { withRecording } from '../trace/recording.js';
import { feed, type Trace } from '../trace/trace.js';
import { type ChosenPolicy, choosePolicies, type Step } from './choose-policies.js';
import { CountedPeriod } from './counted-period.js';
import { DayEngine } from './day-engine.js';
import type { Engine } from './engine.js';
import { EventEngine } from './event-engine.js';
import { DayHoldEngine, EventHoldEngine } from './hold-engine.js';
import type { Policy } from './policy.js';
import type { Tally } from './tally.js';

export interface ReplayOptions {
  /** Specs such as `lru` or `threshold:days=7`, or policies of your own. */
  policies: readonly (string | Policy)[];
  /** Bytes, or sizes such as `4GiB` and `10%`. */
  capacities?: readonly (number | string)[];
  /** `event` unless given. */
  step?: Step;
  /** Seconds at the start of the trace that are replayed but not counted. */
  warmup?: number;
  /** By day: count only Monday to Friday. */
  weekdays?: boolean;
  /** For policies that draw random numbers. */
  seed?: string;
}

export interface ReplayResult extends Tally {
  policy: string;
  step: Step;
  /** The policy reads the future, so no real system can run it. */
  readsFuture: boolean;
  missRatio: number;
  byteMissRatio: number;
  /** The length of the counted part of the trace. */
  days: number;
}

/** Replays a trace through each policy at each capacity. Results come policy by policy, capacities ascending. */
export async function replay(trace: Trace, options: ReplayOptions): Promise<ReplayResult[]> {
  const { step = 'event', capacities = [] } = options;
  if (options.weekdays && step !== 'day') throw new InputError('--weekdays needs --step day.');
  const chosen = await choosePolicies(options.policies, step);
  const readsFuture = chosen.some(({ policy }) => policy.readsFuture);
  const needsExtent = capacities.some((capacity) => parsePercent(String(capacity)) !== undefined);
  if (!readsFuture && !needsExtent) return replayOnce(trace, chosen, inBytes(capacities, 0), options);
  return withRecording(trace, async (recording) => {
    const peak = needsExtent ? (await Extent.of(recording)).peakLiveBytes : 0;
    if (readsFuture) recording.lookAhead();
    return replayOnce(recording, chosen, inBytes(capacities, peak), options);
  });
}

function inBytes(capacities: readonly (number | string)[], peakLiveBytes: number): number[] {
  const bytes = capacities.map(String).map((text) => {
    const share = parsePercent(text);
    return share === undefined ? parseSize(text) : Math.round(share * peakLiveBytes);
  });
  return bytes.sort((a, b) => a - b);
}

async function replayOnce(trace: Trace, chosen: ChosenPolicy[], capacities: number[], options: ReplayOptions) {
  const { step = 'event', seed = DEFAULT_SEED } = options;
  const period = new CountedPeriod(options.warmup, options.weekdays);
  const runs = chosen.map((choice) => ({ ...choice, engines: enginesFor(choice, capacities, step, period, seed) }));
  await feed(trace, [period, ...runs.flatMap(({ engines }) => engines)]);
  const days = step === 'day' ? period.wholeDays : period.seconds / SECONDS_PER_DAY;
  return runs.flatMap(({ label, policy, engines }) =>
    engines
      .flatMap((engine) => engine.finish())
      .map((tally) => ({
        policy: label,
        ...tally,
        missRatio: ratio(tally.misses, tally.references),
        byteMissRatio: ratio(tally.bytesRecalled, tally.bytesReferenced),
        days,
        step,
        readsFuture: policy.readsFuture ?? false,
      })),
  );
}

function enginesFor(
  choice: ChosenPolicy,
  capacities: number[],
  step: Step,
  period: CountedPeriod,
  seed: string,
): Engine[] {
  const { policy, parameters } = choice;
  const context = { parameters, seed };
  if (policy.holdTime)
    return [new (step === 'day' ? DayHoldEngine : EventHoldEngine)(policy.holdTime(context), period)];
  if (step === 'day' && policy.byDay) return [new DayEngine(policy.byDay(context), capacities, period)];
  return capacities.flatMap((capacity) =>
    policy.byEvent
      ? new EventEngine(policy.byEvent({ ...context, capacity }), capacity, period, policy.presentOrder)
      : [],
  );
}
