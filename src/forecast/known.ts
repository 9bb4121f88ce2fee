// What a log, a listing, a profile or a table of past totals shows of a site today.
import { draftOf } from '../fit/draft.js';
import { fit } from '../fit/fit.js';
import { type FitOptions, fitIfListing, requireUsersFor } from '../fit/fit-any.js';
import { resolveProfile } from '../model/load-profile.js';
import { peakFilesOf } from '../model/parts/index.js';
import type { Profile } from '../model/profile-schema.js';
import { startOf } from '../model/site.js';
import { workloadOf } from '../model/workload-of.js';
import { InputError } from '../support/errors.js';
import { DEFAULT_SEED } from '../support/random.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { Op } from '../trace/batch.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { affordableShare, withGenerated } from './affordable.js';
import { statedFactsOf } from './basis.js';
import { startingStockOf } from './generated-future.js';
import type { Stock } from './live-files.js';
import { historyOf, type LogHistory, pastOf, saysWhatIsOnDisk, trendOfLog } from './log-history.js';

/** A fit of a listing knows only the totals at its log's ends. From so many days on, those between are worth a pass. */
const LONG_LOG_DAYS = 90;

export interface SourceOptions extends FitOptions {
  users?: number | string;
  /** For a log: the share of further users' files that are in use already. */
  sharing?: number;
  sample?: number;
  seed?: string;
  /** How much the data grows in a year: by a share, or by so many bytes. As the source shows unless given. */
  growth?: number | { bytes: number };
  /** Seconds at the start of each year's trace that are not counted. */
  warmup?: number;
}

/** What a question depends on. */
export interface Needs {
  /** How the files are used. */
  use: boolean;
  /** Which are used together, and how much of each is read. */
  structure: boolean;
  /** The longest time that any rule of the storage waits. */
  slowest: number;
}

export interface Known {
  name: string;
  seed: string;
  users: number;
  today: Stock;
  /** `today` was counted, not generated. */
  isCounted: boolean;
  /** Absent where only the totals are asked for, and those need no fit. */
  profile?: Profile;
  /** Only for a log, or a profile that is like one: it has no starting files that stand for the site. */
  log?: LogHistory;
  /** The log itself, where it can stand for each year: no generated period is as true. */
  real?: Recording;
  /** When the log ended or the listing was made. A profile that was not fitted has no time. */
  time?: number;
}

/** Lends `use` what the source shows. A trace must be repeatable. */
export async function withKnown<Result>(
  source: Trace | Profile,
  options: SourceOptions,
  needs: Needs,
  use: (known: Known) => Promise<Result>,
): Promise<Result> {
  const workload = 'batches' in source ? workloadOf(source) : undefined;
  const site = { name: source.name ?? 'the profile', seed: options.seed ?? workload?.seed ?? DEFAULT_SEED };
  if (!('batches' in source)) return use({ ...site, ...(await ofProfile(source, options, site.seed)) });
  if (workload && !workload.shard) return use({ ...site, ...(await ofProfile(workload.profile, options, site.seed)) });
  requireUsersFor(options.users, source);
  const listed = await ofListing(source, options);
  if (listed) return use({ ...site, ...listed });
  return withRecording(source, async (log) => use({ ...site, ...(await ofLog(log, options, needs)) }));
}

type Learnt = Omit<Known, 'name' | 'seed'>;

async function ofProfile(given: Profile, options: SourceOptions, seed: string): Promise<Learnt> {
  const { earlier, from, accessTimes } = options;
  if (earlier || from || accessTimes)
    throw new InputError(
      `--${earlier ? 'earlier' : from ? 'from' : 'access-times'} is for a listing, not for a profile.`,
    );
  const profile = await toForecast(given, options);
  const known = { profile, users: profile.users.count, isCounted: false, time: timeOf(profile) };
  // It is generated only to be counted, for which it does not matter that its reads are assumed.
  const { assumedReads: _, ...asItIs } = withoutGrowth(profile);
  if (!profile.fitted && (await startsWithFiles(asItIs, seed)))
    return { ...known, today: asStated(await startingStockOf(asItIs, seed), given) };
  const own = { ...asItIs, days: profile.fitted ? profile.fitted.load.to / SECONDS_PER_DAY : profile.days };
  const sampling = { seed, sample: options.sample ?? affordableShare(own) };
  const log = await withGenerated(own, sampling, (trace) => withRecording(trace, historyOf));
  return { ...known, today: log.today, log };
}

