import { statSync } from 'node:fs';
import { POLICIES } from '../replay/policies/index.js';
import { readDocument } from '../support/documents.js';
import { nearest } from '../support/errors.js';
import { shippedNames } from '../support/package-files.js';

/** What to do instead, if a path that could not be read as a trace is something else that filetide knows. */
export async function whatItIsInstead(path: string): Promise<string | undefined> {
  const profile = (name: string) => `${name} is a profile, not a trace. Write --profile ${name}`;
  const hierarchy = `${path} is a storage hierarchy, not a trace. Write --hierarchy ${path}`;
  if (isFile(path) === undefined) {
    if (shippedNames('profiles/storage').includes(path)) return hierarchy;
    if (POLICIES.some(({ name }) => name === path)) return `${path} is a policy, not a trace. Write --policy ${path}`;
    const profiles = shippedNames('profiles');
    if (profiles.includes(path)) return profile(path);
    const [near] = /[./\\]/.test(path) ? [] : nearest(path, profiles);
    return near && `Cannot read ${path}: no such file or folder. For the profile, write --profile ${near}`;
  }
  if (!isFile(path) || !/\.(json|ya?ml)$/i.test(path)) return undefined;
  const fields = Object.keys(await readDocument(path).catch(() => ({})));
  if (fields.some((field) => ['tiers', 'Rules', 'rule', 'rules', 'lifecycle'].includes(field))) return hierarchy;
  if (fields.includes('policies')) return `${path} is a sweep, not a trace. Run: filetide sweep ${path}`;
  return fields.includes('extends') || fields.includes('users') ? profile(path) : undefined;
}

/** undefined if there is nothing of that name. */
function isFile(path: string): boolean | undefined {
  try {
    return statSync(path).isFile();
  } catch {
    return undefined;
  }
}
