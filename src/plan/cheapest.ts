import { slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { SlowEffect } from '../support/caution-words.js';
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../support/time.js';
import { limitsOf, type PlanTarget, shortfall } from './target.js';
import { accepted, type Setting, type ThresholdSpace } from './threshold-space.js';
import type { Trials } from './trials.js';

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

interface Trial {
  setting: Setting;
  result: HierarchyResult;
}

/** A sample's figure is taken to be off by no more than this factor. */
const SAMPLE_ERROR = 1.15;

const HOURS = [0, 1, 3, 6, 12];
const DAYS = [1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 120, 180, 270, 365, 545, 730, 1095, 1825, 3650];
const LADDER = [...HOURS.map((hours) => hours * SECONDS_PER_HOUR), ...DAYS.map((days) => days * SECONDS_PER_DAY)];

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
  private readonly free: number[];
  private readonly given: Setting;
  /** A provider's rules are in use, so none is changed unless that is seen to help. */
  private readonly keepsGiven: boolean;

  /**
   * No file is idle or old for longer than `horizon`. The search goes by `quick`, and its answer by `whole`.
   * With the `sampled` trials of a long trace, it spends quick ones only on the steps that may win.
   */
  constructor(
    readonly space: ThresholdSpace,
    private readonly horizon: number,
    private readonly whole: Trials,
    private readonly quick = whole,
    private readonly sampled?: Trials,
  ) {
    this.free = space.thresholds.flatMap(({ fixed }, at) => (fixed ? [] : at));
    this.given = accepted(
      space,
      space.thresholds.map(({ given }) => given),
    );
    this.keepsGiven = space.layout.lifecycle !== undefined;
  }

  /** The given thresholds, and the least that the search must be able to try in each tier. */
  slowEffects(): SlowEffect[] {
    const { space } = this;
    const soonest = this.free.map((at) =>
      space.layoutAt(this.changed(this.given, at, this.earliest(at)), [space.thresholds[at].chain]),
    );
    return [space.layout, ...soonest].flatMap(slowEffectsOf);
  }

  /** The cheapest setting that was seen to meet the target, or else the one that came nearest. */
  async find(target: PlanTarget): Promise<Trial> {
    const { given, keepsGiven } = this;
    const still = given.map((value, at) =>
      this.free.includes(at) && !(keepsGiven && value >= this.horizon) ? Infinity : value,
    );
    const ends: Setting[] = [];
    for (const start of keepsGiven ? [given, still] : [still, given]) ends.push(await this.descend(start, target));
    return best(await tried(this.whole, keepsGiven ? [given, ...ends] : ends), target);
  }

  private async descend(start: Setting, target: PlanTarget): Promise<Setting> {
    let current = start;
    for (let previous: string | undefined; String(current) !== previous; ) {
      previous = String(current);
      for (const at of this.free) {
        const from = current;
        const [never, ...rest] = this.stepsFor(at).map((seconds) => this.changed(from, at, seconds));
        // Of equals the first wins, so never can stand for any threshold that no file reaches.
        const first = this.keepsGiven ? [current, never] : [never, current];
        current = best(await tried(this.quick, [...first, ...(await this.promising(rest, target))]), target).setting;
      }
    }
    return current;
  }

  /** The sample's best steps for limits somewhat tighter and looser than the target's, all between, and one more each way. */
  private async promising(steps: Setting[], target: PlanTarget): Promise<Setting[]> {
    if (!this.sampled || steps.length === 0) return steps;
    const trials = await tried(this.sampled, steps);
    const places = [1 / SAMPLE_ERROR, 1, SAMPLE_ERROR].map((factor) => {
      const limits = limitsOf(target).map(([figure, limit]) => [figure, limit * factor]);
      return trials.indexOf(best(trials, { ...target, ...Object.fromEntries(limits) }));
    });
    return steps.slice(Math.max(0, Math.min(...places) - 1), Math.max(...places) + 2);
  }

  private changed(setting: Setting, at: number, seconds: number): Setting {
    return accepted(this.space, setting.with(at, seconds), at);
  }

  private earliest(at: number): number {
    return this.space.layout.tiers[this.space.thresholds[at].tier].rule?.earliest ?? 0;
  }

  private stepsFor(at: number): number[] {
    const earliest = this.earliest(at);
    const steps = [earliest, ...LADDER.filter((seconds) => seconds > earliest)];
    return [Infinity, ...steps.filter((seconds) => seconds < this.horizon).reverse()];
  }
}

async function tried(trials: Trials, settings: Setting[]): Promise<Trial[]> {
  return (await trials(settings)).map((result, at) => ({ setting: settings[at], result }));
}

/** The first of the trials that come nearest to the target and then cost least. */
function best(trials: Trial[], target: PlanTarget): Trial {
  // Sums in another order differ in their last digits.
  const difference = (a: number, b: number) => (Math.abs(a - b) <= 1e-12 * a ? 0 : a - b);
  const order = (a: HierarchyResult, b: HierarchyResult) =>
    difference(shortfall(a, target), shortfall(b, target)) || difference(a.cost.total, b.cost.total);
  return trials.reduce((leader, trial) => (order(trial.result, leader.result) < 0 ? trial : leader));
}
