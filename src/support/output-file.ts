import { randomUUID } from 'node:crypto';
import { realpathSync, rmSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { unlessAborted } from './abort.js';
import { descriptorOf, isTerminal, writeToDescriptor } from './descriptors.js';
import { codeOf, fileError } from './errors.js';
import { statsIfAny } from './local-path.js';
import { onStop } from './on-stop.js';
import { claimOutput, type OutputKind } from './output-guard.js';
import { terminalFilter } from './printable.js';
import { currentListeners } from './running-call.js';

/** Takes the next piece of an output. The caller may reuse `chunk` once the promise settles. */
export type Write = (chunk: Uint8Array | string) => Promise<void>;

/**
 * Runs `content` against `path`, or standard output for `-`. A file appears whole or not at all: it is written
 * beside its place and renamed. An open descriptor, a device or a pipe is written in place.
 * Only a terminal gets anything but the exact bytes.
 */
export async function writeOutput(
  path: string,
  kind: OutputKind,
  content: (write: Write) => Promise<void>,
  { isCsv = false } = {},
): Promise<void> {
  claimOutput(path, kind);
  const shown = isTerminal(path) && terminalFilter(isCsv);
  const produce = (write: Write) =>
    content(
      shown
        ? (chunk) => {
            for (const { onTerminalWrite } of currentListeners()) onTerminalWrite?.();
            return write(shown(chunk));
          }
        : write,
    );
  const failed = failedToWrite(path);
  const descriptor = descriptorOf(path);
  if (typeof descriptor === 'number')
    return produce((chunk) => unlessAborted(writeToDescriptor(descriptor, chunk).catch(failed)));

  const writeFile = async (file: string, flags: string, mode?: number) => {
    const handle = await open(file, flags, mode).catch(failed);
    try {
      await produce((chunk) => writeToDescriptor(handle.fd, chunk).catch(failed));
    } catch (error) {
      await handle.close().catch(() => {});
      throw error;
    }
    // A network file system may report a full disk or quota only now.
    await handle.close().catch(failed);
  };
  const existing = statsIfAny(path);
  if (descriptor === 'foreign') return writeFile(path, 'a');
  // Renaming over a device or a named pipe would destroy it.
  if (existing && !existing.isFile()) return writeFile(path, 'w');

  const target = existing ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.partial`);
  const release = onStop(() => discard(partial));
  try {
    await writeFile(partial, 'w', existing?.mode);
    await rename(partial, target).catch(failed);
  } catch (error) {
    discard(partial);
    throw error;
  } finally {
    release();
  }
}

function discard(partial: string): void {
  try {
    rmSync(partial, { force: true });
  } catch {
    // The fault that led here is the one to report.
  }
}

export function writeToStandardOutput(chunk: Uint8Array | string): Promise<void> {
  return writeToDescriptor(1, chunk).catch(failedToWrite('-'));
}

/** A reader that has had enough is no fault, so that error keeps its code for the caller to see. */
function failedToWrite(path: string): (cause: unknown) => never {
  return (cause) => {
    if (codeOf(cause) === 'EPIPE') throw cause;
    throw fileError('write', path === '-' ? 'standard output' : path, cause);
  };
}
