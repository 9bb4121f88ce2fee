import { ratio } from '../../support/arrays.js';
import { InputError, messageOf } from '../../support/errors.js';
import type { Range, ReplayField } from '../../support/range.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Trace } from '../../trace/trace.js';
import { type ChosenPolicy, choosePolicies, type Step } from '../choose-policies.js';
import { isOverspent } from '../engines/allowance.js';
import { CountedPeriod } from '../engines/counted-period.js';
import { Pass, startEngine } from '../engines/start-engine.js';
import { consumeInParts } from '../engines/steps.js';
import type { Tally } from '../engines/tally.js';
import type { ReplaySettings } from '../replay-settings.js';
import { markEstimate } from '../sampled/estimate.js';
import type { ReplayJob } from './jobs.js';

export interface ReplayResult extends Tally {
  policy: string;
  step: Step;
  /** The policy reads the future, so no real system can run it. */
  readsFuture: boolean;
  missRatio: number;
  byteMissRatio: number;
  /** The length of the counted part of the trace. */
  days: number;
  /** The counts are those of a replay at this capacity alone: nothing was sampled or interpolated. */
  exact?: boolean;
  /** On a profile's trace or a sample: where the real workload's figures may lie. */
  range?: Range<ReplayField>;
}

/** Runs the jobs side by side in one pass, and gives each one's results. A policy that reads the future needs look-ahead. */
export async function runJobs(
  trace: Trace,
  jobs: readonly ReplayJob[],
  settings: ReplaySettings,
): Promise<ReplayResult[][]> {
  const { step } = settings;
  const period = new CountedPeriod(settings.warmup, settings.weekdays);
  const pass = new Pass(period, settings);
  const chosen = await choosePolicies(
    jobs.map(({ policy }) => policy),
    step,
  );
  const runs = chosen.map((choice, index) => ({
    choice,
    engine: blaming(choice, () => startEngine(choice, jobs[index], pass)),
  }));
  for await (const batch of trace.batches()) {
    for (const consumer of pass.consumers) consumer.consume(batch);
    for (const { choice, engine } of runs) await consumeInParts(engine, batch, (part) => blaming(choice, part));
    if (runs.every(({ engine }) => isOverspent(settings.allowance, engine.soFar?.()))) return runs.map(() => []);
  }
  const days = step === 'day' ? period.wholeDays : period.seconds / SECONDS_PER_DAY;
  return runs.map(({ choice, engine }) =>
    blaming(choice, () => engine.finish()).map((tally) =>
      markEstimate<ReplayResult>(trace, {
        policy: choice.label,
        ...tally,
        missRatio: ratio(tally.misses, tally.references),
        byteMissRatio: ratio(tally.bytesRecalled, tally.bytesReferenced),
        days,
        step,
        readsFuture: choice.policy.readsFuture ?? false,
        exact: true,
      }),
    ),
  );
}

function blaming<T>({ label }: ChosenPolicy, act: () => T): T {
  try {
    return act();
  } catch (cause) {
    const error = new InputError(`The policy ${label} failed: ${messageOf(cause)}`, { cause });
    if (cause instanceof Error) error.stack = cause.stack;
    throw error;
  }
}
