import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Errors, type Interfaces, run, settings } from '@oclif/core';
import { codeOf, messageOf } from '../support/errors.js';
import { modulePath, packagePath } from '../support/package-files.js';
import { fail, watchStandardStreams } from './standard-streams.js';

export async function main(words: string[]): Promise<void> {
  // Always run the built code, also where NODE_ENV would make oclif look for TypeScript sources.
  settings.enableAutoTranspile = false;
  // The plugin uses the installed oclif, whose listener on standard output must be there to be replaced.
  if (words[0]?.startsWith('autocomplete')) createRequire(import.meta.url)('@oclif/core');
  watchStandardStreams();
  try {
    await run(words, { root: packagePath(''), pjson: manifestFor(words) });
  } catch (error) {
    // filetide's commands report their own errors. These are of help, and of autocomplete, which has its own oclif.
    if (codeOf(error) === 'EEXIT') process.exitCode = (error as Errors.ExitError).oclif.exit;
    else {
      const [message, ...moreLines] = messageOf(error).split(/\n(?=See more help with --help$)/);
      fail(message, ...moreLines);
    }
  }
}

/** package.json. Plugins are slow to load, and filetide's own commands need none. */
function manifestFor([first]: readonly string[]): Interfaces.PJSON {
  const manifest: Interfaces.PJSON = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const isOwn = readdirSync(modulePath('commands')).some((name) => [first, `${first}.js`].includes(name));
  return isOwn ? { ...manifest, oclif: { ...manifest.oclif, plugins: undefined } } : manifest;
}
