import { slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import type { SlowEffect } from '../support/caution-words.js';
import { type Choice, Choices, settingOf } from './choices.js';
import { limitsOf, type PlanTarget } from './target.js';
import type { Setting, ThresholdSpace } from './threshold-space.js';
import type { Outcome, RoughTrials, Trials } from './trials.js';

/** When files move into one tier. */
export interface Threshold {
  /** The provider's rule that it belongs to, if the hierarchy has such rules. */
  rule?: string;
  tier: string;
  by: 'idle' | 'age';
  /** null means never. */
  seconds: number | null;
  /** It was not searched: the service sets it, its rule covers no file of the trace, or it `needsArchive`. */
  fixed: boolean;
  /** The class needs a restore and was left out. The option `archive` allows it. */
  needsArchive?: true;
}

export interface Trial {
  setting: Setting;
  outcome: Outcome;
}

/** A sample's figure is taken to be off by no more than this factor. */
const SAMPLE_ERROR = 1.15;

export function thresholdsAt({ layout, thresholds }: ThresholdSpace, setting: Setting): Threshold[] {
  return thresholds.map(({ rule, tier, by, fixed, needsArchive }, at) => ({
    ...(rule !== undefined && { rule }),
    tier: layout.tiers[tier].name,
    by: by === 'idle' ? 'idle' : 'age',
    seconds: setting[at] === Infinity ? null : setting[at],
    fixed,
    ...(needsArchive && { needsArchive }),
  }));
}

/**
 * Finds the cheapest thresholds that meet a target, by trying every step of a ladder for one threshold at a time until no
 * change helps. It starts from the hierarchy's own thresholds, and again from those at which nothing moves.
 */
export class CheapestSearch {
  /** For each block of rules. */
  readonly kinds: Choices[];
  /** A provider's rules are in use, so none is changed unless that is seen to help. */
  private readonly keepsGiven: boolean;

  /** No file is idle or old for longer than `horizon`. */
  constructor(
    readonly space: ThresholdSpace,
    private readonly horizon: number,
  ) {
    this.kinds = Choices.in(space, horizon);
    this.keepsGiven = space.layout.lifecycle !== undefined;
  }

  /** The given thresholds, and the least that the search must be able to try in each tier. */
  slowEffects(): SlowEffect[] {
    const soonest = [...new Set(this.kinds)].flatMap((kind) => kind.soonestLayouts());
    return [this.space.layout, ...soonest].flatMap(slowEffectsOf);
  }

  /** Where each descent ends, for `best` to choose from. With `rough` trials, it tries only the steps that may win. */
  async ends(target: PlanTarget, trials: Trials, rough?: RoughTrials): Promise<Trial[]> {
    const { kinds, keepsGiven } = this;
    const given = kinds.map((kind) => kind.given);
    const still = kinds.map((kind) =>
      kind.of(
        kind.given.values.map((value, at) =>
          kind.free.includes(at) && !(keepsGiven && value >= this.horizon) ? Infinity : value,
        ),
      ),
    );
    const ends = keepsGiven ? [given] : [];
    for (const start of keepsGiven ? [given, still] : [still, given])
      ends.push(await this.descend(start, target, trials, rough));
    const tried: Trial[] = [];
    for (const end of ends) tried.push({ setting: settingOf(end), outcome: await trials.standAt(end) });
    return tried;
  }

  private async descend(start: Choice[], target: PlanTarget, trials: Trials, rough?: RoughTrials): Promise<Choice[]> {
    const current = [...start];
    for (const each of [trials, rough?.trials]) await each?.standAt(start);
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const [block, kind] of this.kinds.entries()) {
        const before = current[block];
        for (const at of kind.free) {
          const [never, ...rest] = kind.stepsFrom(current[block], at);
          // Of equals the first wins, so never can stand for any threshold that no file reaches.
          const first = this.keepsGiven ? [current[block], never] : [never, current[block]];
          const steps = [
            ...first,
            ...(rough?.thins(block) ? await promising(rough.trials, block, rest, target) : rest),
          ];
          current[block] = steps[best(await trials.outcomes(block, steps), target)];
          for (const each of [trials, rough?.trials]) each?.change(block, current[block]);
        }
        hasChanged ||= current[block] !== before;
      }
    }
    return current;
  }
}

/** The sample's best steps for limits somewhat tighter and looser than the target's, all between, and one more each way. */
async function promising(sampled: Trials, block: number, steps: Choice[], target: PlanTarget): Promise<Choice[]> {
  if (steps.length === 0) return steps;
  const outcomes = await sampled.outcomes(block, steps);
  const places = [1 / SAMPLE_ERROR, 1, SAMPLE_ERROR].map((factor) => {
    const limits = limitsOf(target).map(([figure, limit]) => [figure, limit * factor]);
    return best(outcomes, { ...target, ...Object.fromEntries(limits) });
  });
  return steps.slice(Math.max(0, Math.min(...places) - 1), Math.max(...places) + 2);
}

/** Sums in another order differ in their last digits. */
const difference = (a: number, b: number) => (Math.abs(a - b) <= 1e-12 * a ? 0 : a - b);

/** The place of the first of the outcomes that come nearest to the target and then cost least. */
export function best(outcomes: readonly Outcome[], target: PlanTarget): number {
  let [leader, least] = [0, outcomes[0].shortfall(target)];
  for (let at = 1; at < outcomes.length; at++) {
    const shortfall = outcomes[at].shortfall(target);
    if ((difference(shortfall, least) || difference(outcomes[at].cost, outcomes[leader].cost)) >= 0) continue;
    leader = at;
    least = shortfall;
  }
  return leader;
}
