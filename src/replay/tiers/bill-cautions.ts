import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { quoted } from '../../support/errors.js';
import { packagePath, shippedNames } from '../../support/package-files.js';
import { raiseCaution } from '../../support/running-call.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatDuration } from '../../support/units.js';
import { timedActionsOf } from './cloud/constraints.js';
import { type Hierarchy, SHIPPED_FOLDER } from './hierarchy-schema.js';
import type { Layout } from './layout.js';

/** A time is small if the trace is at least this many times as long. */
const SPANS = 2;

/** A time that must pass before a bill shows what a rule or a tier costs. */
export interface SlowEffect {
  seconds: number;
  /** Such as "the rule for tape in disk-tape". */
  what: string;
}

/** Call it where cost is part of the answer. The prices are compared, so an unedited copy of a shipped file counts. */
export function cautionOfExamplePrices(layouts: readonly Layout[]): void {
  if (layouts.length === 0) return;
  const pricesOf = ({ tiers }: Hierarchy | Layout) => tiers.map(({ name, prices }) => [name, { ...prices }]);
  const shipped = shippedNames(SHIPPED_FOLDER).map((name) =>
    pricesOf(JSON.parse(readFileSync(packagePath(`${SHIPPED_FOLDER}/${name}.json`), 'utf8'))),
  );
  const examples = layouts.filter((layout) => shipped.some((prices) => isDeepStrictEqual(prices, pricesOf(layout))));
  if (examples.length === 0) return;
  const names = [...new Set(examples.map(({ name }) => name))].join(', ');
  raiseCaution(
    'example-prices',
    `The costs of ${names} use filetide's example prices. Yours may be higher or lower, and may favour other rules. ` +
      `Put them in with --hierarchy-set tiers.${examples[0].tiers[0].name}.prices.storagePerGiBMonth=PRICE, or in ` +
      'the file that "replay --show-hierarchy" prints.',
  );
}

/** The thresholds of a layout's rules, and the minimum stays of the tiers that files can reach. */
export function slowEffectsOf({ name, tiers, lifecycle }: Layout): SlowEffect[] {
  const timed = (lifecycle?.rules ?? []).flatMap((rule) =>
    rule.enabled ? timedActionsOf(rule).map((action) => ({ ...action, rule: rule.label })) : [],
  );
  const effects = timed.map(({ tier, days, rule }) => ({
    seconds: days * SECONDS_PER_DAY,
    what: `the time to ${tier || 'deletion'} in ${quoted(rule)} of ${name}`,
  }));
  const reached = new Set<number>();
  for (const [index, { name: tier, rule, minimumStay }] of tiers.entries()) {
    const threshold = rule ? Math.max(rule.idle, rule.age) : 0;
    const byOwnRule = threshold < Infinity && (rule?.from?.some((other) => reached.has(other)) ?? true);
    if (byOwnRule) effects.push({ seconds: threshold, what: `the rule for ${tier} in ${name}` });
    else if (!timed.some((action) => action.tier === tier)) continue;
    effects.push({ seconds: minimumStay, what: `the minimum stay in ${tier} of ${name}` });
    reached.add(index);
  }
  return effects;
}

/** Names the longest of `effects`, if it is not small beside the trace's `span`. */
export function cautionOfShortTrace(effects: readonly SlowEffect[], span: number): void {
  const [longest] = effects.toSorted((a, b) => b.seconds - a.seconds);
  if (!longest || longest.seconds * SPANS <= span) return;
  raiseCaution(
    'short-trace',
    `The trace spans ${formatDuration(span)}, and ${longest.what} is ${formatDuration(longest.seconds)}. A rule that ` +
      'few files reach shows too little saving, and one that moves them late shows too little of the recalls and ' +
      `minimum stays that follow. A trace of ${formatDuration(longest.seconds * SPANS)} or more would settle it.`,
  );
}
