import { realpathSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { isFolder, localPath } from '../support/local-path.js';
import { tell } from '../support/running-call.js';
import type { ReadOptions } from '../trace/readers/options.js';
import { readTrace } from '../trace/readers/read.js';
import type { ReadReport } from '../trace/readers/read-log.js';
import type { Trace } from '../trace/trace.js';

export interface OpenOptions extends ReadOptions {
  /** Whether folders hold the files to study, or logs and listings to read. Told from each folder unless given. */
  scan?: boolean;
}

/** The trace of whatever a user names. An ordinary folder stands for a listing of its files, none of which is read. */
export async function openTrace(
  given: readonly string[],
  { scan, ...options }: OpenOptions = {},
  onReport?: (report: ReadReport) => void,
): Promise<Trace> {
  const real = given.map((path) => (isFolder(path) ? realpathSync(path) : undefined));
  // A folder that is named twice holds its files once.
  const paths = given.filter((_, at) => !real[at] || real.indexOf(real[at]) === at);
  const scanned: string[] = [];
  for (const path of paths) if (await isScanned(path, { ...options, scan }, paths.length === 1)) scanned.push(path);
  if (scan && scanned.length === 0) throw new InputError(`--scan needs a folder, and ${paths[0]} is not one.`);
  if (scanned.length === 0) return readTrace(paths, options, onReport);
  // Most inputs are files, and start sooner without the code for folders.
  const { directoryInput, directoryTrace } = await import('./directory-trace.js');
  for (const folder of scanned)
    tell(`Scanning the files in ${folder}.${scan ? '' : ' If they are logs to be read, add --no-scan.'}`);
  const warn = (warning: string) => tell(`Note: ${warning}`);
  if (paths.length === 1 && scanned.length === 1) return directoryTrace(paths[0], warn);
  const inputs = paths.map((path) => (scanned.includes(path) ? directoryInput(path, warn) : path));
  return readTrace(inputs, options, onReport);
}

/** Among several inputs, the reading flags may be meant for another, so they settle only an unclear folder. */
export async function isScanned(path: string, { scan, ...options }: OpenOptions, isAlone = true): Promise<boolean> {
  if (!isFolder(localPath(path))) return false;
  if (scan !== undefined) return scan;
  const saysHowToRead = options.as === 'log' || (isAlone && (options.format ?? options.columns) !== undefined);
  if (saysHowToRead && isAlone) return false;
  const { folderKind } = await import('./folder-kind.js');
  const kind = await folderKind(path, options);
  if (typeof kind === 'string') return kind === 'files';
  if (saysHowToRead) return false;
  throw new InputError(
    `Does the folder ${path} hold the files to study, or logs? That is unclear, since ${kind.unclear}. ` +
      'Give --scan to list its files without reading them. To read every one, give --as log, or --no-scan if some are listings.',
  );
}
