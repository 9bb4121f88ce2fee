import { MISS_TARGETS, type RankedPolicy } from '../../analyze/policy-ranking.js';
import { POLICIES } from '../../replay/policies/index.js';
import { formatSize } from '../../support/units.js';
import { formatShare, orDash } from '../analyze/words.js';
import { formatDisk } from '../hierarchy/answer.js';
import { rangeColumn } from '../ranges.js';
import type { Column } from '../text/table.js';
import type { Markup } from './markup.js';
import { table } from './table.js';

/** Empty for a policy of the user's own. */
function descriptionOf(spec: string): string {
  const [given] = spec.split(':');
  return POLICIES.find(({ name, aliases }) => name === given || aliases?.includes(given))?.description ?? '';
}

/** The disk that each policy needs, best first, and what each does. */
export function rankingTable(ranking: readonly RankedPolicy[]): Markup | undefined {
  const targets = MISS_TARGETS.flatMap((target, index): Column<RankedPolicy>[] => {
    if (ranking.every(({ needs }) => needs[index].capacity === null)) return [];
    const cell = ({ needs, fixedDisk }: RankedPolicy) =>
      orDash(needs[index].capacity, (bytes) => formatDisk(bytes, fixedDisk));
    const needs = ranking.map((policy) => policy.needs[index]);
    const ranges = rangeColumn(needs, 'capacity', formatSize).map(({ title, cell }) => ({
      title,
      cell: (policy: RankedPolicy) => cell(policy.needs[index]),
    }));
    return [{ title: `Disk for ${formatShare(target)} misses`, cell }, ...ranges];
  });
  const meanColumn: Column<RankedPolicy> = {
    title: 'Mean miss ratio',
    cell: ({ meanMissRatio }) => orDash(meanMissRatio, formatShare),
  };
  const meanDecides = ranking.some(({ needs }) => needs.every(({ capacity }) => capacity === null));
  return table(ranking, [
    { title: 'Policy', text: true, cell: ({ policy }) => policy },
    ...targets,
    ...(meanDecides ? [meanColumn] : []),
    { title: 'What leaves the disk', text: true, cell: ({ policy }) => descriptionOf(policy) },
  ]);
}
