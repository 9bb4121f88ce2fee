import { fstatSync, type Stats, statSync } from 'node:fs';
import { InputError } from './errors.js';

/** One letter before the colon is a Windows drive. A few schemes are also written with a single slash. */
const URL_START = /^\s*([a-z][a-z0-9+.-]+:\/\/|(file|hdfs|dbfs|s3a?|gs|https?):\/)/i;

/** Returns `path`, unless it is a URL, which the system would take for a folder named `gs:` or the like. */
export function localPath(path: string): string {
  if (!URL_START.test(path)) return path;
  // A password or a signature must not reach a log.
  const shown = path.replace(/(?<=\/\/)[^/]*@/, '').replace(/\?.*/s, '');
  const advice = /^file:/i.test(path) ? 'Leave out "file://".' : 'Mount the storage, or use a local copy.';
  throw new InputError(`${shown} is a URL, and only local paths work. ${advice}`);
}

/** False also where the path cannot be reached, which whoever opens it reports. */
export function isFolder(path: string): boolean {
  return path !== '-' && statsIfAny(path)?.isDirectory() === true;
}

export function statsIfAny(file: string | number): Stats | undefined {
  try {
    return typeof file === 'number' ? fstatSync(file) : statSync(file);
  } catch {
    return undefined;
  }
}

/** The folders that a path with `/` between its parts lies in, from the top down. */
export function foldersOf(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) folders.push(path.slice(0, end));
  return folders;
}
