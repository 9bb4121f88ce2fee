import { randomUUID } from 'node:crypto';
import { fstatSync, realpathSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileError, InputError } from './errors.js';

/** Takes the next piece of an output. The caller may reuse `chunk` once the promise settles. */
export type Write = (chunk: Uint8Array | string) => Promise<void>;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs `produce` against `path`, or standard output for `-`. A file appears whole or not at all: it is written
 * beside its place and renamed. It is never one of `inputs`.
 */
export async function writeOutput(
  path: string,
  inputs: readonly string[],
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  if (path === '-') return produce(writeToStandardOutput);
  refuseToReplace(path, inputs);
  const existing = statIfAny(path);
  // Renaming over a device or a named pipe would destroy it.
  if (existing && !existing.isFile()) return writeInPlace(path, path, produce);

  const target = existing ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomUUID()}.partial`);
  const discard = () => rmSync(partial, { force: true });
  const discardAndStop = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, discardAndStop);
  process.once('exit', discard);
  try {
    await writeInPlace(partial, path, produce, existing?.mode);
    await rename(partial, target).catch(failedToWrite(path));
  } catch (error) {
    if (statIfAny(partial)) discard();
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, discardAndStop);
    process.off('exit', discard);
  }
}

/** Throws if `path` is one of `inputs` under any name. Call it early where the output follows a long run. */
export function refuseToReplace(path: string, inputs: readonly string[]): void {
  const output = path === '-' ? undefined : statIfAny(path);
  if (!output?.isFile()) return;
  for (const input of inputs) {
    const source = input === '-' ? fstatSync(0) : statIfAny(input);
    if (source?.dev === output.dev && source.ino === output.ino) {
      throw new InputError(`The output ${path} is also an input. Name another file.`);
    }
  }
}

export function writeToStandardOutput(chunk: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())));
}

async function writeInPlace(path: string, shownAs: string, produce: (write: Write) => Promise<void>, mode?: number) {
  const handle: FileHandle = await open(path, 'w', mode).catch(failedToWrite(shownAs));
  try {
    const isFile = (await handle.stat()).isFile();
    await produce((chunk) =>
      (isFile ? writeAtOnce(handle, chunk) : handle.writeFile(chunk)).catch(failedToWrite(shownAs)),
    );
  } finally {
    await handle.close();
  }
}

/** A copy into the page cache takes less time than handing it to another thread. The pause lets signals be heard. */
async function writeAtOnce(handle: FileHandle, chunk: Uint8Array | string): Promise<void> {
  writeFileSync(handle.fd, chunk);
  await setImmediate();
}

function failedToWrite(path: string): (cause: unknown) => never {
  return (cause) => {
    throw fileError('write', path, cause);
  };
}

function statIfAny(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
