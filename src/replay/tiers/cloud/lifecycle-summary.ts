import { raiseCaution } from '../../../support/running-call.js';
import { formatNumber } from '../../../support/units.js';
import type { Layout, Lifecycle } from '../layout.js';
import { refusalsOf } from './constraints.js';
import type { ProviderName } from './provider.js';
import { PROVIDERS } from './providers.js';
import type { RuleGroups } from './rule-groups.js';

/** What rules that delete did after the warm-up. */
export class Expiries {
  expired = 0;
  bytesExpired = 0;
  /** Reads of files that a rule had deleted. They fail, so they are not references. */
  expiredReads = 0;
}

export interface RuleSummary {
  rule: string;
  state: 'applied' | 'disabled' | 'not modelled';
  prefixes: string[];
  suffixes: string[];
  /** The files whose name and first size it covers. */
  files: number;
}

/** How a provider's own rules met the trace. */
export interface LifecycleSummary extends Expiries {
  provider: ProviderName | undefined;
  rules: RuleSummary[];
  filesUnderNoRule: number;
  /** Prefixes were matched after the first folder of each name. */
  namesBeginWithBucket: boolean;
  /** Each part of the enabled rules that the replay left out. */
  notModelled: string[];
}

export function summaryOf(
  { provider }: Layout,
  lifecycle: Lifecycle,
  groups: RuleGroups,
  expiries: Expiries,
): LifecycleSummary {
  const { rules, keys, notModelled } = lifecycle;
  return {
    provider,
    rules: rules.map(({ label, enabled, actions, prefixes, suffixes }, at) => ({
      rule: label,
      state: enabled ? (actions.length > 0 ? 'applied' : 'not modelled') : 'disabled',
      prefixes,
      suffixes,
      files: groups.filesByRule[at],
    })),
    filesUnderNoRule: groups.filesUnderNoRule,
    namesBeginWithBucket: keys === 'after-bucket',
    notModelled: [
      ...rules.flatMap(({ label, enabled, notModelled }) =>
        enabled ? notModelled.map((part) => `${label}: ${part}`) : [],
      ),
      ...notModelled,
    ],
    ...expiries,
  };
}

/** Call it once, with the replay of the rules as they were given. */
export function cautionOfLifecycle(layout: Layout, summary: LifecycleSummary | undefined): void {
  if (!summary || !layout.provider) return;
  const { name } = layout;
  const { notModelled, expiredReads } = summary;
  if (notModelled.length > 0) {
    raiseCaution(
      'unmodelled-rule',
      `Parts of ${name} are not modelled, so the real bill may be lower by what they save, or higher by data that ` +
        `the trace does not show. ${notModelled.join('; ')}.`,
    );
  }
  const refusals = refusalsOf(layout);
  if (refusals.length > 0) {
    const { title } = PROVIDERS[layout.provider];
    raiseCaution(
      'refused-rule',
      `${name} is replayed as it is written, but ${title} may refuse it: ${refusals.join('; ')}.`,
    );
  }
  if (expiredReads > 0) {
    raiseCaution(
      'expired-reads',
      `${name} deletes files that are read later: ${formatNumber(expiredReads)} of the trace's reads would fail. If they ` +
        'succeed today, the trace lacks the uploads that renewed those files, and the bill is too low.',
    );
  }
}
