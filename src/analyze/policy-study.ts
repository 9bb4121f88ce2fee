import { Headroom } from '../plan/headroom.js';
import { boundHolds } from '../replay/bound/least-disks.js';
import { type ChosenPolicy, choosePolicies } from '../replay/choose-policies.js';
import type { ReplayOptions } from '../replay/replay.js';
import { withCurves } from '../replay/sampled/guided-curves.js';
import { reportStep } from '../support/running-call.js';
import { sideBySide } from '../support/side-by-side.js';
import { withRecording } from '../trace/recording.js';
import { isSample } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import { type CurveResult, narrowCurve } from './narrow-curve.js';
import { MISS_TARGETS, type RankedPolicy, rankPolicies } from './policy-ranking.js';

export type { CurveResult };

const DEFAULT_POLICIES = {
  event: ['lru', 'lru-size', 'gdsf', 's3-fifo', 'fifo', 'min'],
  day: ['lru', 'lru-size', 'running-average', 'oldest', 'min', 'min-size'],
};

export type StudyOptions = Partial<ReplayOptions>;

export interface PolicyStudy {
  policies: ReplayOptions['policies'];
  curves: CurveResult[];
  /** The curves, and the further disks on which the ranking narrowed its answers down. */
  tried: CurveResult[];
  ranking: RankedPolicy[];
  /** For each of `MISS_TARGETS`, the disk below which no policy can meet it. Empty where the bound does not hold. */
  leastDisks: (number | null)[];
}

/**
 * Each policy's curve, and the disks that it needs. The curve already brackets those, which makes this far cheaper
 * than `plan`'s search from nothing. A long trace's curves come from a sample, and its disks from exact replays.
 */
export function studyPolicies(trace: Trace, options: StudyOptions): Promise<PolicyStudy> {
  const { step = 'event', policies = DEFAULT_POLICIES[step], trainOn } = options;
  // Each replay learns from the training trace afresh, which a pipe would not allow.
  if (trainOn && !trainOn.repeatable)
    return withRecording(trainOn, (copy) => studyPolicies(trace, { ...options, trainOn: copy }));
  return withRecording(trace, async (recording) => {
    const all = await choosePolicies(policies, step);
    const isBounded = boundHolds(options) && all.some(({ policy }) => !policy.holdTime);
    if (isBounded) all.push(...(await choosePolicies(['bound'], step)));
    const chosen = all.filter(({ label }, index) => all.findIndex((other) => other.label === label) === index);
    const targets = MISS_TARGETS.map((missRatio) => ({ missRatio }));
    const headroom = new Headroom(recording, targets, options);
    const studies = await withCurves(recording, chosen, options, (curves) => {
      const studyOne = async (choice: ChosenPolicy) => {
        const own = await curves.of(choice, options.capacities);
        const curve = own.map((result) => ({ ...result, fixedDisk: !choice.policy.holdTime }));
        return narrowCurve(curve, { recording, curves, choice, options, floorOf: headroom.floorOf });
      };
      return sideBySide(chosen, studyOne, ({ label }, index) => reportStep(`Replaying ${label}`, index, chosen.length));
    });
    const tried = studies.flatMap(({ curve, further }) => [...curve, ...further]);
    const guesses = isSample(recording) ? [] : tried.filter(({ exact }) => exact === false);
    return {
      policies,
      curves: studies.flatMap(({ curve }) => curve),
      tried,
      ranking: rankPolicies(
        tried.filter(({ references }) => references > 0),
        guesses,
      ),
      leastDisks: isBounded ? await headroom.leastDisks() : [],
    };
  });
}
