import { randomUUID } from 'node:crypto';
import { accessSync, constants, fstatSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { unlessAborted } from './abort.js';
import { descriptorOf, isTerminal, requireWritable, writeToDescriptor } from './descriptors.js';
import { codeOf, fileError, InputError } from './errors.js';
import { localPath } from './local-path.js';
import { onStop } from './on-stop.js';
import { terminalFilter } from './printable.js';

/** Takes the next piece of an output. The caller may reuse `chunk` once the promise settles. */
export type Write = (chunk: Uint8Array | string) => Promise<void>;

/**
 * Runs `content` against `path`, or standard output for `-`. A file appears whole or not at all: it is written
 * beside its place and renamed. An open descriptor, a device or a pipe is written in place. It is never one of `inputs`.
 * Only a terminal gets anything but the exact bytes.
 */
export async function writeOutput(
  path: string,
  inputs: readonly string[],
  content: (write: Write) => Promise<void>,
  { isCsv = false } = {},
): Promise<void> {
  checkOutput(path, inputs);
  const shown = isTerminal(path) && terminalFilter(isCsv);
  const produce = (write: Write) => content(shown ? (chunk) => write(shown(chunk)) : write);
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
  const existing = statIfAny(path);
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

/** Throws if `path` could not be written, or is one of `inputs` under any name. Call it before a long run. */
export function checkOutput(path: string, inputs: readonly string[]): void {
  const descriptor = descriptorOf(localPath(path));
  let output: Stats | undefined;
  try {
    if (typeof descriptor === 'number') requireWritable(descriptor);
    output = typeof descriptor === 'number' ? fstatSync(descriptor) : statSync(path, { throwIfNoEntry: false });
    if (output?.isDirectory()) throw new Error('it is a folder');
    if (!output) accessSync(dirname(path), constants.W_OK);
    else if (output.isFile() && descriptor === undefined) accessSync(dirname(realpathSync(path)), constants.W_OK);
  } catch (cause) {
    failedToWrite(path)(cause);
  }
  if (!output?.isFile()) return;
  for (const input of inputs) {
    const source = input === '-' ? fstatSync(0) : statIfAny(input);
    if (source?.dev === output.dev && source.ino === output.ino) {
      const subject = path === '-' ? 'Standard output' : `The output ${path}`;
      throw new InputError(`${subject} is also an input. Name another file.`);
    }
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

function statIfAny(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
