import { timedActionsOf } from '../replay/tiers/cloud/constraints.js';
import type { Layout } from '../replay/tiers/layout.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { type Threshold, thresholdsAt } from './cheapest.js';
import { tierThresholds } from './tier-thresholds.js';

/** When a hierarchy's rules move files as they stand. An empty `tier` is deletion. */
export function givenThresholds(layout: Layout): Threshold[] {
  if (!layout.lifecycle) {
    const space = tierThresholds(layout);
    return thresholdsAt(
      space,
      space.thresholds.map(({ given }) => given),
    );
  }
  return layout.lifecycle.rules
    .filter(({ enabled }) => enabled)
    .flatMap((rule) =>
      timedActionsOf(rule).map(({ tier = '', by, days }) => ({
        rule: rule.label,
        tier,
        by: by === 'idle' ? 'idle' : 'age',
        seconds: days * SECONDS_PER_DAY,
        fixed: false,
      })),
    );
}
