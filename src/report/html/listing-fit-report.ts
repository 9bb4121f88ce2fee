import type { ListingFit } from '../../fit/listing/summary.js';
import { formatSize } from '../../support/units.js';
import { counted, formatMinute, formatShare } from '../analyze/words.js';
import { growthInWords, idleColumns, listingInWords } from '../fit/listing.js';
import { asShown } from '../hide-names.js';
import { chart } from './chart.js';
import { decisionBlock, type KeyFigure, keyFigure } from './decision.js';
import { grid, section } from './markup.js';
import { type PageOptions, titleOf, writePage } from './page.js';
import { table } from './table.js';

/** Writes what a fit found in a listing as an HTML page. */
export function writeListingFitReport(
  listing: ListingFit,
  name: string,
  path: string,
  page: PageOptions,
): Promise<void> {
  const { trace, cautions } = asShown({ trace: name }, page);
  const body = [
    decisionBlock({
      answer: listingInWords(listing),
      figures: figuresOf(listing),
      notes: [growthInWords(listing)],
      cautions,
    }),
    section('What a rule would move at once', grid(movedChart(listing), table(listing.idle, idleColumns(listing)))),
  ];
  const subtitle = `As listed at ${formatMinute(listing.time)}.`;
  return writePage({ title: `A profile fitted to ${titleOf(trace)}`, subtitle, body }, path, page);
}

function figuresOf({ bytes, files, growth: { value, range } }: ListingFit): KeyFigure[] {
  return [
    { label: 'Held', value: formatSize(bytes), detail: counted(files, 'file') },
    keyFigure('Growth a year', value, formatShare, range.length === 2 ? [range[0], range[1]] : undefined),
  ];
}

function movedChart({ idle }: ListingFit) {
  const points = (isExact: boolean) =>
    idle.flatMap(({ bytes, exact }, y) => (exact === isExact && bytes > 0 ? { x: bytes, y } : []));
  return chart({
    title: 'Data by how long it has been idle',
    x: { label: 'Data', field: 'bytes', unit: 'bytes' },
    y: { label: 'Idle for at least', field: 'idle', unit: idle.map(({ days }) => `${days} days`) },
    series: [
      { name: 'In the listing', look: 0, style: 'bars', points: points(true) },
      { name: 'Assumed by the profile', look: 7, style: 'bars', points: points(false) },
    ],
  });
}
