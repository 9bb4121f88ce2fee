import type { PolicyStudy } from '../../analyze/policy-study.js';
import type { ReplayOptions } from '../../replay/replay.js';
import { formatDuration } from '../../support/units.js';
import type { Advice } from '../html/decision.js';
import { type Markup, paragraph, section } from '../html/markup.js';
import { rankingTable } from '../html/ranking-table.js';
import { sentences } from '../words.js';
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
  { advice, published, note = '' }: { advice?: Advice; published?: MarkedPoint[]; note?: string } = {},
): Markup | undefined {
  const charts = policyCharts(curves, published);
  if (!charts) return undefined;
  return section(
    'Disk and policy',
    paragraph(advice ? [advice.answer, ...(advice.notes ?? [])].join(' ') : ''),
    charts,
    paragraph(sentences(MISS_WORDS, curvesInWords(curves, counting), note), 'note'),
    rankingTable(ranking),
  );
}
