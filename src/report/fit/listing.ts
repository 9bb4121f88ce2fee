import type { IdleFiles, ListingFit } from '../../fit/listing/summary.js';
import { ratio } from '../../support/arrays.js';
import { formatNumber, formatShare, formatSize } from '../../support/units.js';
import type { FigureResult } from '../../verify/judge.js';
import { type Column, chart, grid, type KeyFigure, type Printable, table } from '../answer.js';
import { keyFigure } from '../ranges.js';
import { counted, orDash } from '../words.js';
import { structureTable } from './answer.js';

const USUAL_RULE = 90;
/** A daily share of the bytes. */
const NEGLIGIBLE = 1e-4;

/** What a fit found in a listing. The rows are one for each idle time. */
export function listingFitAnswer(fit: { listing: ListingFit; structure: FigureResult[] }): Printable {
  const { listing } = fit;
  const { verdict, run } = listing.accessTimes;
  const isDistrusted = verdict === 'stale' || (run && run.ended < USUAL_RULE);
  const rows = listing.idle.filter((row, at) => at < 3 || row.bytesAsOld !== 0);
  return {
    json: fit,
    rows: listing.idle,
    headline: [listingInWords(listing)],
    figures: figuresOf(listing),
    notes: [
      growthInWords(listing),
      isDistrusted ? 'If the access times are those of real use, add --access-times trust.' : '',
    ],
    details: () => [grid(movedChart(listing), table(rows, idleColumns(listing))), structureTable(fit)],
  };
}

function listingInWords({ files, bytes, owners, idle }: ListingFit): string {
  const [rule] = idle.filter(({ days }) => days === USUAL_RULE);
  const part = (some: number) => `${formatSize(some)} (${formatShare(ratio(some, bytes))})`;
  const whole = `The listing has ${counted(files, 'file')} of ${formatSize(bytes)}${owners > 1 ? `, with ${formatNumber(owners)} owners` : ''}.`;
  if (rule.exact)
    return `${whole} A rule that moves what is idle for ${USUAL_RULE} days would move ${part(rule.bytes)} at once.`;
  if (rule.bytesAsOld === null)
    return `${whole} Its times do not say how much is idle for ${USUAL_RULE} days; the profile assumes ${part(rule.bytes)}.`;
  return `${whole} A rule that moves what is ${USUAL_RULE} days old would move ${part(rule.bytesAsOld)} at once. How much of that is idle is not known; the profile assumes ${part(rule.bytes)}.`;
}

function idleColumns({ bytes, idle }: ListingFit): Column<IdleFiles>[] {
  const about = ({ exact }: IdleFiles, text: string) => (exact ? text : `about ${text}`);
  const isEstimate = idle.some(({ exact }) => !exact);
  return [
    { title: 'Days', cell: ({ days }) => formatNumber(days) },
    { title: 'Files idle so long', cell: (row) => about(row, formatNumber(row.files)) },
    { title: 'Their bytes', cell: (row) => about(row, formatSize(row.bytes)) },
    { title: 'Of all bytes', cell: (row) => about(row, formatShare(ratio(row.bytes, bytes))) },
    {
      title: 'Bytes so old',
      cell: ({ bytesAsOld }) => orDash(bytesAsOld, formatSize),
      ...(!isEstimate && { lesser: 1 }),
    },
  ];
}

/** What the profile takes to happen next, on which all that it says of later days rests. */
function growthInWords({ growth: { value, range, from }, bytes, bytesReplacedPerDay }: ListingFit): string {
  const rate = `${formatShare(value)} in the next year (likely ${range.map(formatShare).join(' to ')})`;
  const growth = {
    measured: `The data grows by ${rate}, as measured since the first listing.`,
    ages: `The ages suggest that the data grows by ${rate}.`,
    assumed: `Growth is assumed to be ${rate}, since the listing has no ages.`,
  }[from];
  const replaced =
    bytesReplacedPerDay > NEGLIGIBLE * bytes
      ? `The profile deletes and replaces ${formatSize(bytesReplacedPerDay)} a day, which keeps the mix of ages.`
      : 'The profile deletes next to nothing.';
  return `${growth} ${replaced} --growth sets another rate${from === 'measured' ? '' : ', and a second listing would measure both'}.`;
}

function figuresOf({ bytes, files, growth: { value, range } }: ListingFit): KeyFigure[] {
  return [
    { label: 'Held', value: formatSize(bytes), detail: counted(files, 'file') },
    keyFigure('Growth a year', value, formatShare, [range[0], range[1]]),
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