/** Nothing if the trace is better taken as a log. */
async function ofListing(trace: Trace, options: SourceOptions): Promise<Learnt | undefined> {
  const fitted = await fitIfListing(trace, options);
  if (!fitted?.listing) return undefined;
  const { files, bytes, owners, followUp } = fitted.listing;
  const hasLongLog = followUp?.from === 'log' && followUp.days >= LONG_LOG_DAYS;
  const log = hasLongLog ? await withRecording(trace, historyOf) : undefined;
  const trend = log?.showsGrowth ? trendOfLog(log, pastOf(log, 'bytes')) : fitted.profile.trend;
  return {
    profile: await toForecast({ ...fitted.profile, trend }, options),
    users: owners,
    time: timeOf(fitted.profile),
    today: { files, bytes },
    isCounted: true,
  };
}

async function ofLog(recording: Recording, options: SourceOptions, needs: Needs): Promise<Learnt> {
  const { users, sharing, keepFolders } = options;
  const log = await historyOf(recording);
  if (log.today.files <= 0)
    throw new InputError(`${recording.name} has no files left at its end, so nothing can grow.`);
  const known = { log, today: log.today, users: log.users, isCounted: true, time: log.end };
  if (!needs.use && users === undefined && sharing === undefined) return known;
  const real = standsForItself(log, options) ? recording : undefined;
  // Nothing is generated then, so a fit need only say how far the log's rates may be off.
  const fitted = real
    ? await draftOf(real)
    : (await fit(recording, keepFolders, { structure: !needs.structure })).profile;
  const profile = await toForecast(fitted, options);
  return { ...known, profile, users: profile.users.count, real };
}

/** It cannot where a period must be longer than the log, or have other users or further new files. */
function standsForItself(log: LogHistory, { users = '1x', growth, warmup }: SourceOptions): boolean {
  const isWarm = warmup === undefined ? saysWhatIsOnDisk(log) : warmup === 0;
  const hasSameUsers = typeof users === 'string' ? Number.parseFloat(users) === 1 : users === log.users;
  return isWarm && hasSameUsers && !(log.isWhole && typeof growth === 'number' && growth > 0);
}

/** Generated files only come near the bytes that the facts state. Further off, the profile has been changed since. */
function asStated(made: Stock, profile: Profile): Stock {
  const { bytes = made.bytes } = statedFactsOf(profile) ?? {};
  return Math.abs(made.bytes / bytes - 1) < 0.02 ? { ...made, bytes } : made;
}

function timeOf(profile: Profile): number | undefined {
  const { start, fitted, listed } = profile;
  return start && (fitted || listed) ? startOf(profile) / 1000 + (fitted?.load.to ?? 0) : undefined;
}

async function toForecast({ expected: _figures, ...fields }: Profile, { sharing }: SourceOptions): Promise<Profile> {
  const { profile } = await resolveProfile(fields, { sharing });
  // An archive's trace may leave out its catalogue and ingest, which are what grows.
  return profile.archive ? { ...profile, archive: { ...profile.archive, rows: 'catalogue' } } : profile;
}

export function withoutGrowth({ growth, trend, growing, additions, keepDays, ...profile }: Profile): Profile {
  return profile;
}

async function startsWithFiles(profile: Profile, seed: string): Promise<boolean> {
  if (profile.listed) return true;
  if (profile.classes && !profile.archive && !profile.runs && peakFilesOf({ ...profile, days: 0 }) >= 1) return true;
  return withGenerated({ ...profile, days: 1 }, { seed, sample: affordableShare(profile) }, async (trace) => {
    for await (const { op } of trace.rows()) return op[0] === Op.present;
    return false;
  });
}
