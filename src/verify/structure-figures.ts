// The figures of structure that a profile is held to, their bounds, and what a trace needs to show each.

import { Structure, type StructureSummary } from '../analyze/structure/structure.js';
import type { Figure } from '../model/expected-schema.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { Extent } from '../trace/extent.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { STANDARD_ERRORS } from './judge.js';
import type { Settings } from './measures/measure.js';
import { requestOf } from './measures/measure.js';
import type { Reading } from './measures/reading.js';
import { openingOf, STARTING, startingTree, structure } from './measures/structure.js';
import { structureEffects } from './measures/structure-effects.js';

/** Data that fits the four drives of disk-lto9 stays mounted. */
const MOUNTED_BYTES = 4 * 18e12;
/** Until a file is so old, gcs-lifecycle bills only the bytes and the references, which have figures of their own. */
const FIRST_RULE_DAYS = 30;
const BY_CHANCE = 'It rests on so little that chance could use over half of its tolerance.';
const NO_BOUND = 'It describes the tree, and has no bound.';

type Bound = { factor: number } | { plusMinus: number } | { within: number } | { max: number };
type Facts = StructureSummary & {
  extent: Extent;
  hasUsers: boolean;
  hasAges: boolean;
  days: number;
};

interface Row {
  measure: string;
  label: string;
  bound?: Bound;
  /** Whether a trace has what it needs. */
  needs(facts: Facts): unknown;
  settings?(facts: Facts): Settings;
}

const timedUsers = ({ hasUsers, days }: Facts) => hasUsers && days > 0;
const hasReferences = ({ extent }: Facts) => extent.references > 0;
/** Only a long trace is spared the replays, since a few successors can save a few misses. */
const hasNothingToPrefetch = ({ extent, nextAsLastTime }: Facts) =>
  extent.references > 1e6 && (nextAsLastTime ?? 0) < 0.001;
const hasTree = ({ tree }: Facts) => tree;
const treeInUse = (facts: Facts) => hasTree(facts) && hasReferences(facts);

const ROWS: Row[] = [
  { measure: 'sessions-per-user', label: 'Sessions a user', bound: { factor: 1.3 }, needs: timedUsers },
  { measure: 'busiest-users', label: 'Users in the busiest ten minutes', bound: { factor: 1.3 }, needs: timedUsers },
  {
    measure: 'busiest-references',
    label: 'References in the busiest second',
    bound: { factor: 1.5 },
    needs: ({ days }) => days > 0,
  },
  {
    measure: 'hour-difference',
    label: 'Share of uses at another hour of the day',
    bound: { max: 0.1 },
    needs: ({ days, hourShares }) => days >= 1 && hourShares,
    settings: ({ hourShares }) => ({ shares: (hourShares ?? []).map((share) => Number(share.toFixed(3))).join(' ') }),
  },
  {
    measure: 'next-in-folder',
    label: 'Share of next files in the same folder',
    bound: { plusMinus: 0.1 },
    needs: hasTree,
  },
  {
    measure: 'next-as-last-time',
    label: 'Share of next files as last time',
    bound: { plusMinus: 0.05 },
    needs: hasReferences,
  },
  {
    measure: 'prefetch-saving',
    label: 'Share of misses saved by prefetching',
    bound: { plusMinus: 0.03 },
    needs: (facts) => hasReferences(facts) && !hasNothingToPrefetch(facts),
    settings: () => ({ capacity: '5%', depth: 4 }),
  },
  {
    measure: 'lto9-mounts',
    label: 'Mounts under disk-lto9',
    bound: { within: 0.3 },
    needs: (facts) => hasReferences(facts) && facts.days > 0 && facts.extent.peakLiveBytes > MOUNTED_BYTES,
    settings: () => ({ capacity: '30%' }),
  },
  {
    measure: 'sent-share',
    label: 'Share of a file that reads send',
    bound: { within: 0.1 },
    needs: ({ partialReadShare }) => partialReadShare,
  },
  {
    measure: 'gcs-bill',
    label: 'Bill under gcs-lifecycle, USD',
    bound: { within: 0.1 },
    needs: ({ extent, hasAges, days }) => extent.hasSizes && days > (hasAges ? 0 : FIRST_RULE_DAYS),
  },
  { measure: 'folders', label: 'Folders', bound: { factor: 1.3 }, needs: hasTree },
  { measure: 'folder-depth', label: 'Folders above a file', needs: hasTree },
  { measure: 'folder-files', label: 'Files in the median folder', needs: hasTree },
  { measure: 'files-used-together', label: 'Files used in a folder on a day', needs: treeInUse },
  { measure: 'folder-owner-likeness', label: 'Likeness in a folder: owner', needs: hasTree },
  { measure: 'folder-size-likeness', label: 'Likeness in a folder: size', needs: hasTree },
  { measure: 'folder-age-likeness', label: 'Likeness in a folder: age', needs: hasTree },
  { measure: 'folder-idle-likeness', label: 'Likeness in a folder: idle time', needs: hasTree },
  { measure: 'folder-use-likeness', label: 'Likeness in a folder: use', needs: treeInUse },
];

