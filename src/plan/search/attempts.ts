import { setImmediate } from 'node:timers/promises';
import type { Allowance } from '../../replay/engines/allowance.js';
import { type PlanTarget, type Replayed, shortfall } from '../target.js';

/** A setting that was replayed. It has no result if the replay was given up, having failed already. */
export interface Attempt<Result = Replayed> {
  setting: number;
  result: Result | undefined;
}

export interface Trial<Result = Replayed> extends Attempt<Result> {
  result: Result;
}

export function meets<Result extends Replayed>(attempt: Attempt<Result>, target: PlanTarget): attempt is Trial<Result> {
  return attempt.result !== undefined && shortfall(attempt.result, target) === 0;
}

/**
 * Replays each setting, such as a capacity. Settings ascend, and results come in their order. An allowance comes with
 * one setting only, and a replay that is given up for it has no result.
 */
export type ReplayEach<Result = Replayed> = (settings: number[], allowance?: Allowance) => Promise<Result[]>;

/** Replays a setting for one target. It gives no result if it was sure before the end that the setting fails. */
export type TryFor<Result> = (setting: number, target: PlanTarget) => Promise<Result | undefined>;

/** Beyond what rounding can do to a figure. */
export const MARGIN = 1 + 1e-6;

/** Replays settings of one policy or hierarchy on one trace, each only once. */
export class Attempts<Result extends Replayed = Replayed> {
  private readonly results: Map<number, Result>;
  private readonly waiting = new Set<number>();
  private nextPass: Promise<void> | undefined;

  /** `atOnce` settings cost little more than one. */
  constructor(
    private readonly replayEach: ReplayEach<Result>,
    private readonly atOnce = 1,
    known: readonly Trial<Result>[] = [],
    private readonly tryFor?: TryFor<Result>,
  ) {
    this.results = new Map(known.map(({ setting, result }) => [setting, result]));
  }

  /** Ascending. */
  get trials(): Trial<Result>[] {
    return [...this.results].map(([setting, result]) => ({ setting, result })).sort((a, b) => a.setting - b.setting);
  }

  /** Replays settings in full. Searches for several targets that run at once share each pass over the trace. */
  async atEach(settings: readonly number[]): Promise<Result[]> {
    const untried = settings.filter((setting) => !this.results.has(setting));
    if (untried.length > 0) {
      for (const setting of untried) this.waiting.add(setting);
      this.nextPass ??= setImmediate().then(() => this.replayWaiting());
      await this.nextPass;
    }
    return settings.flatMap((setting) => this.results.get(setting) ?? []);
  }

  private async replayWaiting(): Promise<void> {
    const settings = [...this.waiting].sort((a, b) => a - b);
    this.waiting.clear();
    this.nextPass = undefined;
    for (const [at, result] of (await this.replayEach(settings)).entries()) this.results.set(settings[at], result);
  }

  /** Replays a setting in full, and with it the next few of those that may be needed `later`. */
  async at(setting: number, later: readonly number[] = []): Promise<Result> {
    const along = this.results.has(setting) ? [] : later.filter((other) => !this.results.has(other));
    return (await this.atEach([setting, ...along].slice(0, this.atOnce)))[0];
  }

  /** As `at`, but the replay is given up as soon as it has failed the target. */
  async unlessFailing(setting: number, target: PlanTarget, later?: readonly number[]): Promise<Attempt<Result>> {
    const [whole] = this.results.values();
    const { tryFor = whole && (async () => (await this.replayEach([setting], allowanceFor(target, whole))).at(0)) } =
      this;
    if (!tryFor || this.atOnce > 1 || this.results.has(setting))
      return { setting, result: await this.at(setting, later) };
    const result = await tryFor(setting, target);
    if (result) this.results.set(setting, result);
    return { setting, result };
  }
}

/** The references, their bytes and the days are the same at every setting, so any `whole` replay gives them. */
function allowanceFor(target: PlanTarget, whole: Replayed): Allowance {
  const { references, bytesReferenced, days, coldMisses } = whole;
  const of = (limit: number | undefined, base: number) => (limit === undefined ? Infinity : limit * base * MARGIN);
  const isPlain = !('tiers' in whole) && whole.exact !== false;
  return {
    // A sample's counts are rounded, and a hierarchy's first tier may serve a file that is new to it.
    misses: of(target.missRatio, references + Number(!isPlain)),
    coldMisses: isPlain ? coldMisses : 0,
    bytesRecalled: Math.min(of(target.byteMissRatio, bytesReferenced), of(target.traffic, days)),
    bytesMoved: of(target.totalTraffic, days),
  };
}
