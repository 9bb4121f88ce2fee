import { power } from '../../../support/random.js';
import { NINE_IN_TEN } from '../../../support/range.js';
import type { Profile } from '../../profile-schema.js';
import { AT_ONCE, UNSEEN_USERS, userSamplingShare } from './scale.js';
import type { Fitted } from './schema.js';

/** The chances that a file is new to further users, or days, are raised to these powers or their reciprocals. */
const SHARING_POWER = 1.3;
const RENEWAL_POWER = 2;
/** Likewise how fast those chances fall with yet more users, as a factor, and with yet more days, as a power. */
const SPREAD_FACTOR = 3;
const GROWTH_MARGIN = 0.2;
/** The sizes of other users' files are off by no more than this factor, as a logarithm. */
const MOST_SIZE_MARGIN = 1.5;
/** A few users have most of the bytes and a sample more often lacks them than not, so that margin is wider upward. */
const SKEW = 0.25;

/**
 * The fitted profile as it would be if all that the trace leaves open turned out well, and badly: how many files
 * further users and days bring, and how large those are. At the trace's own size both are the profile itself.
 */
export function scenarios(profile: Profile): [best: Profile, worst: Profile] | undefined {
  const { fitted } = profile;
  if (!fitted) return undefined;
  const { distinctBytes = 0, bytesReferenced = 0 } = fitted.errors?.users ?? {};
  const sizeError = Math.hypot(Math.max(distinctBytes, bytesReferenced), UNSEEN_USERS);
  const sizeMargin = AT_ONCE * NINE_IN_TEN * sizeError * userSamplingShare(profile);
  const scenario = (side: -1 | 1): Profile => ({
    ...profile,
    sizeUnit: (profile.sizeUnit ?? 1) * Math.exp((side + SKEW) * Math.min(MOST_SIZE_MARGIN, sizeMargin)),
    fitted: perturbed(fitted, side),
  });
  return [scenario(-1), scenario(1)];
}

/** With more new files for 1, and fewer for -1. */
function perturbed(fitted: Fitted, side: -1 | 1): Fitted {
  const { sharing, assumedSharing, growth, classes } = fitted;
  const isSharingUnknown = !sharing && assumedSharing === undefined;
  return {
    ...fitted,
    growth: Math.min(1, Math.max(0.01, growth + side * GROWTH_MARGIN)),
    ...(sharing && { sharing: { ...sharing, spread: sharing.spread * power(SPREAD_FACTOR, side) } }),
    ...(isSharingUnknown && { assumedSharing: side > 0 ? 0 : 1 }),
    classes: classes.map(({ unshared = 1, renewed = 0, ...spec }) => ({
      ...spec,
      unshared: power(unshared, power(SHARING_POWER, -side)),
      renewed: power(renewed, power(RENEWAL_POWER, -side)),
    })),
  };
}
