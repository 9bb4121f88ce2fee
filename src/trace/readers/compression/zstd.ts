import { CUT_SHORT, UnreadablePacking } from '../damaged-input.js';
import { type WasmExports, WasmLibrary } from './wasm-library.js';

interface LibZstd extends WasmExports {
  malloc(bytes: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
  ZSTD_decompress(output: number, capacity: number, input: number, length: number): number;
}

const libzstd = new WasmLibrary<LibZstd>('vendor/zstd/zstd.wasm', { env: { emscripten_notify_memory_growth() {} } });

const BUFFER_BYTES = 2 ** 18;
/** ZSTD_inBuffer and ZSTD_outBuffer are each three words: an address, a length and a position. */
const CURSORS = { bytes: 24, output: 12, inputPosition: 2, outputPosition: 5 };

/** By the numbers of zstd_errors.h. */
const DAMAGE: Record<number, string> = { 10: 'no frame where one should start', 22: 'wrong checksum' };
const REFUSALS: Record<number, string> = {
  16: 'its zstd window is larger than the 128 MiB that is allowed. Pipe it in: zstd -dc --long=31 FILE | filetide ... -',
  32: 'it was compressed with a zstd dictionary. Pipe it in: zstd -dc -D DICTIONARY FILE | filetide ... -',
};

/** Decompresses any number of zstd frames, and verifies their checksums. */
export async function* unzstd(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const zstd = libzstd.take();
  const context = zstd.ZSTD_createDCtx();
  const cursors = zstd.malloc(CURSORS.bytes + 2 * BUFFER_BYTES);
  const input = cursors + CURSORS.bytes;
  const output = input + BUFFER_BYTES;
  // Any call may grow the memory, which ends all views of it.
  const words = () => new Uint32Array(zstd.memory.buffer, cursors, CURSORS.bytes / 4);
  let isInFrame = false;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += BUFFER_BYTES) {
        const piece = chunk.subarray(at, at + BUFFER_BYTES);
        new Uint8Array(zstd.memory.buffer).set(piece, input);
        words().set([input, piece.length, 0, output, BUFFER_BYTES, 0]);
        for (let hasMore = true; hasMore; ) {
          words()[CURSORS.outputPosition] = 0;
          isInFrame = checked(zstd.ZSTD_decompressStream(context, cursors + CURSORS.output, cursors)) > 0;
          const made = words()[CURSORS.outputPosition];
          hasMore = words()[CURSORS.inputPosition] < piece.length || (isInFrame && made === BUFFER_BYTES);
          if (made > 0) yield new Uint8Array(zstd.memory.buffer, output, made);
        }
      }
    }
    if (isInFrame) throw new Error(CUT_SHORT);
  } finally {
    zstd.free(cursors);
    zstd.ZSTD_freeDCtx(context);
    libzstd.giveBack(zstd);
  }
}

/** Decompresses bytes whose length will be `length`, such as a Parquet page. */
export function unzstdWhole(bytes: Uint8Array, length: number): Uint8Array {
  const zstd = libzstd.take();
  const input = zstd.malloc(bytes.length + length + 1);
  try {
    if (input === 0) throw new Error('a page is too large');
    const output = input + bytes.length;
    new Uint8Array(zstd.memory.buffer).set(bytes, input);
    const made = checked(zstd.ZSTD_decompress(output, length, input, bytes.length));
    return new Uint8Array(zstd.memory.buffer, output, made).slice();
  } finally {
    zstd.free(input);
    libzstd.giveBack(zstd);
  }
}

function checked(result: number): number {
  if (result >= 0) return result;
  if (REFUSALS[-result]) throw new UnreadablePacking(REFUSALS[-result]);
  throw new Error(DAMAGE[-result] ?? 'a block cannot be decoded');
}
