import { timedActionsOf } from '../replay/tiers/cloud/constraints.js';
import type { LifecycleSummary } from '../replay/tiers/cloud/lifecycle-summary.js';
import { underLifecycle } from '../replay/tiers/cloud/load-lifecycle.js';
import type { CloudRule, Provider } from '../replay/tiers/cloud/provider.js';
import type { Layout } from '../replay/tiers/layout.js';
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
  const scopes = new Set(rules.filter(acts).flatMap(({ scope }) => scope ?? []));
  const chains = [...scopes].map((scope) => rules.filter((rule) => acts(rule) && rule.scope === scope));
  const chainOfRule = rules.map((rule) => chains.findIndex((members) => members.includes(rule)));
  const thresholds = chains.flatMap((members, chain) => {
    const hasFiles = members.some((rule) => added.includes(rule) || asGiven.rules[given.indexOf(rule)].files > 0);
    return thresholdsOf(layout, provider, members).map((threshold) => ({
      ...threshold,
      ...(added.length > 0 && { given: Infinity }),
      chain,
      fixed: !hasFiles,
    }));
  });
  const rulesAt = (setting: Setting, only?: readonly number[]) => {
    const rewritten = (members: CloudRule[], chain: number) => {
      const own = thresholds.flatMap((threshold, at) =>
        threshold.chain === chain ? { ...threshold, value: setting[at] } : [],
      );
      const fields = members.map((rule) => rule.fields);
      if (added.length === 0 && own.every(({ value, given }) => value === given)) return fields;
      const transitions = own.flatMap(({ tier, by, value }) =>
        value < Infinity ? { tier: layout.tiers[tier].name, by, days: value / SECONDS_PER_DAY } : [],
      );
      return provider.rewrite(fields, transitions);
    };
    return provider.documentOf(
      rules.flatMap((rule, at) => {
        const chain = chainOfRule[at];
        if (chain < 0) return [rule.fields];
        return chains[chain][0] === rule && (only?.includes(chain) ?? true) ? rewritten(chains[chain], chain) : [];
      }),
    );
  };
  const isSearched = (rule: CloudRule) => thresholds.some(({ chain, fixed }) => !fixed && chains[chain].includes(rule));
  const rulesKept = given.filter((rule) => acts(rule) && !isSearched(rule)).map(({ label }) => label);
  return {
    layout,
    thresholds,
    rulesKept,
    ...(added.length === 0 && { chainOfRule }),
    rulesAt,
    layoutAt: (setting, only) => underLifecycle(layout, rulesAt(setting, only), layout.name),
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
