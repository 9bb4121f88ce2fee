import { raiseCaution } from '../../../support/running-call.js';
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
  const { name: hierarchy } = layout;
  const { notModelled, expiredReads } = summary;
  if (notModelled.length > 0) {
    raiseCaution({ kind: 'unmodelled-rule', hierarchy, detail: notModelled.join('; ') });
  }
  const refusals = refusalsOf(layout);
  if (refusals.length > 0) {
    const { title } = PROVIDERS[layout.provider];
    raiseCaution({ kind: 'refused-rule', hierarchy, words: title, detail: refusals.join('; ') });
  }
  if (expiredReads > 0) {
    raiseCaution({ kind: 'expired-reads', hierarchy, reads: expiredReads });
  }
}
