import { cautionOfAssumedReads } from '../model/assumed-reads.js';
import { workloadOf } from '../model/workload-of.js';
import { InputError } from '../support/errors.js';
import { reportStep } from '../support/running-call.js';
import { withSpool } from '../trace/readers/spool.js';
import type { Trace } from '../trace/trace.js';
import { withTreeChecked } from './check-tree.js';
import { type FitResult, fit } from './fit.js';
import { fitPartialReads } from './fit-partial-reads.js';
import { fitStartingTiers } from './fit-starting-tiers.js';
import type { AccessTimesChoice } from './listing/access-times.js';
import { fitListing, LISTING_STEPS } from './listing/fit-listing.js';
import { readListing, readTwoListings } from './listing/read-listing.js';
import { KeptNames, type NamesToKeep } from './tree/kept-names.js';

export interface FitOptions {
  /** Another listing of the same site. What changed between the two narrows the ranges. */
  earlier?: Trace;
  /** For a listing with a log: which of the two to build on. The listing if the log is short, unless given. */
  from?: 'listing' | 'log';
  /** Whether to believe a listing's access times. They are judged by their pattern unless given. */
  accessTimes?: AccessTimesChoice;
  /** The real names that the profile may hold. None unless given. */
  keepFolders?: NamesToKeep;
}

/** Makes a profile from a log, a listing, or both. */
export function fitAny(trace: Trace, options: FitOptions = {}): Promise<FitResult> {
  if (isTakenAsLog(options)) return fit(trace, options.keepFolders);
  return withSpool(trace, async (kept) => {
    const ofListing = await fitIfListing(kept, options);
    cautionOfAssumedReads(ofListing?.profile.assumedReads);
    return ofListing ?? fit(kept, options.keepFolders);
  });
}

/** A trace without users is fitted as one user's, so a count would multiply the whole site. */
export function requireUsersFor(users: number | string | undefined, trace: Trace): void {
  if (typeof users === 'number' && !trace.columns.has('user'))
    throw new InputError(`${trace.name} does not say how many users it has. Give a multiple, such as --users 2x.`);
}

function isTakenAsLog({ earlier, from, accessTimes }: FitOptions): boolean {
  if (from !== 'log' || !(earlier || accessTimes)) return from === 'log';
  throw new InputError(`--${earlier ? 'earlier' : 'access-times'} is for a listing, and does not go with --from log.`);
}

/** Nothing if the trace, which must be repeatable, is better fitted as a log. */
export async function fitIfListing(trace: Trace, options: FitOptions): Promise<FitResult | undefined> {
  if (isTakenAsLog(options)) return undefined;
  const { earlier, from, accessTimes, keepFolders } = options;
  const isForListing = earlier || accessTimes || from === 'listing';
  // A generated trace is fitted for its events, however few days it has.
  const takes = isForListing ? 'any' : workloadOf(trace) ? 'none' : 'short';
  if (isForListing) reportStep('Reading the listing', 0, LISTING_STEPS);
  const names = () => KeptNames.of(trace, keepFolders);
  const read = await (earlier
    ? withSpool(earlier, (other) => readTwoListings(other, trace, names))
    : readListing(trace, takes, names));
  if (read) {
    const result = await withTreeChecked(await fitListing(trace.name, read, accessTimes), trace);
    const sections = { ...(await fitPartialReads(trace)), ...(await fitStartingTiers(trace)) };
    return { ...result, profile: { ...result.profile, ...sections } };
  }
  if (!isForListing) return undefined;
  throw new InputError(
    `${trace.name} does not begin with a listing. Name one beside the log, or leave out --${from ? 'from' : 'access-times'}.`,
  );
}
