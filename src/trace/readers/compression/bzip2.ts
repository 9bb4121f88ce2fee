import { createRequire } from 'node:module';
import { checkpoint } from '../../../support/abort.js';
import { grown } from '../../../support/arrays.js';
import { packagePath } from '../../../support/package-files.js';
import { CUT_SHORT } from '../damaged-input.js';

/** Takes that many bits, or for null the rest of the byte. */
type BitSource = (count: number | null) => number;

interface BlockDecoder {
  /** Reads a stream's header, and returns its block size in units of 100,000 bytes. */
  header(bits: BitSource): number;
  /** Decodes a block and returns the stream's checksum so far, or reads the stream's end and returns null. */
  decompress(bits: BitSource, put: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
}

/** The decoder cannot wait for input, so it starts a block only with this much at hand: 900,000 codes of 20 bits. */
const MAX_BLOCK_BYTES = 2_300_000;
const CHUNK_BYTES = 2 ** 18;

/** Decompresses any number of bzip2 streams, a block at a time, and verifies their checksums. */
export async function* bunzip2(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const decoder: BlockDecoder = createRequire(import.meta.url)(packagePath('vendor/bzip2/bzip2.cjs'));
  const input = new Bits();
  let work = new Int32Array(0);
  let output = new Uint8Array(CHUNK_BYTES);
  let made = 0;
  let blockBytes = 0;
  /** Null between streams. */
  let crc: number | null = null;

  function put(byte: number): void {
    if (made === output.length) output = grown(output, made * 2);
    output[made++] = byte;
  }

  async function* decodeDownTo(bytesLeft: number): AsyncIterable<Uint8Array> {
    while (input.bytesLeft > bytesLeft) {
      made = 0;
      try {
        if (crc === null) {
          if (input.skipPadding()) continue;
          blockBytes = decoder.header(input.take) * 100_000;
          if (work.length < blockBytes) work = new Int32Array(blockBytes);
        }
        crc = decoder.decompress(input.take, put, work, blockBytes, crc ?? 0);
      } catch (cause) {
        throw new Error(input.hasRunOut ? CUT_SHORT : 'wrong checksum or a broken block', { cause });
      }
      for (let at = 0; at < made; at += CHUNK_BYTES) yield output.subarray(at, Math.min(made, at + CHUNK_BYTES));
      await checkpoint();
    }
  }

  for await (const chunk of chunks) {
    input.add(chunk);
    yield* decodeDownTo(MAX_BLOCK_BYTES);
  }
  yield* decodeDownTo(0);
  if (crc !== null) throw new Error(CUT_SHORT);
}

class Bits {
  hasRunOut = false;
  private bytes = new Uint8Array(0);
  private at = 0;
  private end = 0;
  private word = 0;
  private bitsInWord = 0;

  get bytesLeft(): number {
    return this.end - this.at;
  }

  add(chunk: Uint8Array): void {
    if (this.at > 0) this.bytes.copyWithin(0, this.at, this.end);
    const kept = this.bytesLeft;
    this.at = 0;
    this.end = kept + chunk.length;
    this.bytes = grown(this.bytes, this.end);
    this.bytes.set(chunk, kept);
  }

  /** Tapes and some archivers fill the last block with zeros. */
  skipPadding(): boolean {
    const start = this.at;
    while (this.at < this.end && this.bytes[this.at] === 0) this.at++;
    return this.at > start;
  }

  readonly take: BitSource = (count) => {
    if (count === null) return this.take(this.bitsInWord);
    if (count > 24) return (this.take(count - 16) << 16) | this.take(16);
    while (this.bitsInWord < count) {
      this.hasRunOut = this.at === this.end;
      if (this.hasRunOut) throw new Error(CUT_SHORT);
      this.word = (this.word << 8) | this.bytes[this.at++];
      this.bitsInWord += 8;
    }
    this.bitsInWord -= count;
    return (this.word >>> this.bitsInWord) & ((1 << count) - 1);
  };
}
