import { cautionOfUnknownTiers, slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import { cautionOfLifecycle } from '../replay/tiers/cloud/lifecycle-summary.js';
import { PROVIDERS } from '../replay/tiers/cloud/providers.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import type { Outlook } from '../replay/tiers/switch/payoff.js';
import { replaySwitch } from '../replay/tiers/switch/switching.js';
import type { SlowEffect } from '../support/caution-words.js';
import { InputError } from '../support/errors.js';
import type { Recording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { thresholdsAt } from './cheapest.js';
import { lifecycleThresholds } from './lifecycle-thresholds.js';
import { type Answer, answer } from './plan-result.js';
import { RuleSearch } from './rule-search.js';
import { type PlanTarget, requireEvidence } from './target.js';
import { withoutArchives } from './threshold-space.js';
import { tierThresholds } from './tier-thresholds.js';
import type { ReplayEach } from './trials.js';

export interface RulesOptions {
  /** Allows any class that needs a restore. */
  archive?: boolean;
  /** Allows no tier in which a read waits to start. */
  atOnce?: boolean;
  outlook?: Outlook;
  warmup?: number;
}

/** Plans the cheapest thresholds for a hierarchy's own rules, or for a provider's. */
export class RulesPlanner {
  readonly name: string;
  slowEffects: SlowEffect[] = [];
  private started: { asGiven: HierarchyResult; search: RuleSearch } | undefined;

  /** No file is idle or old for longer than `horizon`. A `sample` of a long trace spares it most replays. */
  constructor(
    private readonly trace: Recording,
    private readonly replayOn: ReplayEach,
    readonly priced: Layout,
    private readonly horizon: number,
    private readonly options: RulesOptions,
    private readonly sample?: Trace,
  ) {
    const { name, tiers, monitoring } = priced;
    this.name = name;
    if (!tiers.some(({ rule }) => rule))
      throw new InputError(`--find thresholds needs a tier with a rule, and ${name} has none.`);
    if (monitoring.price === 0 && tiers.every(({ prices }) => Object.values(prices).every((price) => price === 0))) {
      throw new InputError(`${name} has no prices, so no thresholds are the cheapest. Give its tiers "prices".`);
    }
  }

  async plan(target: PlanTarget): Promise<Answer> {
    this.started ??= await this.start();
    const { asGiven, search } = this.started;
    requireEvidence(asGiven, target);
    const { setting, isMet } = await search.find(target);
    const { space } = search;
    const layout = space.layoutAt(setting);
    if (isMet) this.slowEffects = this.slowEffects.concat(slowEffectsOf(layout));
    const { switching, ...result } =
      layout.switchedFrom && isMet
        ? await replaySwitch(this.trace, layout, this.replayOn, this.options)
        : (await search.replays([setting]))[0];
    const { tiers } = this.priced;
    const found = answer(
      target,
      result,
      tiers[0].capacity !== undefined,
      Math.min(...tiers.map(({ latency }) => latency)),
    );
    const rules = found.met ? space.rulesAt(setting) : undefined;
    const planned = {
      ...found,
      thresholds: thresholdsAt(space, setting),
      costPerMonthAsGiven: asGiven.costPerMonth,
      ...(space.rulesKept && { rulesKept: space.rulesKept }),
      ...(rules && { rules }),
      ...(found.met && switching && { switching }),
    };
    return { result: planned, replayOn: async (trace) => (await this.replayOn(trace, [layout]))[0] };
  }

  private async start() {
    const layout = this.priced;
    const { trace, replayOn } = this;
    const [asGiven] = await replayOn(trace, [layout]);
    cautionOfLifecycle(layout, asGiven.lifecycle);
    cautionOfUnknownTiers(asGiven);
    const all =
      layout.provider && asGiven.lifecycle
        ? lifecycleThresholds(layout, PROVIDERS[layout.provider], asGiven.lifecycle)
        : tierThresholds(layout);
    const { archive, atOnce } = this.options;
    const space = archive && !atOnce ? all : withoutArchives(all, atOnce);
    const { sample, horizon } = this;
    const search = await RuleSearch.of(space, {
      trace,
      sample,
      horizon,
      replayOn,
      asGiven,
      warmup: this.options.warmup,
    });
    this.slowEffects = search.slowEffects;
    return { asGiven, search };
  }
}
