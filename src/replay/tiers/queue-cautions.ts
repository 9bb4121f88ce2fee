import { raiseCaution } from '../../support/running-call.js';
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
    raiseCaution({ kind: 'no-queue', tier: name, share });
  }
}
