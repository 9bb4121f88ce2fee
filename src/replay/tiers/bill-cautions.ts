import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { SlowEffect } from '../../support/caution-words.js';
import { quoted } from '../../support/errors.js';
import { packagePath, shippedNames } from '../../support/package-files.js';
import { raiseCaution } from '../../support/running-call.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatNumber } from '../../support/units.js';
import { cautionOfShortLog } from '../short-replay.js';
import type { StartingAges } from '../starting-ages.js';
import { timedActionsOf } from './cloud/constraints.js';
import type { HierarchyResult } from './hierarchy-result.js';
import { type Hierarchy, SHIPPED_FOLDER } from './hierarchy-schema.js';
import type { Layout } from './layout.js';

/** A time is small if the trace is at least this many times as long. */
const SPANS = 2;
const MOST_NAMED = 5;

/** Call it where cost is part of the answer. The prices are compared, so an unedited copy of a shipped file counts. */
export function cautionOfExamplePrices(layouts: readonly Layout[]): void {
  if (layouts.length === 0) return;
  const pricesOf = ({ tiers }: Hierarchy | Layout) => tiers.map(({ name, prices }) => [name, { ...prices }]);
  const shipped = shippedNames(SHIPPED_FOLDER).map((name) =>
    pricesOf(JSON.parse(readFileSync(packagePath(`${SHIPPED_FOLDER}/${name}.json`), 'utf8'))),
  );
  const examples = layouts.filter((layout) => shipped.some((prices) => isDeepStrictEqual(prices, pricesOf(layout))));
  if (examples.length === 0) return;
  const hierarchies = [...new Set(examples.map(({ name }) => name))];
  raiseCaution({ kind: 'example-prices', hierarchies, tier: examples[0].tiers[0].name });
}

/** For an answer that does not say so itself. */
export function cautionOfEgress(layouts: readonly Layout[]): void {
  const without = layouts.filter(({ egress, tiers }) => egress === undefined && tiers[0].prices.egressPerGiB);
  if (without.length > 0)
    raiseCaution({ kind: 'no-egress', hierarchies: [...new Set(without.map(({ name }) => name))] });
}

/** What a tier with a capacity holds is up to its policy, so a bucket's classes say nothing of such a hierarchy. */
export function cautionOfUnknownTiers({ hierarchy, unknownTiers = [], tiers }: HierarchyResult): void {
  if (unknownTiers.length === 0 || tiers[0].capacity !== null) return;
  const names = unknownTiers
    .slice(0, MOST_NAMED)
    .map(({ listedAs, files }) => `${quoted(listedAs)} (${formatNumber(files)})`);
  raiseCaution({ kind: 'unknown-tier', hierarchy, detail: names.join(', ') });
}

/** The thresholds of a layout's rules, and the minimum stays of the tiers that files can reach. */
export function slowEffectsOf({ name: hierarchy, tiers, lifecycle, switchedFrom }: Layout): SlowEffect[] {
  const timed = (lifecycle?.rules ?? []).flatMap((rule) =>
    rule.enabled ? timedActionsOf(rule).map((action) => ({ ...action, rule: rule.label })) : [],
  );
  const effects = timed.map(
    ({ tier, days, rule, by }): SlowEffect => ({
      seconds: days * SECONDS_PER_DAY,
      hierarchy,
      tier,
      rule,
      by: by === 'idle' ? by : 'age',
    }),
  );
  const reached = new Set<number>();
  for (const [index, { name: tier, rule, minimumStay }] of tiers.entries()) {
    const threshold = rule ? Math.max(rule.idle, rule.age) : 0;
    const byOwnRule = threshold < Infinity && (rule?.from?.some((other) => reached.has(other)) ?? true);
    const beginsAnew = switchedFrom && rule?.fixed;
    const by = rule && rule.idle > rule.age ? 'idle' : 'age';
    if (byOwnRule) effects.push({ seconds: threshold, hierarchy, tier, by: beginsAnew ? undefined : by });
    else if (!timed.some((action) => action.tier === tier)) continue;
    effects.push({ seconds: minimumStay, hierarchy, tier, isStay: true, by: 'age' });
    reached.add(index);
  }
  return effects;
}

/** Names the longest of `effects` that is not small beside the trace's `span`, and that the files' `ages` do not make up for. */
export function cautionOfShortTrace(effects: readonly SlowEffect[], span: number, ages: StartingAges): void {
  const slow = effects
    .filter(({ seconds }) => seconds * SPANS > span)
    .toSorted((a, b) => b.seconds - a.seconds)
    .map((effect) => ({ effect, past: effect.by && ages[effect.by] }));
  const unseen = slow.find(({ past }) => past === undefined)?.effect;
  if (unseen) raiseCaution({ kind: 'slow-rule', ...unseen, span, enough: unseen.seconds * SPANS });
  else if (slow.length > 0) {
    const unreached = slow.find(({ effect, past = 0 }) => !effect.isStay && past + span < effect.seconds);
    if (unreached) raiseCaution({ kind: 'unreached-rule', ...unreached.effect, reached: span + (unreached.past ?? 0) });
    cautionOfShortLog(span);
  }
}
