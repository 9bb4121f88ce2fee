// The rules that a switch starts from.
import type { Fields } from '../../../support/documents.js';
import { InputError, quoted } from '../../../support/errors.js';
import type { Trace } from '../../../trace/trace.js';
import { withKeysFound } from '../cloud/find-keys.js';
import type { Hierarchy } from '../hierarchy-schema.js';
import { type Layout, tiersReached } from '../layout.js';
import { loadOrigin } from '../load-hierarchy.js';
import type { Outlook } from './payoff.js';

export interface SwitchOptions {
  /** The hierarchy whose rules have put the files where they start, or `none` for the same tiers without rules. */
  switchFrom?: string | Hierarchy | Fields;
  outlook?: Outlook;
}

/** The same tiers, in which only the service's own rules move a file. */
export function withoutRules({ lifecycle, switchedFrom, ...layout }: Layout): Layout {
  const tiers = layout.tiers.map((tier) =>
    tier.rule && !tier.rule.fixed ? { ...tier, rule: { ...tier.rule, age: Infinity } } : tier,
  );
  return { ...layout, tiers, name: NO_RULES };
}

export const NO_RULES = 'none';

/** The layouts, each as a switch from `switchFrom` if that is given. */
export async function switchedFrom(
  layouts: Layout[],
  { switchFrom, set }: SwitchOptions & { set?: Fields },
): Promise<Layout[]> {
  if (switchFrom === undefined) return layouts;
  const origin = switchFrom === NO_RULES ? undefined : await loadOrigin(switchFrom, set);
  return layouts.map((layout) => ({
    ...layout,
    switchedFrom: origin ? atPricesOf(layout, origin) : withoutRules(layout),
  }));
}

/** `withKeysFound`, also for the rules that the layouts are switched from. */
export async function withAllKeysFound(trace: Trace, layouts: readonly Layout[]): Promise<Layout[]> {
  const origins = layouts.flatMap((layout) => layout.switchedFrom ?? []);
  const found = await withKeysFound(trace, [...layouts, ...origins]);
  const foundOrigins = found.splice(layouts.length);
  return found.map((layout) => (layout.switchedFrom ? { ...layout, switchedFrom: foundOrigins.shift() } : layout));
}

/** A file of a provider's rules has only example prices, and a saving must not come from a difference in those. */
function atPricesOf(layout: Layout, origin: Layout): Layout {
  const twinOf = (name: string) => layout.tiers.find((tier) => tier.name === name);
  const lost = [...tiersReached(origin)].find((tier) => tier > 0 && !twinOf(origin.tiers[tier].name));
  if (lost !== undefined) {
    throw new InputError(
      `${origin.name} puts files in ${quoted(origin.tiers[lost].name)}, and ${layout.name} has no such tier. ` +
        '--switch-from changes the rules of the same storage, so give the new rules a hierarchy with that tier.',
    );
  }
  if (origin.currency !== layout.currency && (!layout.provider || origin.provider !== layout.provider)) {
    throw new InputError(`${origin.name} and ${layout.name} have different currencies, so no saving can be given.`);
  }
  if (!layout.provider || origin.provider !== layout.provider) return origin;
  const tiers = origin.tiers.map((tier) => ({ ...tier, prices: (twinOf(tier.name) ?? tier).prices }));
  const monitoring = layout.monitoring.price > 0 ? layout.monitoring : origin.monitoring;
  return { ...origin, tiers, monitoring, egress: layout.egress, currency: layout.currency };
}
