import { raiseCaution } from '../../support/running-call.js';
import { formatNumber } from '../../support/units.js';
import type { HierarchyResult } from './hierarchy-result.js';

/** With fewer overlaps than this, even a single drive would hardly move the 95th percentile. */
const TELLING_SHARE = 0.05;

/** One caution for each slow tier that served several reads at once, from the result where it did so most. */
export function cautionOfNoQueue(results: readonly HierarchyResult[]): void {
  const crowded = results
    .flatMap(({ hierarchy, tiers }) =>
      tiers.map(({ tier, overlappedReads = 0, references }) => ({
        name: `"${tier}" in ${hierarchy}`,
        share: overlappedReads > 1 ? overlappedReads / references : 0,
      })),
    )
    .filter(({ share }) => share >= TELLING_SHARE)
    .sort((a, b) => b.share - a.share);
  for (const [at, { name, share }] of crowded.entries()) {
    if (crowded.findIndex((other) => other.name === name) < at) continue;
    raiseCaution(
      'no-queue',
      `The tier ${name} serves any number of recalls at once, and ${formatNumber(share * 100)}% of them began while ` +
        'another was under way. With few drives they would queue, so real waits may be much longer. Give the tier a ' +
        '"library", as disk-lto9 has.',
    );
  }
}
