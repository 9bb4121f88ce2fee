import type { Switching } from '../replay/tiers/switch/payoff.js';
import type { PlanField, Range } from '../support/range.js';
import type { Recording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import type { Threshold } from './cheapest.js';
import { figuresOf, type PlanTarget, type Replayed, shortfall, whyUnmet } from './target.js';

/** One disk and number of drives that a plan tried. */
export interface DriveSetting {
  capacity: number;
  /** null if it stands for a disk on which no number meets the target. The figures are then those of the most tried. */
  drives: number | null;
  met: boolean;
  missRatio: number;
  accessTime: number;
  tailAccessTime: number;
  utilisation: number;
  unbounded: boolean;
  /** Drives are not in it. */
  costPerMonth: number;
}

/** One least size of file for tape that a plan tried. `drives` is the fewest that it needs, and the rest is for those given. */
export interface SizeSetting extends DriveSetting {
  minimumSize: number;
  /** The disk held all the smaller files. */
  fits: boolean;
}

/** The answer for one target and one policy or hierarchy. Its figures are those of `replay`. */
export interface PlanResult extends PlanTarget {
  target: PlanTarget;
  /** From 1 among the answers that meet the same target; equals share a rank. null if the target is not met. */
  rank: number | null;
  met: boolean;
  /** Why no setting meets the target, or null. */
  reason: string | null;
  hierarchy?: string;
  policy: string;
  /** The policy reads the future, so no real system can run it. */
  readsFuture: boolean;
  /** The bytes of disk or of the first tier, or null if the target is not met. */
  capacity: number | null;
  /** False if the disk has no fixed size, so that `capacity` is the mean that it held. */
  fixedDisk: boolean;
  costPerMonth?: number;
  /** Only where drives were searched: the fewest, or null if no number meets the target. */
  drives?: number | null;
  /** With them: up to two drives fewer and more, and the fewest drives on smaller and larger disks. */
  nearbyDrives?: DriveSetting[];
  diskTrade?: DriveSetting[];
  /** Only where it was searched: the least size of file that goes to tape, or null if none will do, and each that was tried. */
  minimumSize?: number | null;
  sizeTrade?: SizeSetting[];
  /** Only where thresholds were searched: those found, and what the hierarchy costs with its own. */
  thresholds?: Threshold[];
  costPerMonthAsGiven?: number;
  /** The thresholds as the cloud provider's own lifecycle JSON, if they meet the target and can be written so. */
  rules?: Record<string, unknown>;
  /** Those of a provider's own rules that move or delete files but were not searched. */
  rulesKept?: string[];
  /** What changing to these rules on the first day costs and saves, unless a tier has a capacity. */
  switching?: Switching;
  /**
   * What no policy can beat: the least disk for the target's miss ratio (null without one, or if no disk will do), and
   * the least miss ratio on this answer's disk. Only by event, on a fixed disk, without tiers or prefetching.
   */
  bound?: { capacity: number | null; missRatio: number };
  /** False on a sample, and otherwise absent. */
  exact?: boolean;
  /** On a profile's trace or a sample: the disk that the real workload may need, and its figures on the disk that is given here. */
  range?: Range<PlanField>;
  /** The replay at the answer or, if the target is not met, the one that came nearest. */
  replay: Replayed;
}

/** A result, with what it takes to try it on another trace. */
export interface Answer {
  result: PlanResult;
  /** Where one whole number was searched: that number, and the field of the result that follows from it. */
  searched?: { setting: number; field: PlanField; valueIn(replay: Replayed, setting: number): number };
  /** Replays the answer, with `setting` in place of the number searched. */
  replayOn(trace: Trace, setting: number): Promise<Replayed>;
  /** Likewise for several settings, which may share a pass. Answers of one policy have the same function. */
  replayEach?: (trace: Trace, settings: number[]) => Promise<Replayed[]>;
}

/** Gives the results of answers, with more in them. `recorded` is the trace that they were found on. */
export type Annotate = (answers: readonly Answer[], recorded?: Recording) => Promise<PlanResult[]>;

/** An answer for which the disk was searched, or something that decides it. */
export function diskAnswer(
  result: PlanResult,
  setting: number,
  replayEach: (trace: Trace, settings: number[]) => Promise<Replayed[]>,
): Answer {
  return {
    result,
    searched: { setting, field: 'capacity', valueIn: ({ capacity }) => capacity },
    replayOn: async (trace, other) => (await replayEach(trace, [other]))[0],
    replayEach,
  };
}

/** `latency` is that of the fastest tier. */
export function answer(target: PlanTarget, replay: Replayed, fixedDisk: boolean, latency = 0): PlanResult {
  const met = shortfall(replay, target) === 0;
  return {
    target,
    rank: null,
    met,
    reason: met ? null : whyUnmet(replay, target, latency),
    ...('hierarchy' in replay && { hierarchy: replay.hierarchy }),
    policy: replay.policy,
    readsFuture: replay.readsFuture,
    capacity: met ? replay.capacity : null,
    fixedDisk,
    ...figuresOf(replay, target.percentile),
    ...('hierarchy' in replay && { costPerMonth: replay.costPerMonth }),
    ...(replay.exact === false && { exact: false }),
    replay,
  };
}

/** Answers to one target, best first: by cost if any thresholds were searched, else by drives or capacity. */
export function ranked(answers: readonly PlanResult[]): PlanResult[] {
  const byCost = answers.some(({ thresholds }) => thresholds);
  const score = ({ costPerMonth, drives, capacity }: PlanResult) => (byCost ? costPerMonth : (drives ?? capacity)) ?? 0;
  const met = answers.filter((result) => result.met).sort((a, b) => score(a) - score(b));
  const rankOf = (result: PlanResult) => 1 + met.findIndex((other) => score(other) === score(result));
  return [...met.map((result) => ({ ...result, rank: rankOf(result) })), ...answers.filter((result) => !result.met)];
}
