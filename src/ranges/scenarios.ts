import { errorFactorsOf } from '../model/assumed-reads.js';
import { scaleOfFit } from '../model/parts/fitted/scale.js';
import { kindsOf } from '../model/parts/index.js';
import type { Profile } from '../model/profile-schema.js';
import { power } from '../support/random.js';

/** The profile as it would be if all that it leaves open turned out well, and badly. Any other is its own truth. */
export function scenariosOf(profile: Profile): Profile[] | undefined {
  const own = kindsOf(profile)
    .map((kind) => kind.scenarios?.(profile))
    .find(Boolean);
  if (!profile.assumedReads) return own;
  return (own ?? [profile, profile]).map((scenario, index) => withOtherReads(scenario, 2 * index - 1));
}

/** Whether the scenarios make other traces than the profile's own. A fit's do only at another size than its log's. */
export function hasOtherScenarios(profile: Profile): boolean {
  const { users, days } = scaleOfFit(profile);
  const isOpen = kindsOf(profile).some((kind) => kind.field !== 'fitted' && kind.scenarios?.(profile));
  return users !== 1 || days >= 1 + 1e-9 || isOpen || withOtherReads(profile, 1) !== profile;
}

/** The profile with its assumed reads as much busier (1) or quieter (-1) as it allows, or itself if it allows nothing. */
function withOtherReads(profile: Profile, side: number): Profile {
  const { idleTimes = 1, cold = 1 } = profile.assumedReads ? errorFactorsOf(profile.assumedReads) : {};
  if (idleTimes === 1 && cold === 1) return profile;
  const kind = kindsOf(profile).findLast((kind) => kind.withOtherReads);
  return kind?.withOtherReads?.(profile, power(idleTimes, side), power(cold, -side)) ?? profile;
}
