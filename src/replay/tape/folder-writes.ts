import { grown } from '../../support/arrays.js';
import type { NameColumn } from '../../trace/names.js';
import type { Volumes } from './volumes.js';

const NONE = -1;
const SLASH = 0x2f;
const BACKSLASH = 0x5c;

/** Holds back the files that go to a library, and lays each folder's side by side on its volumes. */
export class FolderWrites {
  private folders = new Int32Array(0);
  /** The files that were on tape when the trace listed them, and those that wait to be written at `due`. */
  private readonly listed = new FolderBatch();
  private readonly waiting = new FolderBatch();
  private due = Infinity;

  /** Files are gathered for `seconds`, and then each is given to `writeNow`. */
  constructor(
    private readonly volumes: Volumes,
    private readonly seconds: number,
    private readonly writeNow: (file: number, size: number, time: number) => void,
  ) {}

  reserve(files: number): void {
    this.folders = grown(this.folders, files);
    this.listed.reserve(files);
    this.waiting.reserve(files);
  }

  /** Call it for each new file. */
  name(file: number, names: NameColumn, row: number): void {
    this.folders[file] = folderHash(names, row);
  }

  list(file: number, size: number): void {
    this.listed.add(file, size, this.folders[file]);
  }

  write(file: number, size: number, now: number): void {
    this.runUntil(now);
    this.forget(file);
    this.due = Math.min(this.due, now + this.seconds);
    this.waiting.add(file, size, this.folders[file]);
  }

  /** Call it before the library does anything at `now`. */
  runUntil(now: number): void {
    if (this.listed.length > 0) this.listed.drain((file, size) => this.volumes.append(file, size));
    if (this.due <= now) this.writeAll(this.due);
  }

  /** A file that is wanted back before its turn is written at once, so that it never comes back for nothing. */
  hurry(file: number, now: number): void {
    const size = this.waiting.take(file);
    if (size !== undefined) this.writeNow(file, size, now);
  }

  forget(file: number): void {
    this.listed.take(file);
    this.waiting.take(file);
  }

  finish(now: number): void {
    this.runUntil(now);
    this.writeAll(now);
  }

  private writeAll(time: number): void {
    this.due = Infinity;
    this.waiting.drain((file, size) => this.writeNow(file, size, time));
  }
}

/** Files that come out folder by folder. Folders, and the files of each, keep the order in which they came. */
class FolderBatch {
  length = 0;
  private entryOf = new Int32Array(0);
  /** By entry: its file, its size, and the next entry of its folder. */
  private files = new Int32Array(0);
  private sizes = new Float64Array(0);
  private next = new Int32Array(0);
  private readonly firsts: number[] = [];
  private readonly lasts = new Map<number, number>();

  reserve(files: number): void {
    this.entryOf = grown(this.entryOf, files, NONE);
  }

  add(file: number, size: number, folder: number): void {
    const entry = this.length++;
    this.files = grown(this.files, this.length);
    this.sizes = grown(this.sizes, this.length);
    this.next = grown(this.next, this.length);
    this.files[entry] = file;
    this.sizes[entry] = size;
    this.next[entry] = NONE;
    this.entryOf[file] = entry;
    const last = this.lasts.get(folder);
    if (last === undefined) this.firsts.push(entry);
    else this.next[last] = entry;
    this.lasts.set(folder, entry);
  }

  /** Takes the file out, and gives its size if it was in. */
  take(file: number): number | undefined {
    const entry = this.length > 0 ? this.entryOf[file] : NONE;
    if (entry === NONE) return undefined;
    this.entryOf[file] = NONE;
    return this.sizes[entry];
  }

  drain(visit: (file: number, size: number) => void): void {
    for (const first of this.firsts) {
      for (let entry = first; entry !== NONE; entry = this.next[entry]) {
        const file = this.files[entry];
        if (this.entryOf[file] !== entry) continue;
        this.entryOf[file] = NONE;
        visit(file, this.sizes[entry]);
      }
    }
    this.length = this.firsts.length = 0;
    this.lasts.clear();
  }
}

/** FNV-1a of a name up to its last slash. Names without one are all in the same folder. */
function folderHash({ isText, low, high, bytes }: NameColumn, row: number): number {
  if (!isText[row]) return 0;
  let [hash, folder] = [0x811c9dc5 | 0, 0];
  for (let at = low[row], end = at + high[row]; at < end; at++) {
    if (bytes[at] === SLASH || bytes[at] === BACKSLASH) folder = hash;
    hash = Math.imul(hash ^ bytes[at], 0x01000193);
  }
  return folder;
}
