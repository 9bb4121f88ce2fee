import { grown } from '../../support/arrays.js';
import { WARM_ROWS, warm } from '../../support/warm.js';
import { DISK_BYTES, type FileRecords } from './file-records.js';

/** After the disk's fields come a byte for the queue that a file joined last, and a word for its place in that. */
const [WORDS, BYTES] = [4, 16];
const QUEUE = DISK_BYTES;
const PLACE = 3;
/** An entry is a size and a file. One that has left has `GAP` for its file. */
const [SIZE, FILE] = [0, 1];
const GAP = -1;
const upcoming = new Int32Array(WARM_ROWS);

/**
 * A queue of files on the disk, led by the ghosts of those that migrated from it. They are one array, in which to migrate
 * a file or to drop a ghost is to move a boundary, and touches no file's record.
 */
export class GhostedQueue {
  bytes = 0;
  ghostBytes = 0;
  private entries = new Float64Array(2);
  /** Ghosts lie from `start` up to `head`, and files from there up to `tail`. */
  private start = 0;
  private head = 0;
  private tail = 0;
  private warmed = 0;
  /** A file's place is its entry plus this, in a word that may wrap. */
  private dropped = 0;

  constructor(
    private readonly records: FileRecords,
    private readonly id: number,
  ) {}

  /** As a file or as a ghost. */
  has(file: number): boolean {
    return this.entryOf(file) >= 0;
  }

  /** Says whether it had the file. */
  remove(file: number): boolean {
    const entry = this.entryOf(file);
    if (entry < 0) return false;
    const { entries } = this;
    if (entry < this.head) this.ghostBytes -= entries[entry * 2 + SIZE];
    else this.bytes -= entries[entry * 2 + SIZE];
    entries[entry * 2 + FILE] = GAP;
    return true;
  }

  push(file: number, size: number): void {
    if (this.tail * 2 + 2 > this.entries.length) this.makeRoom();
    const { entries, records } = this;
    const entry = this.tail++;
    entries[entry * 2 + SIZE] = size;
    entries[entry * 2 + FILE] = file;
    records.bytes[file * BYTES + QUEUE] = this.id;
    records.words[file * WORDS + PLACE] = entry + this.dropped;
    this.bytes += size;
  }

  /** Whether it has no file on the disk. */
  isEmpty(): boolean {
    const { entries, tail } = this;
    let { head } = this;
    while (head < tail && entries[head * 2 + FILE] === GAP) head++;
    this.head = head;
    return head === tail;
  }

  get oldest(): number {
    if (this.isEmpty()) return GAP;
    if (this.head >= this.warmed) this.warmOldest();
    return this.entries[this.head * 2 + FILE] | 0;
  }

  /** Makes a ghost of `oldest`. */
  migrate(): void {
    const size = this.entries[this.head++ * 2 + SIZE];
    this.bytes -= size;
    this.ghostBytes += size;
  }

  /** Drops the oldest ghosts until they have at most `bytes`. */
  trimGhosts(bytes: number): void {
    const { entries, head } = this;
    let { start, ghostBytes } = this;
    for (; ghostBytes > bytes && start < head; start++) {
      if (entries[start * 2 + FILE] !== GAP) ghostBytes -= entries[start * 2 + SIZE];
    }
    this.start = start;
    this.ghostBytes = ghostBytes;
  }

  /** Warms the entries of these files, whose records are warm. Whether a file has one is found without a branch. */
  warm(files: Int32Array, from: number, to: number): void {
    const { entries, dropped, start, tail, id } = this;
    const { words } = this.records;
    let count = 0;
    for (let at = from; at < to; at++) {
      const record = Math.imul(files[at], WORDS);
      const entry = (words[record | PLACE] - dropped) | 0;
      const isOthers = -(((words[record | 2] >> 8) & 0xff) ^ id);
      upcoming[count] = entry;
      count = (count + (~(entry | (entry - start) | (tail - 1 - entry) | isOthers) >>> 31)) | 0;
    }
    warm(entries, upcoming, 0, count, 2);
  }

  /** The entry of a file or a ghost, or -1. */
  private entryOf(file: number): number {
    const { records } = this;
    if (records.bytes[file * BYTES + QUEUE] !== this.id) return -1;
    const entry = (records.words[file * WORDS + PLACE] - this.dropped) | 0;
    return entry >= this.start && entry < this.tail && this.entries[entry * 2 + FILE] === file ? entry : -1;
  }

  private warmOldest(): void {
    const { entries, head } = this;
    this.warmed = Math.min(this.tail, head + WARM_ROWS);
    let count = 0;
    for (let entry = head, end = this.warmed; entry < end; entry++) {
      const file = entries[entry * 2 + FILE] | 0;
      upcoming[count] = file;
      count += ~file >>> 31;
    }
    this.records.warm(upcoming, 0, count);
  }

  /** Leaves room in proportion to the entries kept, so that it costs a constant for each file added. */
  private makeRoom(): void {
    const { entries, start, head, tail } = this;
    this.dropped = (this.dropped + start) | 0;
    this.start = 0;
    this.warmed = 0;
    if (start * 3 > tail) {
      entries.copyWithin(0, start * 2, tail * 2);
      this.head -= start;
      this.tail -= start;
      return;
    }
    this.head = this.closeGaps(start, head, 0);
    this.tail = this.closeGaps(head, tail, this.head);
    this.entries = grown(entries, (this.tail * 3 + 16) * 2);
  }

  private closeGaps(from: number, to: number, into: number): number {
    const { entries, dropped } = this;
    const { words } = this.records;
    let kept = into;
    for (let entry = from; entry < to; entry++) {
      const file = entries[entry * 2 + FILE] | 0;
      if (file === GAP) continue;
      words[file * WORDS + PLACE] = kept + dropped;
      entries[kept * 2 + SIZE] = entries[entry * 2 + SIZE];
      entries[kept++ * 2 + FILE] = file;
    }
    return kept;
  }
}
