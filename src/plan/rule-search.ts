import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import { type FileHistories, historiesOf, suitsHistories } from '../replay/tiers/histories/file-histories.js';
import { thinned } from '../replay/tiers/histories/thinned.js';
import { daysJudged } from '../replay/tiers/switch/payoff.js';
import type { SlowEffect } from '../support/caution-words.js';
import type { Recording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { best, CheapestSearch, type Trial } from './cheapest.js';
import { HistoryTrials } from './history-trials.js';
import type { PlanTarget } from './target.js';
import type { Setting, ThresholdSpace } from './threshold-space.js';
import { outcomeOf, type ReplayEach, type Replays, replaysOn, replayTrials } from './trials.js';

export interface SearchInputs {
  trace: Recording;
  /** A sample of a long trace spares it most replays. */
  sample: Trace | undefined;
  /** No file is idle or old for longer than this. */
  horizon: number;
  warmup: number | undefined;
  replayOn: ReplayEach;
  asGiven: HierarchyResult;
}

/** Searches thresholds by the quickest trials that a trace and its storage allow. */
export class RuleSearch {
  readonly replays: Replays;
  private readonly sampled: Replays | undefined;
  private readonly search: CheapestSearch;

  private constructor(
    readonly space: ThresholdSpace,
    private readonly inputs: SearchInputs,
    private readonly histories: { whole: FileHistories; thin: FileHistories } | undefined,
  ) {
    const { trace, sample, horizon, replayOn } = inputs;
    this.replays = replaysOn(trace, space, replayOn);
    // A rule that covers few files may have none in the sample.
    this.sampled = sample && space.blocks.length === 1 ? replaysOn(sample, space, replayOn) : undefined;
    this.search = new CheapestSearch(space, horizon);
  }

  static async of(space: ThresholdSpace, inputs: SearchInputs): Promise<RuleSearch> {
    const { trace, warmup, asGiven } = inputs;
    if (asGiven.prefetch || !suitsHistories(space.layout, trace)) return new RuleSearch(space, inputs, undefined);
    const whole = await historiesFor(space, trace, warmup);
    const thin = { ...whole, kins: whole.kins.map((kin) => thinned(whole, kin)) };
    return new RuleSearch(space, inputs, { whole, thin });
  }

  get slowEffects(): SlowEffect[] {
    return this.search.slowEffects();
  }

  /** The cheapest setting that was seen to meet the target, or else the one that came nearest. */
  async find(target: PlanTarget): Promise<{ setting: Setting; isMet: boolean }> {
    const ends = await this.ends(target);
    const bestOf = (trials: Trial[]) =>
      trials[
        best(
          trials.map(({ outcome }) => outcome),
          target,
        )
      ];
    const { setting, outcome } = bestOf(ends);
    const isMet = outcome.shortfall(target) === 0;
    if (!this.histories || (isMet && target.tailAccessTime === undefined)) return { setting, isMet };
    // Only a replay gives a percentile, or tells a miss in the trace from one beyond it.
    const replayed = async (settings: Setting[]) =>
      (await this.replays(settings)).map((result, at) => ({ setting: settings[at], outcome: outcomeOf(result) }));
    let [found] = await replayed([setting]);
    if (found.outcome.shortfall(target) > 0 && target.tailAccessTime !== undefined)
      found = bestOf(await replayed(ends.map((end) => end.setting)));
    return { setting: found.setting, isMet: found.outcome.shortfall(target) === 0 };
  }

  private ends(target: PlanTarget): Promise<Trial[]> {
    const { search, space, histories, sampled } = this;
    if (!histories)
      return search.ends(
        target,
        replayTrials(this.replays),
        sampled && { trials: replayTrials(sampled), thins: () => true },
      );
    const { days } = this.inputs.asGiven;
    // It is a cloud's classes that pay late. Other storage gets the cheapest rules for the trace itself.
    const billing = { days: space.layout.provider ? daysJudged(days) : days, tailAccessTime: target.tailAccessTime };
    const [whole, thin] = [histories.whole, histories.thin].map(
      (own) => new HistoryTrials(own, space, search.kinds, billing),
    );
    const isThinned = histories.thin.kins.some(({ factors }) => factors);
    return search.ends(target, whole, isThinned ? { trials: thin, thins: (block) => thin.thins(block) } : undefined);
  }
}

/** The histories, sorted by all the rules that the space's plans may have. */
export function historiesFor({ layout, filters }: ThresholdSpace, trace: Recording, warmup?: number) {
  const lifecycle = layout.lifecycle && filters && { ...layout.lifecycle, rules: filters.map(({ rule }) => rule) };
  return historiesOf(trace, { ...layout, lifecycle }, warmup);
}
