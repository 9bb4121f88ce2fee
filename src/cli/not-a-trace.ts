import { POLICIES } from '../replay/policies/index.js';
import { readDocument } from '../support/documents.js';
import { nearest } from '../support/errors.js';
import { kindOfDocument } from '../support/file-kinds.js';
import { statsIfAny } from '../support/local-path.js';
import { shippedNames } from '../support/package-files.js';

/** What to do instead, if a path that could not be read as a trace is something else that filetide knows. */
export async function whatItIsInstead(path: string): Promise<string | undefined> {
  const profile = (name: string) => `${name} is a profile, not a trace. Write --profile ${name}`;
  const hierarchy = `${path} is a storage hierarchy, not a trace. Write --hierarchy ${path}`;
  const stats = statsIfAny(path);
  if (!stats) {
    if (shippedNames('profiles/storage').includes(path)) return hierarchy;
    if (POLICIES.some(({ name }) => name === path)) return `${path} is a policy, not a trace. Write --policy ${path}`;
    const profiles = shippedNames('profiles');
    if (profiles.includes(path)) return profile(path);
    const [near] = /[./\\]/.test(path) ? [] : nearest(path, profiles);
    return near && `Cannot read ${path}: no such file or folder. For the profile, write --profile ${near}`;
  }
  if (!stats.isFile() || !/\.(json|ya?ml)$/i.test(path)) return undefined;
  const kind = kindOfDocument(Object.keys(await readDocument(path).catch(() => ({}))));
  if (kind === 'hierarchy' || kind === 'rules') return hierarchy;
  if (kind === 'sweep') return `${path} is a sweep, not a trace. Run: filetide sweep ${path}`;
  return kind === 'profile' ? profile(path) : undefined;
}
