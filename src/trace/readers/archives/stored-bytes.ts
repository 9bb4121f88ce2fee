import { checkpoint } from '../../../support/abort.js';
import { readPart } from '../../../support/access-time.js';
import { firstAbove } from '../../../support/arrays.js';
import { ChunkStore } from '../../../support/chunk-store.js';
import { fileError } from '../../../support/errors.js';
import { CUT_SHORT } from '../damaged-input.js';

const CHUNK_BYTES = 2 ** 18;

/** Bytes that can be read from any place, any number of times. They need no closing. */
export interface StoredBytes {
  /** Unknown for compressed bytes. */
  readonly length?: number;
  /** Whether going far back means decompressing from the start again. */
  readonly isSequential: boolean;
  /** Up to `most` bytes from `at`, and none only at the end. They are never overwritten. */
  read(at: number, most: number): Promise<Uint8Array>;
}

export function bytesOfFile(path: string, length: number): StoredBytes {
  return {
    length,
    isSequential: false,
    async read(at, most) {
      try {
        return readPart(path, at, Math.max(0, Math.min(most, length - at, 2 ** 30)));
      } catch (cause) {
        throw fileError('read', path, cause);
      }
    },
  };
}

const unusedStores = new FinalizationRegistry<ChunkStore>((store) => store.close());

/** Keeps all that `chunks` gives: in memory up to `memoryBytes`, and the rest in a temporary file. */
export async function keptBytes(chunks: AsyncIterable<Uint8Array>, memoryBytes?: number): Promise<StoredBytes> {
  const store = new ChunkStore(memoryBytes);
  const ends: number[] = [];
  for await (const chunk of chunks) {
    store.push(new Uint8Array(chunk));
    ends.push((ends.at(-1) ?? 0) + chunk.length);
  }
  const kept: StoredBytes = {
    length: ends.at(-1) ?? 0,
    isSequential: false,
    async read(at, most) {
      const index = firstAbove(ends, at);
      if (index === ends.length) return new Uint8Array(0);
      const start = at - (ends[index - 1] ?? 0);
      return store.at(index).subarray(start, start + most);
    },
  };
  unusedStores.register(kept, store);
  return kept;
}

/** A part of `whole`. `cutShort` makes the error for a whole that ends too soon. */
export function partOf(whole: StoredBytes, start: number, length: number, cutShort: () => Error): StoredBytes {
  return {
    length,
    isSequential: whole.isSequential,
    async read(at, most) {
      if (at >= length) return new Uint8Array(0);
      const bytes = await whole.read(start + at, Math.min(most, length - at));
      if (bytes.length === 0) throw cutShort();
      return bytes;
    },
  };
}

export async function* chunksOf(bytes: StoredBytes, start = 0): AsyncGenerator<Uint8Array> {
  for (let at = start; at !== bytes.length; ) {
    const chunk = await bytes.read(at, CHUNK_BYTES);
    if (chunk.length === 0) return;
    at += chunk.length;
    await checkpoint();
    yield chunk;
  }
}

/** `count` bytes from `at`, or as many as there are. */
export async function readUpTo(bytes: StoredBytes, at: number, count: number): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  for (let done = 0; done < count; ) {
    const piece = await bytes.read(at + done, count - done);
    if (piece.length === 0) break;
    pieces.push(piece);
    done += piece.length;
  }
  return Buffer.concat(pieces);
}

export async function readExactly(bytes: StoredBytes, at: number, count: number): Promise<Buffer> {
  const read = await readUpTo(bytes, at, count);
  if (read.length < count) throw new Error(CUT_SHORT);
  return read;
}

export async function lengthOf(bytes: StoredBytes): Promise<number> {
  let length = bytes.length ?? 0;
  if (bytes.length === undefined) for await (const chunk of chunksOf(bytes)) length += chunk.length;
  return length;
}
