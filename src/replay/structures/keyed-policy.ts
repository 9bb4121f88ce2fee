import type { Access, EventPolicy } from '../policy.js';
import { FileHeap } from './file-heap.js';
import { FileQueue, NO_FILE } from './file-queue.js';
import { DISK_BYTES, FileRecords, WarmedPolicy } from './file-records.js';

/** After the disk's fields come a byte that says where a file is kept, and the heap's field. */
const IS_FOREMOST = DISK_BYTES;
const HEAP_FIELD = 2;
const BYTES = (HEAP_FIELD + 1) * 8;

/** A policy whose order changes only when a file is used. The greatest measure migrates; of equals, the idlest. */
export class KeyedPolicy extends WarmedPolicy implements EventPolicy {
  override readonly records = new FileRecords(HEAP_FIELD + 1);
  private readonly heap = new FileHeap(this.records, HEAP_FIELD);
  /** Files of infinite measure, such as those never used again, need no heap to stay in order. */
  private readonly foremost = new FileQueue();

  constructor(private readonly measure: (file: number, access: Access) => number) {
    super();
  }

  reserve(files: number): void {
    this.heap.reserve(files);
    this.foremost.reserve(files);
  }

  insert(file: number, access: Access): void {
    const measure = this.measure(file, access);
    const isForemost = measure === Number.POSITIVE_INFINITY;
    this.records.bytes[file * BYTES + IS_FOREMOST] = Number(isForemost);
    if (isForemost) this.foremost.push(file);
    else this.heap.add(file, -measure);
  }

  hit(file: number, access: Access): void {
    this.remove(file);
    this.insert(file, access);
  }

  nextVictim(): number {
    return this.foremost.oldest === NO_FILE ? this.heap.leastFile : this.foremost.oldest;
  }

  evict(): number {
    return this.foremost.oldest === NO_FILE ? this.heap.pop() : this.foremost.shift();
  }

  remove(file: number): void {
    if (this.records.bytes[file * BYTES + IS_FOREMOST]) this.foremost.remove(file);
    else this.heap.remove(file);
  }
}
