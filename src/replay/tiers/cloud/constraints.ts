// What a provider accepts of the transitions in one rule.
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Layout } from '../layout.js';
import { BASES, type CloudRule, type Provider, type Transition } from './provider.js';
import { PROVIDERS } from './providers.js';

/** The least seconds from a move into the tier `earlier` to one into `later`; Infinity if there is no such step. */
export function leastGap(provider: Provider, { tiers }: Layout, earlier: number, later: number): number {
  if (tiers[later].rule?.from?.includes(earlier) === false) return Infinity;
  return provider.daysBeforeNext(tiers[earlier]) * SECONDS_PER_DAY;
}

/** A rule's actions that have a threshold in days. A deletion's tier is ''. */
export function timedActionsOf({ actions }: CloudRule): Transition[] {
  return actions.flatMap((action) => {
    const by = BASES.find((basis) => action[basis] !== undefined);
    return by ? { tier: action.tier ?? '', by, days: (action[by] ?? 0) / SECONDS_PER_DAY } : [];
  });
}

/** Why the provider would refuse rules of the layout's lifecycle, a phrase for each reason. */
export function refusalsOf(layout: Layout): string[] {
  if (!layout.provider || !layout.lifecycle) return [];
  const provider = PROVIDERS[layout.provider];
  const { classes } = provider;
  const indexOf = (name: string) => layout.tiers.findIndex((tier) => tier.name === name);
  return layout.lifecycle.rules.flatMap((rule) => {
    const moves = rule.enabled ? timedActionsOf(rule).filter(({ tier }) => tier) : [];
    return moves.flatMap(({ tier, days }) => {
      const afterWarmer = moves
        .filter((other) => indexOf(other.tier) < indexOf(tier))
        .map((other) => [other.days, leastGap(provider, layout, indexOf(other.tier), indexOf(tier)) / SECONDS_PER_DAY])
        .map(([start, gap]) => (gap > 0 ? start + gap : 0));
      const least = Math.max((layout.tiers[indexOf(tier)].rule?.earliest ?? 0) / SECONDS_PER_DAY, ...afterWarmer);
      const remedy = least === Infinity ? 'it cannot follow the class before it' : `the least is ${least}`;
      return days < least ? `rule "${rule.label}" has ${classes[tier]} at ${days} days, and ${remedy}` : [];
    });
  });
}
