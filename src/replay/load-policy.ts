import { basename } from 'node:path';
import { isFields } from '../support/documents.js';
import { fileError, InputError, messageOf } from '../support/errors.js';
import { importFile } from '../support/import-file.js';
import { noteInputs } from '../support/output-guard.js';
import { withOwnImports } from '../support/own-imports.js';
import type { Policy } from './policy.js';

const WAYS = ['byEvent', 'byDay', 'holdTime'];

/** A built-in policy's name has no slash and no ending. */
export function isPolicyFile(name: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/.test(name);
}

/** Runs a module, and takes its default export as a policy. */
export async function loadPolicy(path: string): Promise<Policy> {
  let modules: string[];
  try {
    modules = withOwnImports(path);
  } catch (cause) {
    throw fileError('read', `the policy ${path}`, cause);
  }
  noteInputs(modules);
  let exported: unknown;
  try {
    exported = (await importFile(path)).default;
  } catch (cause) {
    throw new InputError(`The policy ${path} cannot be loaded: ${messageOf(cause)}`, { cause });
  }
  if (!isFields(exported) || !WAYS.some((way) => typeof exported[way] === 'function')) {
    throw new InputError(
      `${path} is not a policy. Its default export must be an object with one of the functions ${WAYS.join(', ')}.`,
    );
  }
  return Object.create(exported, { name: { value: exported.name ?? basename(path) } });
}
