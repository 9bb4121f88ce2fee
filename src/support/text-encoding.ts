import { isUtf8 } from 'node:buffer';
import { InputError, quoted } from './errors.js';

/** The encoding that a byte-order mark names, or that the zero bytes of unmarked UTF-16 give away. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const [first, second, third, fourth] = head;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32be';
  const start = head.subarray(0, 16);
  const hasZerosAt = (parity: number) => start.every((byte, index) => (byte === 0) === (index % 2 === parity));
  if (start.length < 4) return undefined;
  if (hasZerosAt(1)) return 'utf-16le';
  return hasZerosAt(0) ? 'utf-16be' : undefined;
}

/** What Windows calls the code pages that the Encoding Standard knows by other names. */
const WINDOWS_NAMES = new Map([
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['utf16', 'utf-16le'],
]);

/** Decodes a file piece by piece, without its byte-order mark. A call with no bytes ends it. */
export function textDecoder(name: string, encoding: string): (bytes?: Uint8Array) => string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(WINDOWS_NAMES.get(encoding.toLowerCase()) ?? encoding, { fatal: true });
  } catch (cause) {
    throw new InputError(
      `${name}: cannot read the encoding ${quoted(encoding)}. Use one such as utf-8, utf-16le, windows-1252 or shift_jis.`,
      { cause },
    );
  }
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch (cause) {
      throw new InputError(`${name} is not valid ${encoding} text: it is damaged, cut short or in another encoding.`, {
        cause,
      });
    }
  };
}

/**
 * Keeps what is UTF-8 and reads every other byte as Windows-1252, the commonest code page. That gives each byte
 * its own letter, so names in any other code page come out misspelt but still distinct.
 */
export function repairUtf8(bytes: Uint8Array): { bytes: Buffer; firstRepair: number } {
  // Streaming avoids a short cut in some versions of Node that mistakes this code page for Latin-1.
  const letters = new TextDecoder('windows-1252').decode(
    Uint8Array.from({ length: 128 }, (_, index) => 128 + index),
    { stream: true },
  );
  const repaired = Buffer.allocUnsafe(bytes.length * 3);
  let length = 0;
  let firstRepair = -1;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const end = at + Math.max(1, Math.clz32(~lead << 24));
    if (lead < 0x80 || isUtf8(bytes.subarray(at, end))) {
      while (at < end) repaired[length++] = bytes[at++];
      continue;
    }
    if (firstRepair < 0) firstRepair = at;
    length += repaired.write(letters[bytes[at++] - 128], length);
  }
  return { bytes: repaired.subarray(0, length), firstRepair };
}
