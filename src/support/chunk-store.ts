import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from './errors.js';

const DEFAULT_MEMORY_BYTES = 128 * 2 ** 20;

/** A list of byte chunks that stays in memory up to a budget and spills the rest to a temporary file. */
export class ChunkStore {
  private readonly chunks: (Uint8Array | { offset: number; length: number })[] = [];
  private descriptor: number | undefined;
  private bytesInMemory = 0;
  private bytesOnDisk = 0;

  constructor(private readonly memoryBytes = DEFAULT_MEMORY_BYTES) {}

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

  at(index: number): Uint8Array {
    const chunk = this.chunks[index];
    if (chunk instanceof Uint8Array) return chunk;
    const bytes = new Uint8Array(chunk.length);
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
  }
}

/** Unlinked at once, so the system frees it however the process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `filetide-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
