import { grown, type NumberArray } from '../support/arrays.js';
import type { EventBatch, OptionalColumn } from './batch.js';

const HEADER_WORDS = 4;

function packedColumns(batch: EventBatch, optional: ReadonlySet<OptionalColumn>): NumberArray[] {
  const { time, size, file, names, op } = batch;
  return [time, size, file, names.low, names.high, names.isText, op, ...[...optional].map((column) => batch[column])];
}

/** A batch's rows as one block of bytes, to keep, to spill or to hand to another thread. Labels stay codes. */
export function packBatch(
  batch: EventBatch,
  optional: ReadonlySet<OptionalColumn>,
  allocate = (bytes: number): Uint8Array => new Uint8Array(bytes),
): Uint8Array {
  const { length, fileCount, names } = batch;
  const pieces = [
    new Uint8Array(Uint32Array.of(length, fileCount, names.bytesUsed, 0).buffer),
    ...packedColumns(batch, optional).map((column) => bytesOf(column, length)),
    names.bytes.subarray(0, names.bytesUsed),
  ];
  const packed = allocate(pieces.reduce((total, piece) => total + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    copy(piece, packed, at);
    at += piece.length;
  }
  return packed;
}

export function unpackBatch(packed: Uint8Array, optional: ReadonlySet<OptionalColumn>, into: EventBatch): void {
  const [length, fileCount, textBytes] = new Uint32Array(packed.buffer, packed.byteOffset, HEADER_WORDS);
  into.length = length;
  into.fileCount = fileCount;
  let at = HEADER_WORDS * 4;
  for (const column of packedColumns(into, optional)) {
    const bytes = bytesOf(column, length);
    copy(packed.subarray(at, at + bytes.length), bytes, 0);
    at += bytes.length;
  }
  into.names.bytes = grown(into.names.bytes, textBytes);
  copy(packed.subarray(at, at + textBytes), into.names.bytes, 0);
  into.names.bytesUsed = textBytes;
}

function bytesOf(column: NumberArray, length: number): Uint8Array {
  return new Uint8Array(column.buffer, column.byteOffset, length * column.BYTES_PER_ELEMENT);
}

/** Where either side is shared memory, `set` and `copy` go word by word, and take three times as long as `fill`. */
function copy(from: Uint8Array, to: Uint8Array, at: number): void {
  if (from.length > 0) Buffer.from(to.buffer, to.byteOffset + at, from.length).fill(from);
}
