import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { walk } from '../snapshot/walk.js';
import { checkpoint, throwIfAborted } from '../support/abort.js';
import { openToRead } from '../support/access-time.js';
import { fileError } from '../support/errors.js';
import { isPassedOver } from '../trace/readers/folder-rules.js';

/** A file or folder that a cell reads, as it was when the grid was laid out. */
export interface InputState {
  path: string;
  /** Of its contents. Cells are saved under it, so a copy or a touch keeps them and any edit does not. */
  digest: string;
  /** Of its sizes and times, which is cheap enough to check again after every cell. */
  stamp: string;
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

/** Gives `digestOf([first, ...rest])` for any `rest`, and goes through `first`, which may be large, only once. */
export function digestsAfter(first: unknown): (...rest: unknown[]) => string {
  const start = createHash('sha256').update(`[${JSON.stringify(first)},`);
  return (...rest) => start.copy().update(JSON.stringify(rest).slice(1)).digest('hex').slice(0, 32);
}

export async function inputState(path: string): Promise<InputState> {
  try {
    const stamp = stampOf(path);
    const digests: string[] = [];
    for (const file of filesUnder(path)) {
      const hash = createHash('sha256');
      for await (const chunk of createReadStream(file, { fd: openToRead(file) })) {
        hash.update(chunk);
        await checkpoint();
      }
      digests.push(hash.digest('hex'));
    }
    return { path, digest: digestOf(digests), stamp };
  } catch (cause) {
    throwIfAborted();
    throw fileError('read', path, cause);
  }
}

/** Of a folder that is scanned: all that a scan sees of its files, none of which is read. */
export async function scanDigest(folder: string): Promise<string> {
  const hash = createHash('sha256');
  const everything = { exclude: new Set<string>(), oneFileSystem: false, isOwn: () => false };
  await walk(folder, everything, {
    file: (name, { size, uid, atimeMs, ctimeMs }) => hash.update(JSON.stringify([name, size, uid, atimeMs, ctimeMs])),
    skipped() {},
  });
  return hash.digest('hex');
}

export function stampOf(path: string): string {
  return digestOf(
    filesUnder(path)
      .map((file) => statSync(file))
      .map(({ size, mtimeMs }) => [size, mtimeMs]),
  );
}

export function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !isPassedOver(name))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}
