import { createHash } from 'node:crypto';
import type { NameColumn } from '../../trace/names.js';
import { percentEscaped } from '../layout.js';

const LONGEST = 140;
const UNSAFE = /^[.-]|[^\w.-]/g;
const UNSAFE_WITHOUT_CASE = /^[.-]|[^a-z0-9_.-]/g;

/**
 * Where a row's file lies in a folder whose marker was of version 1, which had no subfolders.
 * Bytes other than letters, digits, `_`, `.` and `-` are written like `%2F`.
 */
export function flatName(names: NameColumn, row: number, ignoresCase: boolean): string {
  if (!names.isText[row]) return names.text(row);
  const bytes = Buffer.from(names.bytes.buffer, names.bytes.byteOffset + names.low[row], names.high[row]);
  const name = bytes
    .toString('latin1')
    .replace(ignoresCase ? UNSAFE_WITHOUT_CASE : UNSAFE, (byte) => percentEscaped(byte, 'latin1'));
  if (name.length > 0 && name.length <= LONGEST) return name;
  return `${name.slice(0, LONGEST - 33)}~${createHash('sha256').update(bytes).digest('hex').slice(0, 32)}`;
}
