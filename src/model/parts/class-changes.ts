// How a profile of file classes is scaled and perturbed.
import { sum } from '../../support/arrays.js';
import type { Profile } from '../profile-schema.js';
import type { FileClass } from './file-class-schema.js';

export function withFewerFiles(profile: Profile, share: number): Profile {
  return withEachClass(profile, ({ startingFiles = 0, createsPerDay = 0, ...spec }) => ({
    ...spec,
    startingFiles: startingFiles === 'steady' ? startingFiles : startingFiles * share,
    createsPerDay: createsPerDay * share,
  }));
}

export function withOtherReads(profile: Profile, rate: number, coldOdds: number): Profile {
  const classes = Object.values(profile.classes ?? {});
  // Starting files move between the classes that are parted by idle time, and keep their number.
  const parted = ({ startingIdle, startingFiles = 0 }: FileClass) =>
    startingIdle && startingFiles !== 'steady' ? startingFiles : 0;
  const moved = (spec: FileClass) => parted(spec) * (spec.startingIdle?.under === undefined ? coldOdds : 1);
  const toKeep = sum(classes.map(parted)) / sum(classes.map(moved));
  return withEachClass(profile, (spec) => {
    const { rateFactor = 1, neverRead = 0 } = spec;
    return {
      ...spec,
      ...(parted(spec) > 0 && { startingFiles: moved(spec) * toKeep }),
      rateFactor: rateFactor * rate,
      neverRead: (neverRead * coldOdds) / (neverRead * coldOdds + 1 - neverRead),
    };
  });
}

/** The same files come and go, and none is referenced. */
export function withoutReads(profile: Profile): Profile {
  return withEachClass(profile, (spec) => ({ ...spec, rate: 0, startingIdle: undefined }));
}

function withEachClass(profile: Profile, change: (spec: FileClass) => FileClass): Profile {
  if (!profile.classes) return profile;
  const classes = Object.entries(profile.classes).map(([name, spec]) => [name, change(spec)]);
  return { ...profile, classes: Object.fromEntries(classes) };
}
