import { grown } from '../../support/arrays.js';
import { NO_FILE } from './file-queue.js';

const NO_QUEUE = 0;

/** A file's record is six words: its size as one double, then these. */
const WORDS = 6;
const OLDER = 2;
const NEWER = 3;
const QUEUE = 4;
const COUNT = 5;

/** Queues of files, numbered from 1, that know their bytes. A file is in at most one, and has a counter. */
export class SizedQueues {
  readonly bytes: Float64Array;
  readonly oldest: Int32Array;
  private readonly newest: Int32Array;
  private sizes = new Float64Array(0);
  private words = new Int32Array(0);

  constructor(queues: number) {
    this.bytes = new Float64Array(queues + 1);
    this.oldest = new Int32Array(queues + 1).fill(NO_FILE);
    this.newest = new Int32Array(queues + 1).fill(NO_FILE);
  }

  reserve(files: number): void {
    this.sizes = grown(this.sizes, files * (WORDS / 2));
    this.words = new Int32Array(this.sizes.buffer);
  }

  queueOf(file: number): number {
    return this.words[file * WORDS + QUEUE];
  }

  sizeOf(file: number): number {
    return this.sizes[file * (WORDS / 2)];
  }

  countOf(file: number): number {
    return this.words[file * WORDS + COUNT];
  }

  setCount(file: number, count: number): void {
    this.words[file * WORDS + COUNT] = count;
  }

  isEmpty(queue: number): boolean {
    return this.oldest[queue] === NO_FILE;
  }

  resize(file: number, size: number): void {
    this.bytes[this.queueOf(file)] += size - this.sizeOf(file);
    this.sizes[file * (WORDS / 2)] = size;
  }

  /** Makes the file the newest of `queue`, wherever it was. */
  moveTo(queue: number, file: number, size: number): void {
    this.remove(file);
    const { words } = this;
    const at = file * WORDS;
    const newest = this.newest[queue];
    words[at + OLDER] = newest;
    words[at + NEWER] = NO_FILE;
    words[at + QUEUE] = queue;
    this.sizes[file * (WORDS / 2)] = size;
    if (newest === NO_FILE) this.oldest[queue] = file;
    else words[newest * WORDS + NEWER] = file;
    this.newest[queue] = file;
    this.bytes[queue] += size;
  }

  /** Takes the file out of its queue, if it is in one. */
  remove(file: number): void {
    const { words } = this;
    const at = file * WORDS;
    const queue = words[at + QUEUE];
    if (queue === NO_QUEUE) return;
    const older = words[at + OLDER];
    const newer = words[at + NEWER];
    if (older === NO_FILE) this.oldest[queue] = newer;
    else words[older * WORDS + NEWER] = newer;
    if (newer === NO_FILE) this.newest[queue] = older;
    else words[newer * WORDS + OLDER] = older;
    words[at + QUEUE] = NO_QUEUE;
    this.bytes[queue] -= this.sizeOf(file);
  }
}
