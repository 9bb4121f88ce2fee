import { readFileSync, realpathSync } from 'node:fs';
import module from 'node:module';
import { pathToFileURL } from 'node:url';
import { needsHooks, withOwnImports } from './own-imports.js';
import { modulePath } from './package-files.js';

/** Each thread registers for itself. */
let registered: Promise<string> | undefined;

/** The text of each of a user's modules when it was first loaded. Node never loads it again. */
const loadedTexts = new Map<string, string>();

/** A user's code may never pause, and a handler of Ctrl-C would then keep the process from being stopped. */
export function runsUsersCode(): boolean {
  return loadedTexts.size > 0;
}

/** Whether this thread would run an earlier text of a user's module than the file now holds. */
export function isLoadedStale(path: string): boolean {
  const loaded = loadedTexts.get(realpathSync(path));
  return loaded !== undefined && loaded !== readFileSync(path, 'utf8');
}

/** Runs a user's module, the same on every Node and beside any package.json. TypeScript's types are not checked. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  for (const file of withOwnImports(path).map((file) => realpathSync(file)))
    if (!loadedTexts.has(file)) loadedTexts.set(file, readFileSync(file, 'utf8'));
  const url = pathToFileURL(realpathSync(path)).href;
  if (!needsHooks(realpathSync(path))) return import(url);
  registered ??= registerHooks();
  return import(url + (await registered));
}

/** It gives the mark of the addresses that the hooks load. */
async function registerHooks(): Promise<string> {
  const { MARK, resolve, load } = await import('./typescript-hooks.js');
  // From Node 22.15 hooks can run on the same thread, and later versions warn of the older way.
  if ('registerHooks' in module && typeof module.registerHooks === 'function') module.registerHooks({ resolve, load });
  else if (module.register) module.register(pathToFileURL(modulePath('support/typescript-hooks.js')));
  else
    throw new Error(
      `It needs Node 20.6 or later, and this is ${process.version}. JavaScript in an .mjs file does not.`,
    );
  return MARK;
}
