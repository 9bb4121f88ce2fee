import { realpathSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { type Fields, isFields, locateDocument, readDocument } from '../support/documents.js';
import { merged, withSettings } from '../support/edit-document.js';
import { InputError } from '../support/errors.js';
import { checkProfile, type ExpectedCheck } from './check-profile.js';
import { PROFILE_FORMAT, type Profile } from './profile-schema.js';

export interface ProfileChanges {
  users?: number;
  days?: number;
  /** New values by dotted path, such as `{ 'classes.library.writeShare': 0.5 }`. null removes a field. */
  set?: Fields;
}

export interface LoadedProfile {
  profile: Profile;
  /** The files that it was read from, which no output may replace. */
  paths: string[];
}

/** Reads a shipped profile, a JSON or YAML file, or an object; resolves `extends`, makes the changes and checks it. */
export async function resolveProfile(
  source: string | Fields,
  changes: ProfileChanges = {},
  checkExpected?: ExpectedCheck,
): Promise<LoadedProfile> {
  const paths: string[] = [];
  const document = typeof source === 'string' ? await readFile(source, '.', paths) : await withBase(source, '.', paths);
  const settings = { ...changes.set };
  if (changes.users !== undefined) settings['users.count'] = changes.users;
  if (changes.days !== undefined) settings.days = changes.days;
  const name = typeof source === 'string' ? source : 'The profile';
  return { profile: checkProfile(withSettings(document, settings), name, checkExpected), paths };
}

async function readFile(nameOrPath: string, from: string, paths: string[]): Promise<Fields> {
  const path = locateDocument('profile', 'profiles', nameOrPath, from);
  const document = await readDocument(path);
  const realPath = realpathSync(path);
  if (paths.includes(realPath)) throw new InputError(`${path} extends itself: ${[...paths, realPath].join(' → ')}.`);
  paths.push(realPath);
  if (typeof document.formatVersion === 'number' && document.formatVersion > PROFILE_FORMAT) {
    throw new InputError(
      `${path} is in profile format ${document.formatVersion}. This filetide reads up to ${PROFILE_FORMAT}; upgrade it.`,
    );
  }
  return withBase({ name: basename(path, extname(path)), ...document }, dirname(path), paths);
}

async function withBase(document: Fields, folder: string, paths: string[]): Promise<Fields> {
  const { extends: base, ...own } = document;
  return withExpectedScale(typeof base === 'string' ? merged(await readFile(base, folder, paths), own) : document);
}

/** Notes the users and days that the figures are for, before an extension or a flag changes them. */
function withExpectedScale(document: Fields): Fields {
  const { expected, users, days } = document;
  if (!isFields(expected) || !isFields(users) || !Number.isInteger(users.count) || typeof days !== 'number')
    return document;
  return { ...document, expected: { users: users.count, days, ...expected } };
}
