import { NameColumn } from './names.js';

const [SLASH, BACKSLASH, COLON] = Buffer.from('/\\:');

/** Only after a drive or a server does a backslash part folders. Elsewhere it may be in a name. */
export function isWindowsPath({ isText, low, high, bytes }: NameColumn, row: number): boolean {
  if (!isText[row] || high[row] < 3) return false;
  const start = low[row];
  const second = bytes[start + 1];
  return second === COLON ? bytes[start + 2] === BACKSLASH : second === BACKSLASH && bytes[start] === second;
}

let changed = new NameColumn(0);

/** Names in which the row's `C:\a\b` is `C:/a/b`, or its `\\server\a` is `/server/a`. Only that row is valid, until the next call. */
export function withSlashes(names: NameColumn, row: number): NameColumn {
  if (!isWindowsPath(names, row)) return names;
  if (changed.low.length <= row) changed = new NameColumn(names.low.length);
  changed.bytesUsed = 0;
  changed.copy(row, names, row);
  const { bytes, low, high } = changed;
  if (bytes[1] === BACKSLASH) [low[row], high[row]] = [1, high[row] - 1];
  for (let at = 0; at < changed.bytesUsed; at++) if (bytes[at] === BACKSLASH) bytes[at] = SLASH;
  return changed;
}
