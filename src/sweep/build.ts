import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import { packagePath } from '../support/package-files.js';
import { filesUnder } from './fingerprint.js';

const SHIPPED_FOLDERS = ['lib', 'vendor', 'wasm', 'profiles'];

let digest: string | undefined;

/**
 * A digest of this copy of filetide: its code, the profiles and formats that it ships, and the versions of the
 * packages installed for it. Two installations of the same release agree, wherever they lie.
 */
export function buildDigest(): string {
  if (digest !== undefined) return digest;
  const hash = createHash('sha256');
  for (const file of SHIPPED_FOLDERS.flatMap((folder) => filesUnder(packagePath(folder)))) {
    if (!/\.(c?js|wasm|json)$/.test(file)) continue;
    const bytes = readFileSync(file);
    hash.update(`${relative(packagePath(''), file).replaceAll(sep, '/')} ${bytes.length}\n`).update(bytes);
  }
  const manifest = packagePath('package.json');
  hash.update(installedVersions(manifest, dependenciesIn(manifest)).join());
  digest = hash.digest('hex').slice(0, 16);
  return digest;
}

/** `name@version` of the packages that the file `importer` gets by these names, and of all that they depend on. */
export function installedVersions(importer: string, names: readonly string[]): string[] {
  const manifests = new Set(manifestsOf(importer, names));
  for (const manifest of manifests)
    for (const found of manifestsOf(manifest, dependenciesIn(manifest))) manifests.add(found);
  const versions = [...manifests].map(readManifest).map(({ name, version }) => `${name}@${version}`);
  return [...new Set(versions)].sort();
}

/** A package need not export its manifest, so it is looked for where Node looks for the package. */
function manifestsOf(importer: string, names: readonly string[]): string[] {
  const { resolve } = createRequire(realpathSync(importer));
  return names.flatMap((name) => {
    const found = resolve
      .paths(name)
      ?.map((folder) => join(folder, name, 'package.json'))
      .find(existsSync);
    return found ? realpathSync(found) : [];
  });
}

function dependenciesIn(manifest: string): string[] {
  return Object.keys(readManifest(manifest).dependencies ?? {});
}

function readManifest(path: string): { name?: string; version?: string; dependencies?: Record<string, string> } {
  return JSON.parse(readFileSync(path, 'utf8'));
}
