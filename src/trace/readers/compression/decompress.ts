import { explained } from '../damaged-input.js';
import { bunzip2 } from './bzip2.js';
import { gunzip } from './deflate.js';
import { unxz } from './xz.js';
import { unzstd } from './zstd.js';

interface Compression {
  name: string;
  /** How its first ten bytes start, in hexadecimal. */
  magic: RegExp;
  /** Each loads its decoder when it is first called. A chunk may be overwritten once the next is asked for. */
  undo(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
}

const COMPRESSIONS: Compression[] = [
  { name: 'gzip', magic: /^1f8b08[01]/, undo: gunzip },
  // The second form is a skippable frame, with which pzstd starts.
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, undo: unzstd },
  { name: 'bzip2', magic: /^425a683[1-9](314159265359|177245385090)/, undo: bunzip2 },
  { name: 'xz', magic: /^fd377a585a00/, undo: unxz },
];

function compressionOf(head: Buffer): Compression | undefined {
  const start = head.toString('hex', 0, 10);
  return COMPRESSIONS.find(({ magic }) => magic.test(start));
}

/** The input's bytes with one compression undone, or undefined if it has none. */
export function decompressed(
  name: string,
  head: Buffer,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> | undefined {
  const compression = compressionOf(head);
  return compression && explained(name, compression.name, compression.undo(chunks));
}
