import type { Provider } from '../replay/tiers/cloud/provider.js';
import { PROVIDERS } from '../replay/tiers/cloud/providers.js';
import type { Layout, Tier } from '../replay/tiers/layout.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { RuleThreshold, Setting, ThresholdSpace } from './threshold-space.js';

/** A threshold for each tier's own rule. Of a rule with both times, the idle time is searched and the age is kept. */
export function tierThresholds(layout: Layout): ThresholdSpace {
  const provider = layout.provider && PROVIDERS[layout.provider];
  const thresholds = layout.tiers.flatMap(({ name, rule }, tier): RuleThreshold[] => {
    if (!rule) return [];
    const by = rule.idle === -Infinity ? 'age' : 'idle';
    const isRuledOut = rule[by] === Infinity && provider?.neverAdded.includes(name);
    // The steps within a class, such as Intelligent-Tiering's, are no part of the order of classes.
    const chain = provider && !(name in provider.classes) ? tier : 0;
    return [{ tier, by, given: rule[by], fixed: rule.fixed || Boolean(isRuledOut), chain }];
  });
  const layoutAt = (setting: Setting): Layout => ({
    ...layout,
    tiers: layout.tiers.map((tier, index) => {
      const at = thresholds.findIndex((threshold) => threshold.tier === index);
      return tier.rule ? { ...tier, rule: { ...tier.rule, [thresholds[at].by]: setting[at] } } : tier;
    }),
  });
  const whyUnwritable = provider
    ? layout.tiers.map((tier) => whyNoRule(provider, tier)).find(Boolean)
    : whyNoProvider(layout);
  const rulesAt = (setting: Setting) => {
    if (!provider || whyUnwritable) return undefined;
    const transitions = thresholds.flatMap(({ tier, by, chain }, at) => {
      const { name, rule } = layout.tiers[tier];
      return chain === 0 && setting[at] < Infinity
        ? { tier: name, by, days: setting[at] / SECONDS_PER_DAY, size: rule?.minimumSize }
        : [];
    });
    // A size filter belongs to a whole rule.
    const sizes = transitions.length > 0 ? [...new Set(transitions.map(({ size }) => size))] : [undefined];
    return provider.documentOf(
      sizes.flatMap((size) =>
        provider.rewrite(
          [provider.ruleForAll(size) ?? {}],
          transitions.filter((transition) => transition.size === size),
        ),
      ),
    );
  };
  const blocks = [{ places: [...thresholds.keys()], kind: '', layoutWith: layoutAt }];
  return { layout, thresholds, blocks, layoutAt, rulesAt, whyUnwritable };
}

function whyNoProvider({ tiers }: Layout): string {
  return tiers.every(({ rule }) => !rule || rule.fixed)
    ? 'the service moves its files by itself, so it has no rules to write'
    : `it names no provider. --hierarchy-set provider=NAME gives it one of ${Object.keys(PROVIDERS).join(', ')}`;
}

function whyNoRule(provider: Provider, { name, rule, capacity, onRead }: Tier): string | undefined {
  const { title, classes, bases } = provider;
  if (capacity !== undefined) return `"${name}" has a capacity, and ${title}'s rules have none`;
  if (!rule || (rule.fixed && !(name in classes))) return undefined;
  if (!(name in classes)) return `"${name}" is not one of ${title}'s classes: ${Object.keys(classes).join(', ')}`;
  if (rule.idle > -Infinity && !bases.includes('idle'))
    return `the rule for "${name}" goes by idle time, and ${title}'s go by age`;
  if (rule.stay > -Infinity || Math.min(rule.idle, rule.age) > -Infinity)
    return `the rule for "${name}" has several times, and ${title}'s have one`;
  if (onRead === 'move' || onRead === 'copy') return `a read brings files up from "${name}". Set its onRead to "stay"`;
  return provider.ruleForAll(rule.minimumSize)
    ? undefined
    : `the rule for "${name}" has a minimumSize, and ${title} has no size filter`;
}
