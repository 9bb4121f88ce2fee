import { grown } from '../../support/arrays.js';
import { WARM_ROWS } from '../../support/warm.js';
import { NO_FILE } from './file-queue.js';
import { DISK_BYTES, FileRecords } from './file-records.js';

const NO_QUEUE = 0;

/** After the disk's fields come a byte for the queue, one for the counter, a word for the place in line, and the size. */
const [DOUBLES, WORDS, BYTES] = [3, 6, 24];
const [QUEUE, COUNT] = [DISK_BYTES, DISK_BYTES + 1];
const PLACE = 3;
const SIZE = 2;

/** Files from `head` up to `tail`, oldest first. One that has left is overwritten with NO_FILE. */
class Line {
  files = new Int32Array(0);
  head = 0;
  tail = 0;
  warmed = 0;
}

/**
 * Queues of files, numbered from 1, that know their bytes. A file is in at most one, and has a counter. They are arrays
 * with gaps, not linked lists, so a move touches no neighbour and the next files to leave are known ahead of time.
 */
export class SizedQueues {
  readonly bytes: Float64Array;
  private readonly lines: Line[];
  readonly records = new FileRecords(DOUBLES);
  private readonly upcoming = new Int32Array(WARM_ROWS);

  constructor(queues: number) {
    this.bytes = new Float64Array(queues + 1);
    this.lines = Array.from({ length: queues + 1 }, () => new Line());
  }

  reserve(files: number): void {
    this.records.reserve(files);
  }

  queueOf(file: number): number {
    return this.records.bytes[file * BYTES + QUEUE];
  }

  sizeOf(file: number): number {
    return this.records.doubles[file * DOUBLES + SIZE];
  }

  countOf(file: number): number {
    return this.records.bytes[file * BYTES + COUNT];
  }

  setCount(file: number, count: number): void {
    this.records.bytes[file * BYTES + COUNT] = count;
  }

  /** NO_FILE if the queue is empty. */
  oldestOf(queue: number): number {
    const line = this.lines[queue];
    const { files, tail } = line;
    let { head } = line;
    while (head < tail && files[head] === NO_FILE) head++;
    line.head = head;
    if (head >= line.warmed) this.warmOldest(line);
    return head < tail ? files[head] : NO_FILE;
  }

  isEmpty(queue: number): boolean {
    return this.oldestOf(queue) === NO_FILE;
  }

  resize(file: number, size: number): void {
    this.bytes[this.queueOf(file)] += size - this.sizeOf(file);
    this.records.doubles[file * DOUBLES + SIZE] = size;
  }

  /** Makes the file the newest of `queue`, wherever it was. */
  moveTo(queue: number, file: number, size: number): void {
    this.remove(file);
    const line = this.lines[queue];
    if (line.tail === line.files.length) this.closeGaps(line);
    this.records.words[file * WORDS + PLACE] = line.tail;
    line.files[line.tail++] = file;
    this.records.bytes[file * BYTES + QUEUE] = queue;
    this.records.doubles[file * DOUBLES + SIZE] = size;
    this.bytes[queue] += size;
  }

  /** Takes the file out of its queue, if it is in one. */
  remove(file: number): void {
    const queue = this.queueOf(file);
    if (queue === NO_QUEUE) return;
    this.lines[queue].files[this.records.words[file * WORDS + PLACE]] = NO_FILE;
    this.records.bytes[file * BYTES + QUEUE] = NO_QUEUE;
    this.bytes[queue] -= this.sizeOf(file);
  }

  /** Drops the oldest files of `queue` until it has at most `bytes`. */
  trim(queue: number, bytes: number): void {
    while (this.bytes[queue] > bytes && !this.isEmpty(queue)) this.remove(this.oldestOf(queue));
  }

  /** Like `trim`, but the files become the newest of `into`. */
  spill(queue: number, bytes: number, into: number): void {
    while (this.bytes[queue] > bytes && !this.isEmpty(queue)) {
      const file = this.oldestOf(queue);
      this.moveTo(into, file, this.sizeOf(file));
    }
  }

  private warmOldest(line: Line): void {
    const { upcoming } = this;
    const { files, head } = line;
    line.warmed = Math.min(line.tail, head + WARM_ROWS);
    let count = 0;
    for (let at = head; at < line.warmed; at++) {
      // Gaps fall at random, so they are skipped by arithmetic and not by a branch.
      upcoming[count] = files[at];
      count += ~files[at] >>> 31;
    }
    this.records.warm(upcoming, 0, count);
  }

  /** Leaves room in proportion to the files kept, so that it costs a constant for each file added. */
  private closeGaps(line: Line): void {
    const { files, head, tail } = line;
    const { words } = this.records;
    let kept = 0;
    for (let at = head; at < tail; at++) {
      if (files[at] === NO_FILE) continue;
      words[files[at] * WORDS + PLACE] = kept;
      files[kept++] = files[at];
    }
    line.head = 0;
    line.warmed = 0;
    line.tail = kept;
    line.files = grown(files, kept * 4 + 16);
  }
}
