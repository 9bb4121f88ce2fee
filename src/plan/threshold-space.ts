import { leastGap } from '../replay/tiers/cloud/constraints.js';
import type { Basis, CloudRule } from '../replay/tiers/cloud/provider.js';
import { PROVIDERS } from '../replay/tiers/cloud/providers.js';
import { type Layout, needsRestore } from '../replay/tiers/layout.js';
import type { Fields } from '../support/documents.js';
import { SECONDS_PER_DAY } from '../support/time.js';

/** One threshold of a hierarchy: when files move into a tier. Times are seconds, and `never` is Infinity. */
export interface RuleThreshold {
  tier: number;
  by: Basis;
  given: number;
  /** The search leaves it alone. */
  fixed: boolean;
  /** It is fixed at `never` because its class needs a restore. */
  needsArchive?: true;
  /** Thresholds of one chain act on the same files, and come in the order of their tiers. */
  chain: number;
  /** The provider's rule that it belongs to. */
  rule?: string;
  /** When that rule deletes its files. */
  expiry?: number;
}

/** A value for each threshold. */
export type Setting = readonly number[];

/** Rules that are written together: a provider's for one filter, or else all of a hierarchy's. */
export interface RuleBlock {
  /** Of its thresholds, among the space's. */
  places: readonly number[];
  /** Blocks of one kind differ only in the names that they cover. */
  kind: string;
  /** The layout with no other block's rules, and these values for its own thresholds. */
  layoutWith(values: Setting): Layout;
}

/** The thresholds that can be searched in a hierarchy. */
export interface ThresholdSpace {
  layout: Layout;
  thresholds: readonly RuleThreshold[];
  blocks: readonly RuleBlock[];
  layoutAt(setting: Setting): Layout;
  /** The provider's own JSON, unless there is a reason `whyUnwritable`. */
  rulesAt(setting: Setting): Fields | undefined;
  whyUnwritable?: string;
  /** The provider's rules that move or delete files but are not searched. */
  rulesKept?: string[];
  /** A provider's rules, with one for the whole bucket if the plan adds it, and the block that each is in. */
  filters?: readonly { rule: CloudRule; block: number | undefined }[];
}

/** A read that starts within so many seconds starts at once. */
const AT_ONCE = 1;

/**
 * Keeps the search from each class that needs a restore, unless the user's own rule for those files has it already.
 * With `atOnce` there is no such exception, and any slow tier counts.
 */
export function withoutArchives(space: ThresholdSpace, atOnce = false): ThresholdSpace {
  const { tiers, exampleRules = [] } = space.layout;
  // The service itself may move files on from a class, as Intelligent-Tiering does to its archive tiers.
  const leadsToRestore = (tier: number): boolean =>
    needsRestore(tiers[tier]) ||
    (atOnce && tiers[tier].latency > AT_ONCE) ||
    tiers.some(
      ({ rule }, next) =>
        rule?.fixed && Math.max(rule.idle, rule.age) < Infinity && rule.from?.includes(tier) && leadsToRestore(next),
    );
  const thresholds = space.thresholds.map((threshold): RuleThreshold => {
    const isUsers = threshold.given < Infinity && !exampleRules.includes(tiers[threshold.tier].name);
    const isKept = atOnce ? tiers[threshold.tier].rule?.fixed : threshold.fixed || isUsers;
    if (isKept || !leadsToRestore(threshold.tier)) return threshold;
    return { ...threshold, given: Infinity, fixed: true, ...(!atOnce && { needsArchive: true }) };
  });
  return { ...space, thresholds };
}

/**
 * The nearest setting that the hierarchy's provider accepts: whole days, no sooner than a class allows, in the order of
 * the classes and before any expiry. The threshold `changed` keeps its value; those before it give way, and those after wait.
 */
export function accepted(
  { layout, thresholds }: Pick<ThresholdSpace, 'layout' | 'thresholds'>,
  setting: Setting,
  changed = -1,
): Setting {
  if (!layout.provider) return setting;
  const provider = PROVIDERS[layout.provider];
  const values = [...setting];
  const inUse = (at: number, chain: number) => thresholds[at].chain === chain && values[at] < Infinity;
  const soonestAfter = (earlier: number, later: number) => {
    const gap = leastGap(provider, layout, thresholds[earlier].tier, thresholds[later].tier);
    return thresholds[earlier].by === thresholds[later].by ? values[earlier] + Math.max(gap, SECONDS_PER_DAY) : 0;
  };
  const isPinned = (at: number) => at === changed || layout.tiers[thresholds[at].tier].rule?.fixed;
  for (const [at, { tier, chain, expiry = Infinity }] of thresholds.entries()) {
    const { earliest = 0, fixed = false } = layout.tiers[tier].rule ?? {};
    if (fixed || values[at] === Infinity || (changed >= 0 && chain !== thresholds[changed].chain)) continue;
    const others = [...thresholds.keys()].filter((other) => inUse(other, chain));
    const bounds = others.filter((other) => other < at).map((other) => soonestAfter(other, at));
    values[at] = Math.ceil(Math.max(values[at], earliest, ...bounds) / SECONDS_PER_DAY) * SECONDS_PER_DAY;
    const isInTheWay = others.some((other) => other > at && isPinned(other) && soonestAfter(at, other) > values[other]);
    if (isInTheWay || values[at] >= expiry) values[at] = Infinity;
  }
  return values;
}
