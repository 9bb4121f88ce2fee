import { doubtsOf } from '../model/assumed-reads.js';
import { withEachClass } from '../model/change-classes.js';
import type { FileClass } from '../model/parts/file-class-schema.js';
import type { Listed } from '../model/parts/listed/schema.js';
import type { Profile } from '../model/profile-schema.js';
import { sum } from '../support/arrays.js';
import { power } from '../support/random.js';

/** The profile with its assumed reads as much busier (1) or quieter (-1) as it allows, or itself if it allows nothing. */
export function withOtherReads(profile: Profile, side: number): Profile {
  const { idleTimes = 1, cold = 1 } = profile.assumedReads ? doubtsOf(profile.assumedReads) : {};
  if (idleTimes === 1 && cold === 1) return profile;
  const { listed } = profile;
  const odds = power(cold, -side);
  if (listed) return { ...profile, listed: withOtherReadPatterns(listed, power(idleTimes, side), odds) };
  const classes = Object.values(profile.classes ?? {});
  // Starting files move between the classes that are parted by idle time, and keep their number.
  const parted = ({ startingIdle, startingFiles = 0 }: FileClass) =>
    startingIdle && startingFiles !== 'steady' ? startingFiles : 0;
  const moved = (spec: FileClass) => parted(spec) * (spec.startingIdle?.under === undefined ? odds : 1);
  const toKeep = sum(classes.map(parted)) / sum(classes.map(moved));
  return withEachClass(profile, (spec) => {
    const { rateFactor = 1, neverRead = 0 } = spec;
    return {
      ...spec,
      ...(parted(spec) > 0 && { startingFiles: moved(spec) * toKeep }),
      rateFactor: rateFactor * power(idleTimes, side),
      neverRead: (neverRead * odds) / (neverRead * odds + 1 - neverRead),
    };
  });
}

/** `odds` multiplies the share of the files that are never read. */
function withOtherReadPatterns(listed: Listed, factor: number, odds: number): Listed {
  const bands = listed.bands.map((band) => ({
    ...band,
    readPatterns: band.readPatterns.map(([share, reads, ...rest]) => [
      reads === 0 ? share * odds : share,
      reads,
      ...rest,
    ]),
  }));
  return { ...listed, bands, rateFactor: (listed.rateFactor ?? 1) * factor };
}
