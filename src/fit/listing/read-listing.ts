import { InputError } from '../../support/errors.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import { rowFilter, someFiles } from '../../trace/filter.js';
import type { Trace } from '../../trace/trace.js';
import { type KeptNames, nameInTree } from '../tree/kept-names.js';
import { ListedTree } from '../tree/listed-tree.js';
import { FileTally } from './file-tally.js';
import { FollowUp } from './follow-up.js';
import { type AddFile, LaterEvents } from './later-events.js';
import { RepeatedNames } from './repeated-names.js';

/** A log of more days than this shows enough by itself. So does one that uses this share of the files, or this often. */
const SHORT_LOG = { days: 21, share: 0.5, dailyReferences: 4 };
/** Times closer than this, in seconds, show no change that lasts. */
const SAME_SCAN = SECONDS_PER_DAY / 2;
/** Two listings are compared on about so many files, chosen by name. */
const COMPARED_FILES = 400_000;

/** Which logs after a listing still leave it a listing. */
export type TakenLogs = 'none' | 'short' | 'any';

/** Finding the names to keep may take a pass, so it is put off until there is a listing. */
type Names = () => Promise<KeptNames | undefined>;

/** The files as they were last seen, and what became of those that were seen before. */
export interface ListingRead {
  tally: FileTally;
  tree: ListedTree;
  followUp?: FollowUp;
}

type Counting = ListingRead & { add: AddFile };

/** The listing that a trace opens with, wound forward through what follows. None if the trace is better fitted as a log. */
export async function readListing(trace: Trace, takes: TakenLogs, names?: Names): Promise<ListingRead | undefined> {
  const repeats = new RepeatedNames();
  let kept: KeptNames | undefined;
  let first: Counting | undefined;
  let later: LaterEvents | undefined;
  for await (const { batch, isOpening } of inParts(trace)) {
    if (isOpening) {
      if (!first) kept = await names?.();
      first ??= countingAt(batch.time[0], kept);
      const { size, born, seen, user } = batch;
      for (let row = 0; row < batch.length; row++) first.add(batch, row, size[row], born[row], seen[row], user[row]);
      repeats.consume(batch);
      continue;
    }
    if (!first) return undefined;
    later ??= new LaterEvents(first.tally.time);
    later.consume(batch);
    if (takes === 'none' && later.references > 0) return undefined;
    if (takes === 'short' && later.isReadLog && isLongOrWide(first.tally, later)) return undefined;
  }
  if (!first) return undefined;
  if (later && takes === 'short' && later.references > 0 && !addsToListing(first.tally, later)) return undefined;
  repeats.refuseMany(trace.name);
  if (!later) return first;
  const [{ tally, tree, add }, followUp] = [countingAt(later.end, kept), new FollowUp(first.tally, later)];
  for await (const { batch, isOpening } of inParts(trace)) {
    if (isOpening) later.windForward(batch, (row, fate) => followUp.add(batch, row, fate), add);
    else later.addNewFiles(batch, add);
  }
  return { tally, tree, followUp: later.end - first.tally.time < SAME_SCAN ? undefined : followUp };
}

function countingAt(time: number, kept: KeptNames | undefined): Counting {
  const [tally, tree] = [new FileTally(time), new ListedTree(kept)];
  const add: AddFile = (batch, row, size, born, seen, owner) => {
    const names = nameInTree(batch.names, row, kept);
    const branch = kept?.branchOf(names, row) ?? 0;
    tree.add(names, row, branch, size, owner, tally.add(size, born, seen, owner, branch));
  };
  return { tally, tree, add };
}

/** Two listings of one site, in either order. */
export async function readTwoListings(one: Trace, other: Trace, names?: Names): Promise<ListingRead> {
  const kept = await names?.();
  const [[earlier, { tally: first }], [trace, { tally, tree }]] = [
    await onlyListing(one, kept),
    await onlyListing(other, kept),
  ].sort(([, a], [, b]) => a.tally.time - b.tally.time);
  if (tally.time - first.time < SAME_SCAN) {
    throw new InputError(
      `${earlier.name} and ${trace.name} are dated less than half a day apart, so they show no change. Fit the later one alone.`,
    );
  }
  const share = Math.min(1, COMPARED_FILES / Math.max(first.files, tally.files));
  const later = new LaterEvents(first.time);
  for await (const batch of someFiles(trace, share).rows()) later.consume(batch);
  const followUp = new FollowUp(first, later, 1 / share);
  for await (const batch of someFiles(earlier, share).rows())
    later.windForward(batch, (row, fate) => followUp.add(batch, row, fate));
  if (!followUp.hasSurvivors) {
    throw new InputError(
      `${earlier.name} and ${trace.name} have no file in common. If they list one site, --columns file=COLUMN must give the same names in both.`,
    );
  }
  return { tally, tree, followUp };
}

async function onlyListing(trace: Trace, kept?: KeptNames): Promise<[Trace, ListingRead]> {
  const read = await readListing(trace, 'any', async () => kept);
  if (read && !read.followUp) return [trace, read];
  throw new InputError(`${trace.name} has events, and only plain listings can be compared. Fit it alone.`);
}

function isLongOrWide(first: FileTally, later: LaterEvents): boolean {
  return later.end - first.time > SHORT_LOG.days * SECONDS_PER_DAY || later.names > SHORT_LOG.share * first.files;
}

/** Whether the listing knows more than the log: it has times, and the log is two scans, or short and not busy. */
function addsToListing(first: FileTally, later: LaterEvents): boolean {
  const days = Math.max(1, (later.end - first.time) / SECONDS_PER_DAY);
  return first.withoutTimes < first.files / 2 && later.references <= SHORT_LOG.dailyReferences * later.names * days;
}

/** The trace's batches, cut where the `present` rows of its opening end. */
async function* inParts(trace: Trace): AsyncIterable<{ batch: EventBatch; isOpening: boolean }> {
  let [isOpening, until] = [true, Number.NaN];
  for await (const batch of trace.rows()) {
    if (batch.length === 0) continue;
    if (Number.isNaN(until)) until = batch.time[0] + SAME_SCAN;
    let cut = 0;
    while (isOpening && cut < batch.length && batch.op[cut] === Op.present && batch.time[cut] < until) cut++;
    if (cut > 0) yield { batch: cut === batch.length ? batch : rowFilter((_, row) => row < cut)(batch), isOpening };
    isOpening &&= cut === batch.length;
    if (!isOpening) yield { batch: cut === 0 ? batch : rowFilter((_, row) => row >= cut)(batch), isOpening };
  }
}
