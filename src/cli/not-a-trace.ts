import { POLICIES } from '../replay/policies/index.js';
import { readDocument } from '../support/documents.js';
import { InputError, messageOf, nearest } from '../support/errors.js';
import { kindOfDocument } from '../support/file-kinds.js';
import { statsIfAny } from '../support/local-path.js';
import { shippedNames } from '../support/package-files.js';

/** No table of totals is longer, and a log need not be read twice to see that it is none. */
const LONGEST_HISTORY = 2 ** 20;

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

/** The error to give in place of `cause`, if what could not be read as a trace is a table of past totals. */
export async function mistakenHistory([path]: readonly string[], cause: unknown): Promise<InputError | undefined> {
  const stats = path !== undefined && cause instanceof InputError ? statsIfAny(path) : undefined;
  if (!stats?.isFile() || stats.size > LONGEST_HISTORY) return undefined;
  const { readHistory } = await import('../forecast/read-history.js');
  const advice = `If ${path} holds past totals, write --history ${path}. As a log it cannot be read:`;
  return readHistory(path, {}).then(
    () => new InputError([advice, messageOf(cause)], { cause }),
    () => undefined,
  );
}
