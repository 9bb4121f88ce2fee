import type { Encoding, ParquetType } from 'hyparquet';
import {
  alpDecode,
  byteStreamSplit,
  deltaBinaryUnpack,
  deltaByteArray,
  deltaLengthByteArray,
  readPlain,
  readRleBitPackedHybrid,
  readVarInt,
  readZigZagBigInt,
} from '../../../../vendor/hyparquet/index.js';
import { UnreadablePacking } from '../damaged-input.js';
import type { StoredValue } from './values.js';

/** A place in a page, as hyparquet's decoders take it. */
export interface PageReader {
  view: DataView;
  offset: number;
}

export interface PhysicalType {
  type: ParquetType;
  /** Of a fixed-length byte array. */
  width?: number;
}

/** hyparquet unpacks bits in one 32-bit word. That leaves room for dictionaries of 16 million values. */
const MAX_BIT_WIDTH = 24;

export function readerOf(bytes: Uint8Array): PageReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Levels or dictionary codes, in runs or packed. Without `length`, four bytes before them give it. */
export function readRuns(reader: PageReader, bitWidth: number, count: number, length?: number): Uint32Array {
  if (bitWidth > MAX_BIT_WIDTH) throw new Error(`dictionary codes of ${bitWidth} bits`);
  // A typed array does not grow when a damaged run is too long.
  const values = new Uint32Array(count);
  if (bitWidth > 0) readRleBitPackedHybrid(reader, bitWidth, values, length);
  return values;
}

/** The values of a page without a dictionary, in each encoding of Parquet's Encodings.md. */
export function readValues(
  reader: PageReader,
  encoding: Encoding,
  { type, width }: PhysicalType,
  count: number,
): ArrayLike<StoredValue> {
  if (count === 0) return [];
  if (encoding === 'PLAIN') {
    // hyparquet would take any missing numbers for zeros.
    const bytesLeft = reader.view.byteLength - reader.offset;
    if (count * (LEAST_BYTES[type] ?? width ?? 0) > bytesLeft) throw new Error('a page has too few values');
    return readPlain(reader, type, count, width);
  }
  if (encoding === 'RLE' && type === 'BOOLEAN') return Array.from(readRuns(reader, 1, count), Boolean);
  if (encoding === 'BYTE_STREAM_SPLIT') return byteStreamSplit(reader, count, type, width);
  if (encoding === 'ALP') return alpDecode(reader, count, type);
  if (encoding === 'DELTA_BINARY_PACKED' && /^INT(32|64)$/.test(type)) {
    return readDeltas(reader, type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count));
  }
  if (/^DELTA_(LENGTH_)?BYTE_ARRAY$/.test(encoding) && type.endsWith('BYTE_ARRAY')) {
    const arrays: Uint8Array[] = [];
    (encoding === 'DELTA_BYTE_ARRAY' ? deltaByteArray : deltaLengthByteArray)(reader, count, arrays);
    return arrays;
  }
  throw unknownEncoding(encoding);
}

/** DuckDB writes the first of some unsigned 32-bit numbers with a 33rd bit, which hyparquet drops. */
function readDeltas(reader: PageReader, numbers: Int32Array | BigInt64Array): ArrayLike<StoredValue> {
  const header = { ...reader };
  const [, , count] = [readVarInt(header), readVarInt(header), readVarInt(header)];
  if (count < numbers.length) throw new Error('a page has too few values');
  deltaBinaryUnpack(reader, numbers.length, numbers);
  if (numbers instanceof BigInt64Array) return numbers;
  const shortfall = Number(BigInt.asIntN(32, readZigZagBigInt(header))) - numbers[0];
  return shortfall === 0 ? numbers : numbers.map((number) => number + shortfall);
}

const LEAST_BYTES: Partial<Record<ParquetType, number>> = {
  BOOLEAN: 1 / 8,
  INT32: 4,
  INT64: 8,
  INT96: 12,
  FLOAT: 4,
  DOUBLE: 8,
  BYTE_ARRAY: 4,
};

export function unknownEncoding(encoding: Encoding | undefined): UnreadablePacking {
  const which = encoding ? `the encoding ${encoding} in a way` : 'an encoding';
  return new UnreadablePacking(`its Parquet data uses ${which} that cannot be read. Write it again, or as CSV.`);
}
