// Some questions depend on more than each file's own use. A profile that lacks what one needs refuses it, or says so.
import { InputError } from '../support/errors.js';
import { raiseCaution } from '../support/running-call.js';
import type { Profile } from './profile-schema.js';
import { alikeOf } from './tree/schema.js';

/** Which file follows which; which files are used together; how much of a file a read sends; who shares it from where. */
export type Need = 'successors' | 'groups' | 'partial-reads' | 'sites';

/** Why a profile lacks it: it was fitted before fits learnt it, its fit missed it, or nothing told it. */
type Lack = 'old' | 'missed' | 'untold';

/** Call it before a question that is about the order of files and nothing else. `asker` is a command or a flag. */
export function requireSuccessors(profile: Profile | undefined, asker: string): void {
  if (profile && lackOf(profile, 'successors') === 'old')
    throw new InputError(
      `${asker} depends on which file follows which, and ${profile.name ?? 'the profile'} was fitted without that. ` +
        'Give the log itself, or fit it again.',
    );
  cautionOfMissing(profile, ['successors']);
}

/** Call it with what an answer turned out to depend on. */
export function cautionOfMissing(profile: Profile | undefined, needs: readonly Need[]): void {
  for (const need of needs) {
    const lack = profile && lackOf(profile, need);
    if (lack) raiseCaution({ kind: `no-${need}`, isOld: lack === 'old', wasMissed: lack === 'missed' });
  }
}

function lackOf(profile: Profile, need: Need): Lack | undefined {
  const { fitted, listed, assumedReads, partialReads } = profile;
  if (need === 'sites') return fitted || listed ? 'untold' : undefined;
  if (need === 'partial-reads' && partialReads && !fitted?.errors?.structure) return undefined;
  if (fitted) {
    const missed = fitted.errors?.structure;
    return !missed ? 'old' : missed.includes(need) ? 'missed' : undefined;
  }
  // A written profile says how much its reads send, unless it only assumes them.
  if (need === 'partial-reads') return assumedReads ? 'untold' : undefined;
  return usesGroups(profile) ? undefined : 'untold';
}

function usesGroups({ classes = {}, tree, archive, runs, jobs, datasets }: Profile): boolean {
  const inFolders = Object.values(classes).some(({ alike }) => (alike?.use ?? alikeOf(tree).use) > 0);
  return Boolean((tree && inFolders) || archive || runs || jobs || datasets);
}
