import { timedActionsOf } from '../replay/tiers/cloud/constraints.js';
import type { LifecycleSummary } from '../replay/tiers/cloud/lifecycle-summary.js';
import { underLifecycle } from '../replay/tiers/cloud/load-lifecycle.js';
import type { CloudRule, Provider } from '../replay/tiers/cloud/provider.js';
import type { Layout } from '../replay/tiers/layout.js';
import { groupedBy } from '../support/arrays.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { RuleThreshold, Setting, ThresholdSpace } from './threshold-space.js';

/**
 * A threshold for each class under each filter of a provider's own rules. Each setting is written as the provider's JSON
 * and read back, so what is replayed is what `--rules-out` writes. `asGiven` tells which rules cover any file.
 */
export function lifecycleThresholds(layout: Layout, provider: Provider, asGiven: LifecycleSummary): ThresholdSpace {
  const given = layout.lifecycle?.rules ?? [];
  const acts = ({ enabled, actions }: CloudRule) => enabled && actions.length > 0;
  const added = given.some(acts) ? [] : ruleForAll(provider, given);
  const rules = [...given, ...added];
  const chains = groupedBy(
    rules.filter((rule) => acts(rule) && rule.scope !== undefined),
    ({ scope }) => scope,
  );
  const chainOf = new Map(chains.flatMap((members, chain) => members.map((rule) => [rule, chain] as const)));
  const idle = new Set(given.filter((_, at) => !(asGiven.rules[at].files > 0)));
  const thresholds: RuleThreshold[] = [];
  const blocks = chains.map((members, chain) => {
    const own = thresholdsOf(layout, provider, members).map((threshold) => ({
      ...threshold,
      ...(added.length > 0 && { given: Infinity }),
      chain,
      fixed: members.every((rule) => idle.has(rule)),
    }));
    const rulesWith = (values: Setting) => {
      const fields = members.map((rule) => rule.fields);
      if (added.length === 0 && own.every(({ given }, at) => values[at] === given)) return fields;
      const transitions = own.flatMap(({ tier, by }, at) =>
        values[at] < Infinity ? { tier: layout.tiers[tier].name, by, days: values[at] / SECONDS_PER_DAY } : [],
      );
      return provider.rewrite(fields, transitions);
    };
    return {
      places: own.map((threshold) => thresholds.push(threshold) - 1),
      kind: JSON.stringify(members.map(({ actions }) => actions)),
      rulesWith,
      layoutWith: (values: Setting) => underLifecycle(layout, provider.documentOf(rulesWith(values)), layout.name),
    };
  });
  const rulesAt = (setting: Setting) =>
    provider.documentOf(
      rules.flatMap((rule) => {
        const chain = chainOf.get(rule);
        if (chain === undefined) return [rule.fields];
        const { places, rulesWith } = blocks[chain];
        return chains[chain][0] === rule ? rulesWith(places.map((at) => setting[at])) : [];
      }),
    );
  const searched = new Set(thresholds.flatMap(({ chain, fixed }) => (fixed ? [] : chains[chain])));
  return {
    layout,
    thresholds,
    blocks,
    filters: rules.map((rule) => ({ rule, block: chainOf.get(rule) })),
    rulesKept: given.filter((rule) => acts(rule) && !searched.has(rule)).map(({ label }) => label),
    rulesAt,
    layoutAt: (setting) => underLifecycle(layout, rulesAt(setting), layout.name),
  };
}

/** Where no rule acts, there is no filter to keep, and the plan is for the whole bucket. */
function ruleForAll(provider: Provider, given: readonly CloudRule[]): CloudRule[] {
  const fields = { ...provider.ruleForAll(undefined) };
  const isTaken = (label: unknown) => given.some((rule) => rule.label === label);
  for (const key of ['ID', 'name']) while (isTaken(fields[key])) fields[key] += '2';
  const { rules } = provider.read(provider.documentOf([...given.map((rule) => rule.fields), fields]), provider.title);
  return rules.slice(given.length).filter(({ scope }) => scope !== undefined);
}

function thresholdsOf(
  { tiers }: Layout,
  provider: Provider,
  members: readonly CloudRule[],
): Omit<RuleThreshold, 'chain' | 'fixed'>[] {
  const actions = members.flatMap(timedActionsOf).sort((a, b) => a.days - b.days);
  const rule = members.map(({ label }) => label).join(' + ');
  return tiers.flatMap(({ name, rule: own }, tier) => {
    const named = actions.find((action) => action.tier === name);
    if (!named && (!own || own.fixed || !(name in provider.classes) || provider.neverAdded.includes(name))) return [];
    // A class that is new to the rule counts its days from what the rule's others do.
    const { by } = named ?? actions.find((action) => action.tier) ?? actions[0];
    const expiry = actions.find((action) => !action.tier && action.by === by);
    return {
      tier,
      by,
      given: (named?.days ?? Infinity) * SECONDS_PER_DAY,
      rule,
      expiry: expiry && expiry.days * SECONDS_PER_DAY,
    };
  });
}
