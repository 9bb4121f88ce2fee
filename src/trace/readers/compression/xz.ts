import { CUT_SHORT, UnreadablePacking } from '../damaged-input.js';
import { type WasmExports, WasmLibrary } from './wasm-library.js';

interface XzEmbedded extends WasmExports {
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

const xzEmbedded = new WasmLibrary<XzEmbedded>('vendor/xz/xz.wasm');

/** The words at the start of a context. */
const WORD = { bufferBytes: 0, input: 1, inputPosition: 2, output: 4, outputPosition: 5 };
const STREAM_END = 1;
const PIPE_IT = 'Pipe it in: xz -dc FILE | filetide ... -';
/** By the numbers of `enum xz_ret`. */
const REFUSALS: Record<number, string> = {
  4: `its xz dictionary is larger than the 64 MiB that is allowed. ${PIPE_IT}`,
  6: `it uses an xz filter or check that cannot be read, such as SHA-256. ${PIPE_IT}`,
};
const DAMAGE: Record<number, string> = { 5: 'no stream where one should start', 8: CUT_SHORT };

/** Decompresses any number of xz streams, and verifies their checksums. */
export async function* unxz(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const xz = xzEmbedded.take();
  const context = xz.create_context();
  // Any call may grow the memory, which ends all views of it.
  const words = () => new Uint32Array(xz.memory.buffer, context, 6);
  const bufferBytes = words()[WORD.bufferBytes];

  /** An empty piece says that the input has ended. Returns whether the last stream has. */
  function* decode(piece: Uint8Array): Generator<Uint8Array, boolean> {
    new Uint8Array(xz.memory.buffer).set(piece, words()[WORD.input]);
    xz.supply_input(context, piece.length);
    for (;;) {
      words()[WORD.outputPosition] = 0;
      const hasEnded = checked(xz.get_next_output(context)) === STREAM_END;
      const { [WORD.inputPosition]: used, [WORD.outputPosition]: made, [WORD.output]: output } = words();
      if (made > 0) yield new Uint8Array(xz.memory.buffer, output, made);
      if (hasEnded || (used === piece.length && made < bufferBytes)) return hasEnded;
    }
  }

  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += bufferBytes) yield* decode(chunk.subarray(at, at + bufferBytes));
    }
    if (!(yield* decode(new Uint8Array(0)))) throw new Error(CUT_SHORT);
  } finally {
    xz.destroy_context(context);
    xzEmbedded.giveBack(xz);
  }
}

function checked(result: number): number {
  if (result <= STREAM_END) return result;
  if (REFUSALS[result]) throw new UnreadablePacking(REFUSALS[result]);
  throw new Error(DAMAGE[result] ?? 'wrong checksum or a broken block');
}
