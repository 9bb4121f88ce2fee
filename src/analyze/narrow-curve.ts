import { Attempts, type ReplayEach } from '../plan/search/attempts.js';
import { Guidance } from '../plan/guidance.js';
import { LONG_TRACE, SmallestSearch } from '../plan/search/search.js';
import type { PlanTarget } from '../plan/target.js';
import type { ChosenPolicy } from '../replay/choose-policies.js';
import type { Allowance } from '../replay/engines/allowance.js';
import { type ReplayOptions, type ReplayResult, replay } from '../replay/replay.js';
import type { GuidedCurves } from '../replay/sampled/guided-curves.js';
import { asSubtask } from '../support/running-call.js';
import type { Recording } from '../trace/recording.js';
import type { Guide } from '../trace/sampling/guide.js';
import { type CurvePoint, MISS_TARGETS, smallestMeeting } from './policy-ranking.js';

/** A disk is narrowed down until one that fails is within this share of it. */
const PRECISION = 0.01;
/** Disks tried for each target in a round. By event each is a replay of its own; by day they share one. */
const TRIES = { event: 1, day: 48 };

export type CurveResult = ReplayResult & CurvePoint;

interface Subject {
  recording: Recording;
  curves: GuidedCurves;
  choice: ChosenPolicy;
  options: Partial<ReplayOptions>;
  /** The disk below which no policy can meet a target. */
  floorOf: (target: PlanTarget) => Promise<number>;
}

/** Replays the `further` disks that show what a realizable policy needs for each target. One that is on its curve replaces the estimate there. */
export async function narrowCurve(
  curve: CurveResult[],
  subject: Subject,
): Promise<{ curve: CurveResult[]; further: CurveResult[] }> {
  const { recording, choice, options } = subject;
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
  if (step === 'event' && recording.events >= LONG_TRACE) await aimAtTargets(curve, replayAt, subject);
  else {
    const nextRound = () =>
      new Set(MISS_TARGETS.flatMap((target) => between([...curve, ...replayed], target, TRIES[step])));
    for (let capacities = nextRound(); capacities.size > 0; capacities = nextRound()) await replayAt([...capacities]);
  }
  const onCurve = curve.map((point) => replayed.find(({ capacity }) => capacity === point.capacity) ?? point);
  return { curve: onCurve, further: replayed.filter((result) => !onCurve.includes(result)) };
}

async function aimAtTargets(
  curve: readonly CurveResult[],
  replayAt: ReplayEach,
  { curves, choice, floorOf }: Subject,
): Promise<void> {
  const { guide } = curves;
  const ladder = curve.map(({ capacity }) => capacity);
  const most = ladder[ladder.length - 1];
  const trials = curve.map((result) => ({ setting: result.capacity, result }));
  const guesses = trials.filter(({ result }) => guide && !result.exact);
  const known = trials.filter((trial) => !guesses.includes(trial));
  const guidanceOf = (own: Guide) => {
    const estimate = (disks: number[]) => asSubtask(() => curves.estimates(choice, disks, own));
    return new Guidance(new Attempts(estimate, 1, guesses), own.leastCapacity);
  };
  const guidance = guide && guesses.length > 0 ? guidanceOf(guide) : undefined;
  const search = new SmallestSearch(replayAt, most, 1, {
    aims: true,
    guidance,
    floorOf,
    known,
    ladder,
    precision: PRECISION,
  });
  for (const missRatio of MISS_TARGETS) if ((await floorOf({ missRatio })) <= most) await search.find({ missRatio });
}

/** Disks between the smallest that meets the target and the next smaller one. */
function between(results: readonly CurvePoint[], target: number, count: number): number[] {
  const high = smallestMeeting(results, target)?.capacity ?? 0;
  const low = Math.max(0, ...results.map(({ capacity }) => capacity).filter((capacity) => capacity < high));
  if (high - low <= Math.max(1, high * PRECISION)) return [];
  const even = Array.from({ length: count }, (_, step) => Math.round(low + ((high - low) * (step + 1)) / (count + 1)));
  return even.filter((capacity) => capacity > low && capacity < high);
}
