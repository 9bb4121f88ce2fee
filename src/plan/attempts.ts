import type { Allowance } from '../replay/engines/allowance.js';
import type { Attempt, Trial } from './narrow.js';
import type { PlanTarget, Replayed } from './target.js';

/**
 * Replays each setting, such as a capacity. Settings ascend, and results come in their order. An allowance comes with
 * one setting only, and a replay that is given up for it has no result.
 */
export type ReplayEach = (settings: number[], allowance?: Allowance) => Promise<Replayed[]>;

/** Beyond what rounding can do to a figure. */
const MARGIN = 1 + 1e-6;

/** Replays settings of one policy or hierarchy on one trace, and keeps the results from one target to the next. */
export class Attempts {
  private readonly results: Map<number, Replayed>;

  /** `atOnce` settings cost little more than one. */
  constructor(
    private readonly replayEach: ReplayEach,
    private readonly atOnce = 1,
    known: readonly Trial[] = [],
  ) {
    this.results = new Map(known.map(({ setting, result }) => [setting, result]));
  }

  /** Ascending. */
  get trials(): Trial[] {
    return [...this.results].map(([setting, result]) => ({ setting, result })).sort((a, b) => a.setting - b.setting);
  }

  /** Replays settings in full, side by side. They ascend. */
  readonly atEach = async (settings: readonly number[]): Promise<Replayed[]> => {
    const untried = settings.filter((setting) => !this.results.has(setting));
    const results = untried.length > 0 ? await this.replayEach(untried) : [];
    for (const [at, result] of results.entries()) this.results.set(untried[at], result);
    return settings.flatMap((setting) => this.results.get(setting) ?? []);
  };

  /** Replays a setting in full, and with it the next few of those that may be needed `later`. */
  async at(setting: number, later: readonly number[] = []): Promise<Replayed> {
    const along = this.results.has(setting) ? [] : later.filter((other) => !this.results.has(other));
    return (await this.atEach([setting, ...along].slice(0, this.atOnce)))[0];
  }

  /** As `at`, but the replay is given up as soon as it has failed the target. */
  async unlessFailing(setting: number, target: PlanTarget, later?: readonly number[]): Promise<Attempt> {
    const [whole] = this.results.values();
    if (!whole || this.atOnce > 1 || this.results.has(setting))
      return { setting, result: await this.at(setting, later) };
    const result = (await this.replayEach([setting], allowanceFor(target, whole))).at(0);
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
