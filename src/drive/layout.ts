// Turns a trace's names into paths. A name stays as it is wherever it can.

import { createHash } from 'node:crypto';
import { foldersOf } from '../support/local-path.js';
import { MARKER, type NameRules } from './target.js';
import { TextIds } from './texts.js';

const TAG_LENGTH = 17;
/** So that a file whose folders are cut short still has a name. */
const LEAST_NAME_BYTES = 64;
const CONTROL = /\p{Cc}/gu;

export const percentEscaped = (text: string, encoding: BufferEncoding = 'utf8') =>
  Buffer.from(text, encoding).toString('hex').toUpperCase().replace(/../g, '%$&');

/** Ends `part` with a hash of `whole`, within `most` bytes. */
export function tagged(part: string, whole: string | Uint8Array, most = Number.POSITIVE_INFINITY): string {
  const bytes = Buffer.from(part);
  let end = Math.min(bytes.length, Math.max(most - TAG_LENGTH, 0));
  // Not in the middle of a character.
  while (end < bytes.length && end > 0 && (bytes[end] & 0xc0) === 0x80) end--;
  const hash = createHash('sha256').update(whole).digest('hex');
  return `${bytes.toString('utf8', 0, end)}~${hash.slice(0, TAG_LENGTH - 1)}`;
}

/** The paths that are in use in a target. */
export class Layout {
  private readonly files = new TextIds();
  private readonly folders = new TextIds();
  /** Neighbours in a trace mostly share a folder. */
  private last = { given: '', folder: '' };

  constructor(private readonly rules: NameRules) {}

  /** Notes a file's path as taken, and returns a number for it. They count from 0. */
  take(path: string): number {
    const folder = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    if (folder !== '' && this.folders.find(this.key(folder)) < 0)
      for (const each of foldersOf(path)) this.folders.add(this.key(each));
    return this.files.add(this.key(path));
  }

  /** Takes the folders of a name, and returns them with a slash at the end. Where `a` and `a/b` meet, the first keeps `a`. */
  takeFolders(name: string): string {
    const [given] = splitName(name);
    if (given === this.last.given) return this.last.folder;
    const { longestPart, longestPath } = this.rules;
    let folder = '';
    for (const part of given.split('/')) {
      if (part === '' || part === '.') continue;
      const safe = this.safePart(part, folder === '', longestPart);
      const path = this.free(folder, safe, folder + part, longestPart, (key) => this.files.find(key) >= 0);
      if (Buffer.byteLength(path) >= longestPath - LEAST_NAME_BYTES) break;
      this.folders.add(this.key(path));
      folder = `${path}/`;
    }
    this.last = { given, folder };
    return folder;
  }

  /** Takes a path that no other file or folder has. */
  place(name: string): string {
    const folder = this.takeFolders(name);
    const most = Math.min(this.rules.longestPart, this.rules.longestPath - Buffer.byteLength(folder));
    const safe = this.safePart(splitName(name)[1], folder === '', most);
    const path = this.free(folder, safe, name, most, (key) => this.files.find(key) >= 0 || this.folders.find(key) >= 0);
    this.files.add(this.key(path));
    return path;
  }

  private free(folder: string, part: string, whole: string, most: number, isTaken: (key: string) => boolean): string {
    let path = folder + part;
    for (let tries = 0; path === folder || isTaken(this.key(path)); tries++)
      path = folder + tagged(part, `${tries} ${whole}`, most);
    return path;
  }

  private safePart(part: string, isAtTop: boolean, most: number): string {
    const escaped = (text: string) => percentEscaped(text);
    let safe = part === '.' || part === '..' ? escaped(part) : part.replace(CONTROL, escaped);
    if (this.rules.unsafe) safe = safe.replace(this.rules.unsafe, escaped);
    const key = this.key(safe);
    if (key.startsWith(MARKER) || (isAtTop && key === 'lost+found')) safe = escaped(safe[0]) + safe.slice(1);
    return Buffer.byteLength(safe) > most ? tagged(safe, part, most) : safe;
  }

  private key(path: string): string {
    return this.rules.ignoresCase ? path.normalize().toUpperCase().toLowerCase() : path;
  }
}

/** A name's folders and its last part. One without a slash may be a Windows path. */
function splitName(name: string): [folders: string, last: string] {
  const path = name.includes('/') || !/^([A-Za-z]:|\\)\\/.test(name) ? name : name.replaceAll('\\', '/');
  const end = path.lastIndexOf('/');
  return [path.slice(0, Math.max(end, 0)), path.slice(end + 1)];
}
