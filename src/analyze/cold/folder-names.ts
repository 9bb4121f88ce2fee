import { withByteEscapes } from '../../support/text-encoding.js';
import type { NameColumn } from '../../trace/names.js';
import { isWindowsPath } from '../../trace/windows-paths.js';

const [SLASH, BACKSLASH] = Buffer.from('/\\');
const LEVEL = /\/*[^/]+/g;
const HERE = /^\.(\/+\.)*(\/+|$)/;
const WINDOWS_ROOT = /^(.:(\\|$)|\\\\)/;
const WINDOWS_LEVEL = /\\*[^\\]+/g;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The length of a name's folder, which runs up to its last slash. */
export function folderLength(names: NameColumn, row: number): number {
  const { isText, low, high, bytes } = names;
  if (!isText[row]) return 0;
  const start = low[row];
  const separator = isWindowsPath(names, row) ? BACKSLASH : SLASH;
  let length = high[row] - 1;
  while (length > 0 && bytes[start + length] !== separator) length--;
  return Math.max(0, length);
}

/** The folders above a file, which joined give its folder's path: `a`, `/b` for `a/b/x`. A leading `./` is none. */
export function levelsOf(names: NameColumn, row: number): string[] {
  const start = names.low[row];
  const folder = decoder.decode(names.bytes.subarray(start, start + folderLength(names, row)));
  return levelsIn(withByteEscapes(folder.replace(HERE, '')));
}

export const levelsIn = (path: string): string[] => path.match(WINDOWS_ROOT.test(path) ? WINDOWS_LEVEL : LEVEL) ?? [];

/** Looks up what stands for a file's folder, but only once for a run of files in the same one. */
export function byFolder<Found>(find: (levels: string[]) => Found): (names: NameColumn, row: number) => Found {
  let last: { path: Uint8Array; found: Found } | undefined;
  return (names, row) => {
    const length = folderLength(names, row);
    if (last?.path.length === length && startsWith(names.bytes, names.low[row], last.path)) return last.found;
    const path = names.bytes.slice(names.low[row], names.low[row] + length);
    last = { path, found: find(levelsOf(names, row)) };
    return last.found;
  };
}

function startsWith(bytes: Uint8Array, start: number, path: Uint8Array): boolean {
  // Neighbours differ at the end.
  for (let at = path.length - 1; at >= 0; at--) if (bytes[start + at] !== path[at]) return false;
  return true;
}
