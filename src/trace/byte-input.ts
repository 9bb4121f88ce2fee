import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fileError, InputError, messageOf } from '../support/errors.js';

const HEAD_BYTES = 65_536;

/** The uncompressed bytes of one file or pipe. */
export interface ByteInput {
  /** What messages call it. */
  name: string;
  /** Its first bytes, to tell the format by. They come again in `chunks`. */
  head: Uint8Array;
  chunks: AsyncIterable<Uint8Array>;
  close(): Promise<void>;
}

export function isRegularFile(path: string): boolean {
  return path !== '-' && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? false);
}

/** Opens a path, or standard input for `-`, undoing gzip or zstd if the content has it. */
export async function openInput(path: string): Promise<ByteInput> {
  const name = path === '-' ? 'standard input' : path;
  const input = await peek(name, rawChunks(path, name));
  const startsWith = (...magic: number[]) => magic.every((byte, index) => input.head[index] === byte);
  if (startsWith(0x1f, 0x8b, 0x08)) return peek(name, inflated(name, 'gzip', gunzip(input.chunks)));
  if (startsWith(0x28, 0xb5, 0x2f, 0xfd)) return peek(name, inflated(name, 'zstd', unzstd(input.chunks)));
  return input;
}

async function* rawChunks(path: string, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  } catch (cause) {
    throw fileError('read', name, cause);
  }
}

async function peek(name: string, source: AsyncGenerator<Uint8Array>): Promise<ByteInput> {
  const first: Uint8Array[] = [];
  for (let length = 0; length < HEAD_BYTES; ) {
    const { value, done } = await source.next();
    if (done) break;
    first.push(value);
    length += value.length;
  }
  const start = Buffer.concat(first);
  const close = async () => void (await source.return(undefined));
  async function* chunks() {
    try {
      yield start;
      yield* source;
    } finally {
      await close();
    }
  }
  return { name, head: start.subarray(0, HEAD_BYTES), chunks: chunks(), close };
}

async function* inflated(name: string, method: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${name}: its ${method} data is damaged or cut short (${messageOf(cause)}).`, { cause });
  }
}

function gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A fault reaches the reader through the returned stream.
  return pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 18 }), () => {});
}

async function* unzstd(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const ready: Uint8Array[] = [];
  const decompressor = new Decompress((block) => ready.push(block));
  for await (const chunk of chunks) {
    decompressor.push(chunk);
    yield* ready.splice(0);
  }
  decompressor.push(new Uint8Array(0), true);
  yield* ready;
}
