import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';
import { FileWeights } from '../../trace/sampling/weights.js';
import type { Access, Writable } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';

/** The `place` of a file that is not live. */
export const NOWHERE = -1;

/** What a hierarchy knows of each live file, and the moment that its replay has reached. */
export class FileFacts {
  now = Number.NaN;
  /** The file that the event in hand brought into being, if any, and when it was born. */
  newcomer = NO_FILE;
  born = Number.NaN;
  /** The highest tier that holds the file. Any lower one holds a spare copy. */
  place = new Int32Array(0);
  size = new Float64Array(0);
  lastUse = new Float64Array(0);
  /** When the file was created or last written. Its age counts from here. */
  written = new Float64Array(0);
  /** The position and time of the next reference, side by side. Empty without look-ahead. */
  next = new Float64Array(0);

  /** `event` is the one in hand. */
  constructor(
    readonly event: Writable<Access>,
    readonly weights = new FileWeights(),
  ) {}

  reserve(files: number, looksAhead: boolean): void {
    this.place = grown(this.place, files, NOWHERE);
    this.size = grown(this.size, files);
    this.lastUse = grown(this.lastUse, files);
    this.written = grown(this.written, files);
    if (looksAhead) this.next = grown(this.next, this.place.length * 2);
  }

  warm(files: Int32Array, from: number, to: number): void {
    warm(this.place, files, from, to);
    warm(this.size, files, from, to);
    warm(this.lastUse, files, from, to);
  }

  begin(file: number, size: number, born: number, lastUse: number): void {
    this.size[file] = size;
    this.newcomer = file;
    this.born = born;
    this.written[file] = born;
    this.lastUse[file] = lastUse;
  }

  /** Keeps what the event in hand says of the file's next reference. */
  expect(file: number): void {
    if (this.next.length === 0) return;
    this.next[file * 2] = this.event.nextPosition;
    this.next[file * 2 + 1] = this.event.nextTime;
  }

  /** In a sample `size` is that of all the files which one stands for. */
  ownSize(file: number): number {
    return this.weights.sizeOfOne(file, this.size[file]);
  }

  bornIfNew(file: number): number {
    return this.newcomer === file ? this.born : Number.NaN;
  }

  /** Describes the file, at this size, to a tier's policy. */
  describe(file: number, size: number, access: Writable<Access>): void {
    access.time = this.now;
    access.position = this.event.position;
    access.size = size;
    access.lastUse = this.lastUse[file];
    access.born = this.bornIfNew(file);
    if (this.next.length === 0) return;
    access.nextPosition = this.next[file * 2];
    access.nextTime = this.next[file * 2 + 1];
  }
}
