// A site too large to generate whole is stood for by a part of it.
import { sum } from '../support/arrays.js';
import { growthFactor } from './growth.js';
import { FileClassModel } from './parts/file-class-model.js';
import { kindsOf, peakFilesOf } from './parts/index.js';
import type { Profile } from './profile-schema.js';

/** A sample looks at every user, and at every file that it might keep. Past the first of these, that is most of its time. */
const [MANY_FILES, ENOUGH_FILES, ENOUGH_USERS] = [10e6, 2e6, 20_000];
/** A class of a few busy or large files must not be left to chance. */
const ENOUGH_IN_A_CLASS = 200;
/** The sample should still have several files to choose from for each that it keeps. */
const CHOICE = 4;
/** A sample looks at each file of a listing that it might keep, so of more it is shown only a part. */
const MOST_LISTED = 20_000_000;

/** Each of the part's files stands for 1 / `share` of the whole's. */
export interface SitePart {
  part: Profile;
  share: number;
}

/** About `mostFiles` files, of all the users. Its starting files are the first of the whole's. */
export function miniatureOf(profile: Profile, mostFiles = Number.POSITIVE_INFINITY): SitePart {
  const share = Number((mostFiles / peakFilesOf(profile)).toPrecision(2));
  if (!(share < 1) || !hasOnlyClasses(profile)) return { part: profile, share: 1 };
  return { part: withFewerFiles(profile, 'classes', share), share };
}

/** A site of file classes that is large enough to draw a sample at `rate` from. */
export function smallerSite(profile: Profile, rate: number): SitePart {
  if (!hasOnlyClasses(profile)) return { part: profile, share: 1 };
  const { count, setSize = 1 } = profile.users;
  const files = Object.values(profile.classes ?? {})
    .map((spec) => new FileClassModel(spec))
    .map((model) => count * (model.startingFiles + model.createsIn(profile.days)))
    .filter((count) => count > 0);
  const share = Math.max(ENOUGH_FILES / sum(files), ENOUGH_IN_A_CLASS / Math.min(...files), CHOICE * rate);
  if (sum(files) <= MANY_FILES || share >= 1) return { part: profile, share: 1 };
  const users = Math.min(count, Math.ceil(Math.max(ENOUGH_USERS, share * count) / setSize) * setSize);
  const fewer = { ...profile, users: { ...profile.users, count: users } };
  return { part: withFewerFiles(fewer, 'classes', (share * count) / users), share };
}

/** One of at most `mostParts` equal parts of a listing. */
export function smallerListing(profile: Profile, mostParts: number): { part: Profile; parts: number } {
  const grown = profile.listed ? peakFilesOf(profile) * growthFactor(profile) : 0;
  const parts = Math.max(1, Math.floor(Math.min(grown / MOST_LISTED, mostParts)));
  return { part: withFewerFiles(profile, 'listed', 1 / parts), parts };
}

/** The files of classes are independent draws from the same laws, so any of them can stand for the rest. */
function hasOnlyClasses(profile: Profile): boolean {
  return kindsOf(profile).every(({ create, field }) => !create || field === 'classes');
}

function withFewerFiles(profile: Profile, section: keyof Profile, share: number): Profile {
  return (
    kindsOf(profile)
      .find(({ field }) => field === section)
      ?.withFewerFiles?.(profile, share) ?? profile
  );
}
