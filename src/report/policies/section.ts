import { MISS_TARGETS, type RankedPolicy } from '../../analyze/policy-ranking.js';
import type { PolicyStudy } from '../../analyze/policy-study.js';
import { POLICIES } from '../../replay/policies/index.js';
import type { ReplayOptions } from '../../replay/replay.js';
import { type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { formatDuration, formatShare } from '../../support/units.js';
import { type Advice, type Column, type Content, note, section, table } from '../answer.js';
import { rangeColumn } from '../ranges.js';
import { formatDisk, orDash, sentences } from '../words.js';
import { type MarkedPoint, policyCharts } from './charts.js';

export const MISS_WORDS =
  'A reference is a read or a write of a file. It misses if the file is not on the disk and has to be recalled from ' +
  'slower storage. The miss ratio is the share of references that do.';

type Counting = Pick<ReplayOptions, 'step' | 'weekdays' | 'warmup'>;

/** What the dashed curves are, and how references were counted. */
export function curvesInWords(
  curves: readonly { readsFuture: boolean; bound?: unknown; exact?: boolean }[],
  { step, weekdays, warmup }: Counting,
): string {
  return sentences(
    curves.some(({ readsFuture, bound }) => readsFuture && !bound) &&
      'A policy that reads the future is a yardstick that no real system can run.',
    curves.some(({ bound }) => bound) && 'The bound is a floor: no policy can miss less on a disk of that size.',
    curves.some(({ exact }) => exact === false) && 'The curves are estimated from a sample of the files.',
    step === 'day' && `A file counts once on each ${weekdays ? 'weekday' : 'day'} that it is used, however often.`,
    warmup ? `The first ${formatDuration(warmup)} fill the disk and are not counted.` : '',
  );
}

/** The policies' curves and ranking. `advice` is for a page that opens with another decision. */
export function policySection(
  { curves, ranking }: PolicyStudy,
  counting: Counting,
  { advice, published, remark }: { advice?: Advice; published?: MarkedPoint[]; remark?: string } = {},
): Content {
  const charts = policyCharts(curves, published);
  if (!charts) return undefined;
  return section(
    'Disk and policy',
    advice && sentences(...advice.headline, ...advice.notes),
    charts,
    note(sentences(MISS_WORDS, curvesInWords(curves, counting), remark)),
    rankingTable(ranking, sizeUnitOf(curves[0])),
  );
}

/** Empty for a policy of the user's own. */
function descriptionOf(spec: string): string {
  const [given] = spec.split(':');
  return POLICIES.find(({ name, aliases }) => name === given || aliases?.includes(given))?.description ?? '';
}

/** The disk that each policy needs, best first, and what each does. */
function rankingTable(ranking: readonly RankedPolicy[], unit: SizeUnit): Content {
  const targets = MISS_TARGETS.flatMap((target, index): Column<RankedPolicy>[] => {
    if (ranking.every(({ needs }) => needs[index].capacity === null)) return [];
    const cell = ({ needs, fixedDisk }: RankedPolicy) =>
      orDash(needs[index].capacity, (bytes) => formatDisk(unit, bytes, fixedDisk));
    const needs = ranking.map((policy) => policy.needs[index]);
    const ranges = rangeColumn(needs, 'capacity', unit.format).map(({ title, cell }) => ({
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
    meanDecides && meanColumn,
    { title: 'What leaves the disk', text: true, cell: ({ policy }) => descriptionOf(policy) },
  ]);
}
