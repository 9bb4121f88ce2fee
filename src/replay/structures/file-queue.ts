import { grown } from '../../support/arrays.js';

export const NO_FILE = -1;

/** A doubly linked queue of files. A file's two links lie side by side, so a move costs fewer cache misses. */
export class FileQueue {
  oldest = NO_FILE;
  newest = NO_FILE;
  private links = new Int32Array(0);

  reserve(files: number): void {
    this.links = grown(this.links, files * 2);
  }

  push(file: number): void {
    const { links, newest } = this;
    links[file * 2] = newest;
    links[file * 2 + 1] = NO_FILE;
    if (newest === NO_FILE) this.oldest = file;
    else links[newest * 2 + 1] = file;
    this.newest = file;
  }

  remove(file: number): void {
    const { links } = this;
    const older = links[file * 2];
    const newer = links[file * 2 + 1];
    if (older === NO_FILE) this.oldest = newer;
    else links[older * 2 + 1] = newer;
    if (newer === NO_FILE) this.newest = older;
    else links[newer * 2] = older;
  }

  /** The file that was pushed next after this one, or `NO_FILE`. */
  newerThan(file: number): number {
    return this.links[file * 2 + 1];
  }

  /** Removes the oldest file and returns it. */
  shift(): number {
    const file = this.oldest;
    this.remove(file);
    return file;
  }
}
