import { closeSync, createReadStream, read, readFileSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { checkpoint, throwIfAborted, unlessAborted } from '../../support/abort.js';
import { openToRead } from '../../support/access-time.js';
import { fileError } from '../../support/errors.js';

const CHUNK_BYTES = 2 ** 18;
/** Each chunk costs a round trip to another thread, which adds up over a large file. */
const LARGE_FILE = { bytes: 2 ** 26, chunkBytes: 2 ** 20 };

export function isRegularFile(path: string): boolean {
  return path !== '-' && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? false);
}

export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** The bytes of a path, or of standard input for `-`. A chunk may be overwritten once the next is asked for. */
export async function* rawChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    const isFile = isRegularFile(path);
    for await (const chunk of isFile
      ? fileChunks(path)
      : pipeChunks(path === '-' ? process.stdin : createReadStream(path))) {
      await checkpoint();
      yield chunk;
    }
  } catch (cause) {
    throwIfAborted();
    throw fileError('read', inputName(path), cause);
  }
}

/** A pipe may stay silent for ever, so an abort does not wait for its next chunk. */
async function* pipeChunks(pipe: Readable): AsyncGenerator<Uint8Array> {
  const chunks = pipe[Symbol.asyncIterator]();
  try {
    for (let step = await unlessAborted(chunks.next()); !step.done; step = await unlessAborted(chunks.next()))
      yield step.value;
  } finally {
    pipe.destroy();
  }
}

/** Two buffers take turns: one is filled while the other is parsed. */
async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const { size } = statSync(path);
  const descriptor = openToRead(path);
  let pending: Promise<unknown> | undefined;
  const fill = (buffer: Buffer) => {
    const reading = promisify(read)(descriptor, buffer, 0, buffer.length, null);
    // A failure is reported when its turn comes.
    pending = reading.catch(() => {});
    return reading;
  };
  try {
    // Logs come as thousands of small files, for which the buffers and round trips would cost more than the parsing.
    if (size > 0 && size < CHUNK_BYTES) return yield readFileSync(descriptor);
    const chunkBytes = size < LARGE_FILE.bytes ? CHUNK_BYTES : LARGE_FILE.chunkBytes;
    let spare: Buffer = Buffer.allocUnsafe(chunkBytes);
    for (let reading = fill(Buffer.allocUnsafe(chunkBytes)); ; ) {
      const { buffer, bytesRead } = await reading;
      if (bytesRead === 0) return;
      reading = fill(spare);
      spare = buffer;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await pending;
    closeSync(descriptor);
  }
}
