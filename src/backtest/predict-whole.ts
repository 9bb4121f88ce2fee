// Fits one part of a trace, and predicts the whole from it.
import { fit } from '../fit/fit.js';
import { daysFor, PARTS } from '../fit/own-past.js';
import { generate } from '../model/generate.js';
import type { Profile } from '../model/profile-schema.js';
import { plan } from '../plan/plan.js';
import type { PlanResult } from '../plan/plan-result.js';
import { planRanges } from '../ranges/plan-ranges.js';
import { curvesWithRanges } from '../ranges/replay-ranges.js';
import { type RangeOptions, withEnsemble } from '../ranges/wants-range.js';
import { type ReplayResult, replay } from '../replay/replay.js';
import { nameFiltersOf } from '../replay/tiers/cloud/find-keys.js';
import { loadLayouts } from '../replay/tiers/load-hierarchy.js';
import type { Interval } from '../support/range.js';
import { asSubtask } from '../support/running-call.js';
import { type Recording, withRecording } from '../trace/recording.js';
import { workOn } from '../trace/threads/recording-threads.js';
import type { Trace } from '../trace/trace.js';
import { meanDifference } from '../verify/measures/fidelity.js';
import type { BacktestFit } from './backtest-result.js';
import { type TierTruths, tierFiguresOf } from './backtest-tiers.js';

/** A part of so many events gets a quicker fit. That is no better than what `fit` makes, so it flatters nothing. */
const LONG_PART = 150_000;
/** Sessions change the order of near events. With so many files, even a small disk holds them all, and hardly notices. */
const MANY_FILES = 50_000;

/** What is asked of a trace. */
export interface Question extends RangeOptions {
  policy: string;
  capacities: number[];
  missRatios: readonly number[];
}

/** It is plain data, which a thread can be sent. */
export interface Prediction {
  question: Question;
  scale: { users?: number; seconds?: number };
  /** The whole trace's miss ratios on the disks, and its disks for the miss ratios. */
  truth: { curve: number[]; disks: (number | null)[]; tiers?: TierTruths };
}

type Outcome = Omit<BacktestFit, 'part'>;

/** Does it on a thread, so that several parts can be fitted at once. */
export function predictAside(prediction: Prediction, part: Recording): Promise<Outcome> {
  const work = { module: 'backtest/predict-whole.js', run: predictWhole };
  return workOn(part, work, prediction, { kind: 'prediction', asksForMore: true, replays: 300 });
}

export function predictWhole({ question, scale, truth }: Prediction, part: Recording): Promise<Outcome> {
  return asSubtask(async () => {
    const { capacities, missRatios, seed } = question;
    const ofUsers = scale.users !== undefined;
    const keptNames = truth.tiers && nameFiltersOf(await loadLayouts(truth.tiers.choice));
    const refining = part.events >= LONG_PART;
    const sessions = refining && part.fileCount >= MANY_FILES && !truth.tiers;
    const spared = { structure: true, furtherDays: ofUsers, refining, sessions };
    const profile = scaledTo((await fit(part, keptNames, spared)).profile, scale);
    const { curve, disks } = await answersOn(generate(profile, { seed, paths: false }), question);
    const own = await answersOn(part, { ...question, range: false });
    const thirds = capacities.map((capacity) => Math.round(capacity / PARTS));
    const onThirds = () => answersOn(part, { ...question, capacities: thirds, missRatios: [], range: false });
    const times = ofUsers ? { users: PARTS, days: 1 } : { users: 1, days: PARTS };
    return {
      predicted: missRatiosIn(curve),
      ranges: rangesOf(curve),
      baseline: missRatiosIn(own.curve),
      ...(ofUsers && { proportional: missRatiosIn((await onThirds()).curve) }),
      error: meanDifference(truth.curve, missRatiosIn(curve)),
      disks: missRatios.map((missRatio, at) => ({
        missRatio,
        truth: truth.disks[at],
        predicted: disks[at].capacity,
        baseline: own.disks[at].capacity,
        range: disks[at].range?.capacity ?? null,
      })),
      ...(truth.tiers && { figures: await tierFiguresOf(truth.tiers, generate(profile, { seed }), part, times) }),
    };
  });
}

/** As `replay` and `plan` answer, but each workload is generated once for both. */
export function answersOn(trace: Trace, question: Question): Promise<{ curve: ReplayResult[]; disks: PlanResult[] }> {
  const { policy, capacities, missRatios } = question;
  const how = { policies: [policy], seed: question.sample === undefined ? undefined : question.seed };
  return withEnsemble(trace, question, (source, ensemble) =>
    withRecording(source, async (recording) => {
      const options = { ...how, capacities };
      const curve =
        capacities.length === 0
          ? []
          : await curvesWithRanges(ensemble, await replay(recording, options), options, recording);
      const targets = missRatios.map((missRatio) => ({ missRatio }));
      const disks = targets.length === 0 ? [] : await plan(recording, { ...how, targets }, planRanges(ensemble));
      return { curve, disks };
    }),
  );
}

export function missRatiosIn(curve: readonly ReplayResult[]): number[] {
  return curve.map(({ missRatio }) => missRatio);
}

export function rangesOf(curve: readonly ReplayResult[]): Interval[] | null {
  return curve[0].range ? curve.flatMap(({ range }) => (range?.missRatio ? [range.missRatio] : [])) : null;
}

function scaledTo(profile: Profile, { users = profile.users.count, seconds }: Prediction['scale']): Profile {
  const days = seconds === undefined ? profile.days : daysFor(profile, seconds);
  return { ...profile, days, users: { ...profile.users, count: users } };
}
