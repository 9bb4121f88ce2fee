import type { StartingAges } from '../replay/starting-ages.js';
import type { Layout } from '../replay/tiers/layout.js';
import type { SlowEffect } from '../support/caution-words.js';
import { MOST_TOTAL } from '../support/units.js';
import type { Recording } from '../trace/recording.js';
import type { PilotSample } from '../trace/sampling/pilot-sample.js';
import type { Trace } from '../trace/trace.js';
import { type Answer, answer } from './plan-result.js';
import { ROUGHLY, Search } from './search/search.js';
import { describeExcesses, type PlanTarget, shortfall } from './target.js';

/** Wherever a search starts, it ends within a share of the way that it has come. From this near, that is little. */
const NEAR = 1.4;
/** A disk that falls short at this many times the data is no use at any size. */
const AMPLE = 16;

/** Answers targets for one policy or hierarchy, and keeps its replays from one target to the next. */
export interface Planner {
  name: string;
  plan(target: PlanTarget): Promise<Answer>;
  /** The times that its answers so far rest on, which the trace should far outlast. */
  slowEffects?: SlowEffect[];
  /** The hierarchy whose prices decide its answers. */
  priced?: Layout;
}

/** A trace that can be replayed again and again, and the bounds of any search on it. */
export interface SearchSpace {
  trace: Recording;
  /** A sample of a long trace, on which a search for a disk finds its way. */
  pilotSample?: PilotSample;
  peakLiveBytes: number;
  /** No file is idle or old for longer than this. */
  horizon: number;
  /** From the first event to the last. */
  span: number;
  ages: StartingAges;
}

/** Storage whose setting was searched for on another trace, or that is given whole. */
export type Precedent = Pick<Answer, 'replayOn' | 'replayEach' | 'searched'>;

/** A quick search of a trace like the one that was planned, for which `find` needs a first guess. */
export function searchLike({ replayOn, replayEach }: Precedent, trace: Trace): Search {
  return new Search(async (settings) => replayEach?.(trace, settings) ?? [await replayOn(trace, settings[0])], ROUGHLY);
}

/**
 * Plans a like trace of so many `bytes`, to within a few percent. It searches from a first `guess` for the one number
 * that was searched before, and keeps all else as it was.
 */
export function plannerLike(
  precedent: Precedent,
  { trace, bytes, fixedDisk }: { trace: Trace; bytes: number; fixedDisk: boolean },
  guess = precedent.searched?.setting ?? 0,
): Pick<Planner, 'plan'> {
  const { replayOn, searched } = precedent;
  const search = searchLike(precedent, trace);
  const first = Math.max(1, Math.round(guess));
  const ample = Math.min(MOST_TOTAL, Math.max(first, Math.ceil(AMPLE * bytes)));
  const reaches = async (target: PlanTarget) => shortfall(await search.attempts.at(ample), target) === 0;
  return {
    async plan(target) {
      if (!searched) {
        const result = answer(target, await replayOn(trace, first), fixedDisk);
        const reason = result.met ? null : `It gives ${describeExcesses(result.replay, target)}.`;
        return { replayOn, result: { ...result, reason } };
      }
      const rough =
        (await search.find(target, first)) ?? ((await reaches(target)) ? await search.find(target, ample) : undefined);
      const isFar = rough && Math.abs(Math.log(rough.setting / first)) > Math.log(NEAR);
      const { setting = ample } = (isFar ? await search.find(target, rough.setting) : rough) ?? {};
      const result = answer(target, await search.attempts.at(setting), fixedDisk);
      return { replayOn, result, searched: { ...searched, setting } };
    },
  };
}
