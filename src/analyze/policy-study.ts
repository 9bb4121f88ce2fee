import { boundHolds, Headroom } from '../plan/headroom.js';
import { Attempts } from '../plan/search/attempts.js';
import { LONG_TRACE, Search } from '../plan/search/search.js';
import type { PlanTarget, Replayed } from '../plan/target.js';
import { type ChosenPolicy, choosePolicies } from '../replay/choose-policies.js';
import type { Allowance } from '../replay/engines/allowance.js';
import { type ReplayOptions, type ReplayResult, replay } from '../replay/replay.js';
import { type PilotCurves, withCurves } from '../replay/sampled/pilot-curves.js';
import { asSubtask, reportStep } from '../support/running-call.js';
import { sideBySide } from '../support/side-by-side.js';
import { type Recording, withRecording } from '../trace/recording.js';
import { isSample } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import { type CurvePoint, MISS_TARGETS, type RankedPolicy, rankPolicies } from './policy-ranking.js';

/** A disk is narrowed down until one that fails is within this share of it. */
const PRECISION = 0.01;
/** Disks tried for each target in a round. By event each is a replay of its own; by day they share one. */
const TRIES = { event: 1, day: 48 };

const DEFAULT_POLICIES = {
  event: ['lru', 'lru-size', 'gdsf', 's3-fifo', 'fifo', 'min'],
  day: ['lru', 'lru-size', 'running-average', 'oldest', 'min', 'min-size'],
};

export type CurveResult = ReplayResult & CurvePoint;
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

interface Subject {
  recording: Recording;
  curves: PilotCurves;
  choice: ChosenPolicy;
  options: StudyOptions;
  /** The disk below which no policy can meet a target. */
  floorOf: (target: PlanTarget) => Promise<number>;
}

/** Replays the `further` disks that show what a realizable policy needs for each target. One that is on its curve replaces the estimate there. */
async function narrowCurve(
  curve: CurveResult[],
  { recording, curves, choice, options, floorOf }: Subject,
): Promise<{ curve: CurveResult[]; further: CurveResult[] }> {
  const { policy, request } = choice;
  const { step = 'event' } = options;
  if (policy.readsFuture || policy.holdTime || curve[0].references === 0) return { curve, further: [] };
  const replayed: CurveResult[] = [];
  const replayAt = async (capacities: number[], allowance?: Allowance) => {
    const results = await asSubtask(() =>
      replay(recording, { ...options, policies: [request], capacities, allowance }),
    );
    replayed.push(...results.map((result) => ({ ...result, fixedDisk: true })));
    return results;
  };
  const ladder = curve.map(({ capacity }) => capacity);
  const trials = curve.map((result) => ({ setting: result.capacity, result }));
  const { pilotSample } = curves;
  const estimates = trials.filter(({ result }) => pilotSample && !result.exact);
  const disks = { ladder, precision: PRECISION, known: trials.filter((trial) => !estimates.includes(trial)) };
  if (step === 'day' || recording.events < LONG_TRACE) {
    const search = new Search(replayAt, { ...disks, width: TRIES[step], atOnce: Infinity });
    await Promise.all(MISS_TARGETS.map((missRatio) => search.find({ missRatio })));
  } else {
    const pilot = pilotSample && {
      attempts: new Attempts<Replayed>(
        (sizes) => asSubtask(() => curves.estimates(choice, sizes, pilotSample)),
        1,
        estimates,
      ),
      least: pilotSample.leastCapacity,
    };
    const most = Math.max(...ladder);
    const search = new Search(replayAt, { ...disks, floorOf, aimsBelow: most, ...(estimates.length > 0 && { pilot }) });
    for (const missRatio of MISS_TARGETS) if ((await floorOf({ missRatio })) <= most) await search.find({ missRatio });
  }
  const onCurve = curve.map((point) => replayed.find(({ capacity }) => capacity === point.capacity) ?? point);
  return { curve: onCurve, further: replayed.filter((result) => !onCurve.includes(result)) };
}
