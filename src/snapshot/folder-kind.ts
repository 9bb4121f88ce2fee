import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../support/errors.js';
import { localPath } from '../support/local-path.js';
import { asSubtask } from '../support/running-call.js';
import { isClutter } from '../trace/readers/folder-rules.js';
import { readTrace } from '../trace/readers/read.js';

const LOOKED_AT = 300;
/** Opening a file changes its access time, so only so many are tried, and those that were used last. */
const TRIED = 3;

/** Whether a path is a folder of somebody's files, as against one of logs or listings, or no folder at all. */
export async function holdsOwnFiles(path: string): Promise<boolean> {
  if (path === '-' || !statOf(localPath(path))?.isDirectory()) return false;
  const files = someFilesIn(localPath(path));
  const manifests = files.filter(({ path }) => basename(path) === 'manifest.json');
  // The parts of an S3 Inventory cannot be read without their manifest.
  if (manifests.length > 0 && (await isTrace(manifests[0].path))) return false;
  const tried = files.toSorted((a, b) => b.used - a.used).slice(0, TRIED);
  let traces = 0;
  for (const file of tried) if (await isTrace(file.path)) traces++;
  return 2 * traces < tried.length;
}

/** The first files that are not empty, from the top down. */
function someFilesIn(top: string): { path: string; used: number }[] {
  const [folders, files] = [[top], [] as { path: string; used: number }[]];
  for (let at = 0; at < Math.min(folders.length, LOOKED_AT) && files.length < LOOKED_AT; at++) {
    for (const name of namesIn(folders[at]).slice(0, LOOKED_AT)) {
      const path = join(folders[at], name);
      const stats = statOf(path);
      if (stats?.isDirectory()) folders.push(path);
      else if (stats?.isFile() && stats.size > 0) files.push({ path, used: stats.atimeMs });
    }
  }
  return files;
}

async function isTrace(path: string): Promise<boolean> {
  try {
    return await asSubtask(async () => {
      // A file of zeros passes for a binary trace.
      for await (const { length, time, size } of (await readTrace(path, { skipBadLines: true })).rows())
        return [time, size].some((column) => column.subarray(0, length).some((value) => value !== 0));
      return true;
    });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !isClutter(name, folder));
  } catch {
    return [];
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