export type StructureFigure = Figure & { label: string; value: number };

/** What a trace shows of each figure for which it has what it needs, with the bounds for a profile of it. */
export async function structureFiguresOf(
  trace: Recording,
  isWanted = (_measure: string) => true,
): Promise<StructureFigure[]> {
  const extent = await Extent.of(trace);
  const tallies = await Structure.of(trace);
  const facts = {
    ...tallies.summary(),
    extent,
    hasUsers: tallies.use.users > 1,
    hasAges: trace.columns.has('born'),
    days: tallies.use.uses > 0 ? (extent.lastTime - extent.firstTime) / SECONDS_PER_DAY : 0,
  };
  const rows = ROWS.filter(({ measure, needs }) => isWanted(measure) && needs(facts));
  const requests = rows.map(({ measure, settings }) => ({ measure, with: settings?.(facts) ?? {} }));
  const readings = await readStructure(trace, requests);
  return rows.flatMap(({ measure, label, bound, settings }, at) => {
    const { value, chance = 0 } = readings[at];
    if (!Number.isFinite(value)) return [];
    const shownOnly = bound ? (STANDARD_ERRORS * chance > toleranceOf(bound, value) ? BY_CHANCE : undefined) : NO_BOUND;
    const own = settings && { with: requests[at].with };
    return around(
      { label, measure, ...own, value, ...(shownOnly && { shownOnly }) },
      bound && 'max' in bound ? 0 : value,
    );
  });
}

/** As `structureFiguresOf`, for the tree of the listing that a trace opens with. */
export async function treeFiguresOf(trace: Trace, isWanted = (_measure: string) => true): Promise<StructureFigure[]> {
  const isOfListing = (measure: string) =>
    Object.hasOwn(startingTree.measures, STARTING + measure) && isWanted(STARTING + measure);
  const figures = await withRecording(openingOf(trace), (listing) => structureFiguresOf(listing, isOfListing));
  return figures.map((figure) => ({ ...figure, measure: STARTING + figure.measure }));
}

/** The figure with its bounds around this value. */
export function around(figure: StructureFigure, exact: number): StructureFigure {
  const rounded = (value: number) => Number(value.toPrecision(3));
  const value = rounded(exact);
  const bound = ROWS.find(({ measure }) => [measure, STARTING + measure].includes(figure.measure))?.bound;
  if (!bound || !('factor' in bound)) return { ...figure, value, ...bound };
  return { ...figure, value, min: rounded(value / bound.factor), max: rounded(value * bound.factor) };
}

/** One reading for each figure. A trace whose start alone is asked about is read no further. */
export async function readStructure(
  trace: Trace,
  figures: readonly Pick<Figure, 'measure' | 'with'>[],
): Promise<Reading[]> {
  const requests = figures.map(requestOf);
  if (requests.length === 0) return [];
  if (requests.every(({ measure }) => measure.startsWith(STARTING))) return startingTree.measure(trace, requests);
  return withRecording(trace, async (recording) => {
    const readings: Reading[] = [];
    for (const request of requests) {
      const family = Object.hasOwn(structure.measures, request.measure) ? structure : structureEffects;
      readings.push(...(await family.measure(recording, [request])));
    }
    return readings;
  });
}

function toleranceOf(bound: Bound, value: number): number {
  if ('factor' in bound) return value * Math.log(bound.factor);
  if ('within' in bound) return value * bound.within;
  return 'max' in bound ? bound.max : bound.plusMinus;
}
