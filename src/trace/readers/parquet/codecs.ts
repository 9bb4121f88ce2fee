import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type CompressionCodec, snappyUncompress } from 'hyparquet';
import { unzstdWhole } from '../compression/zstd.js';
import { UnreadablePacking } from '../damaged-input.js';

type Codec = (bytes: Uint8Array, length: number) => Uint8Array | Promise<Uint8Array>;

const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY(bytes, length) {
    const page = new Uint8Array(length);
    snappyUncompress(bytes, page);
    return page;
  },
  GZIP: (bytes, length) => gunzipSync(bytes, { maxOutputLength: length }),
  BROTLI: (bytes, length) => brotliDecompressSync(bytes, { maxOutputLength: length }),
  ZSTD: unzstdWhole,
  LZ4: async (bytes, length) => (await import('hyparquet-compressors')).decompressLz4(bytes, length),
  LZ4_RAW: async (bytes, length) => (await import('hyparquet-compressors')).decompressLz4Raw(bytes, length),
};

/** The result has a buffer of its own, so that a decoder cannot read past its end into other data. */
export async function decompressPage(codec: CompressionCodec, bytes: Uint8Array, length: number): Promise<Uint8Array> {
  const undo = CODECS[codec];
  if (!undo) throw new UnreadablePacking(`its Parquet codec, ${codec}, cannot be read. Write it with Snappy or zstd.`);
  const page = length === 0 ? new Uint8Array(0) : await undo(bytes, length);
  if (page.length !== length) throw new Error(`a page holds ${page.length} bytes and should hold ${length}`);
  return page.buffer.byteLength === length ? page : new Uint8Array(page);
}
