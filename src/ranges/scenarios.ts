import { scaleOfFit } from '../model/parts/fitted/scale.js';
import type { Fitted } from '../model/parts/fitted/schema.js';
import type { Profile } from '../model/profile-schema.js';
import { power } from '../support/random.js';
import { NINE_IN_TEN } from '../support/range.js';
import { withOtherReads } from './other-reads.js';
import { AT_ONCE, UNSEEN_USERS, userSamplingShare } from './sampling-error.js';

/** The chances that a file is new to further users, or days, are raised to these powers or their reciprocals. */
const SHARING_DOUBT = 1.3;
const RENEWAL_DOUBT = 2;
/** Likewise how fast those chances fall with yet more users, as a factor, and with yet more days, as a power. */
const SPREAD_DOUBT = 3;
const GROWTH_DOUBT = 0.2;
/** The sizes of other users' files are in doubt by no more than this factor, as a logarithm. */
const MOST_SIZE_DOUBT = 1.5;
/** A few users have most of the bytes and a sample more often lacks them than not, so that doubt leans upward. */
const SKEW = 0.25;

/** The profile as it would be if all that it leaves open turned out well, and badly. Any other is its own truth. */
export function scenariosOf(profile: Profile): Profile[] | undefined {
  const ofFit = scenariosOfFit(profile) ?? scenariosOfListing(profile);
  if (!profile.assumedReads) return ofFit;
  return (ofFit ?? [profile, profile]).map((scenario, index) => withOtherReads(scenario, 2 * index - 1));
}

/** Whether the scenarios make other traces than the profile's own. */
export function hasOtherScenarios(profile: Profile): boolean {
  const { users, days } = scaleOfFit(profile);
  const isOpen = withOtherReads(profile, 1) !== profile || scenariosOfListing(profile) !== undefined;
  return users !== 1 || days >= 1 + 1e-9 || isOpen;
}

/** A listing leaves its site's growth open, unless the profile states one. */
function scenariosOfListing(profile: Profile): Profile[] | undefined {
  const { listed } = profile;
  if (profile.growth !== undefined) return undefined;
  return listed?.growthRange?.map((growth) => ({ ...profile, listed: { ...listed, growth, pastGrowth: growth } }));
}

/**
 * The fitted profile as it would be if all that the trace leaves open turned out well, and badly: how many files
 * further users and days bring, and how large those are. At the trace's own size both are the profile itself.
 */
function scenariosOfFit(profile: Profile): [best: Profile, worst: Profile] | undefined {
  const { fitted } = profile;
  if (!fitted) return undefined;
  const { distinctBytes = 0, bytesReferenced = 0 } = fitted.errors?.users ?? {};
  const sizeError = Math.hypot(Math.max(distinctBytes, bytesReferenced), UNSEEN_USERS);
  const sizeDoubt = AT_ONCE * NINE_IN_TEN * sizeError * userSamplingShare(profile);
  const scenario = (side: -1 | 1): Profile => ({
    ...profile,
    sizeUnit: (profile.sizeUnit ?? 1) * Math.exp((side + SKEW) * Math.min(MOST_SIZE_DOUBT, sizeDoubt)),
    fitted: leaning(fitted, side),
  });
  return [scenario(-1), scenario(1)];
}

/** Leans toward more new files for 1, and toward fewer for -1. */
function leaning(fitted: Fitted, side: -1 | 1): Fitted {
  const { sharing, assumedSharing, growth, classes } = fitted;
  const isSharingUnknown = !sharing && assumedSharing === undefined;
  return {
    ...fitted,
    growth: Math.min(1, Math.max(0.01, growth + side * GROWTH_DOUBT)),
    ...(sharing && { sharing: { ...sharing, spread: sharing.spread * power(SPREAD_DOUBT, side) } }),
    ...(isSharingUnknown && { assumedSharing: side > 0 ? 0 : 1 }),
    classes: classes.map(({ unshared = 1, renewed = 0, ...spec }) => ({
      ...spec,
      unshared: power(unshared, power(SHARING_DOUBT, -side)),
      renewed: power(renewed, power(RENEWAL_DOUBT, -side)),
    })),
  };
}
