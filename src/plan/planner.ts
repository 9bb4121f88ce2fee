import type { Layout } from '../replay/tiers/layout.js';
import type { SlowEffect } from '../support/caution-words.js';
import type { Recording } from '../trace/recording.js';
import type { Guide } from '../trace/sampling/guide.js';
import type { Answer } from './plan-result.js';
import type { PlanTarget } from './target.js';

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
  guide?: Guide;
  peakLiveBytes: number;
  /** No file is idle or old for longer than this. */
  horizon: number;
  /** From the first event to the last. */
  span: number;
}
