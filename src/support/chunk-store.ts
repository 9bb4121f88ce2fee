import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { grown } from './arrays.js';
import { fileError } from './errors.js';

const DEFAULT_MEMORY_BYTES = 128 * 2 ** 20;

/** What another thread needs to read a store. Threads share their open files. */
export interface SharedChunks {
  chunks: (Uint8Array | { offset: number; length: number })[];
  descriptor: number | undefined;
}

/** A list of byte chunks that stays in memory up to a budget and spills the rest to a temporary file. */
export class ChunkStore {
  private chunks: SharedChunks['chunks'] = [];
  private descriptor: number | undefined;
  private bytesInMemory = 0;
  private bytesOnDisk = 0;
  private readonly roomToSpill = reusedRoom();

  constructor(private readonly memoryBytes = DEFAULT_MEMORY_BYTES) {}

  /** A store to read from. Its owner closes it. */
  static from(shared: SharedChunks): ChunkStore {
    return Object.assign(new ChunkStore(), shared);
  }

  /** Chunks that came from `allocate` are not copied on their way to the other thread. */
  shared(): SharedChunks {
    return { chunks: this.chunks, descriptor: this.descriptor };
  }

  /** Room for the chunk that is pushed next, to be filled in whole. */
  allocate(bytes: number): Uint8Array {
    if (this.bytesInMemory + bytes <= this.memoryBytes) return new Uint8Array(new SharedArrayBuffer(bytes));
    return this.roomToSpill(bytes);
  }

  get length(): number {
    return this.chunks.length;
  }

  /** Keeps `chunk` itself, so the caller must not change it afterwards. */
  push(chunk: Uint8Array): void {
    if (this.bytesInMemory + chunk.length <= this.memoryBytes) {
      this.bytesInMemory += chunk.length;
      this.chunks.push(chunk);
      return;
    }
    try {
      this.descriptor ??= openNamelessFile();
      for (let done = 0; done < chunk.length; ) {
        done += writeSync(this.descriptor, chunk, done, chunk.length - done, this.bytesOnDisk + done);
      }
    } catch (cause) {
      throw fileError('write', `a temporary file in ${tmpdir()} (TMPDIR names another folder)`, cause);
    }
    this.chunks.push({ offset: this.bytesOnDisk, length: chunk.length });
    this.bytesOnDisk += chunk.length;
  }

  /** A chunk that was spilled is read into the room that `allocate` gives. */
  at(index: number, allocate = (bytes: number): Uint8Array => new Uint8Array(bytes)): Uint8Array {
    const chunk = this.chunks[index];
    if (chunk instanceof Uint8Array) return chunk;
    const bytes = allocate(chunk.length);
    if (
      this.descriptor === undefined ||
      readSync(this.descriptor, bytes, 0, chunk.length, chunk.offset) < chunk.length
    ) {
      throw new Error('A temporary file was cut short.');
    }
    return bytes;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.chunks.length = 0;
    this.bytesInMemory = 0;
    this.bytesOnDisk = 0;
  }
}

/** Room for one spilled chunk after another. */
export function reusedRoom(): (bytes: number) => Uint8Array {
  let room = new Uint8Array(0);
  return (bytes) => {
    room = grown(room, bytes);
    return room.subarray(0, bytes);
  };
}

/** Unlinked at once, so the system frees it however the process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `filetide-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
