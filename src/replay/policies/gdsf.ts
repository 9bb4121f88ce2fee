import type { Access, EventPolicy, Policy } from '../policy.js';
import { FileHeap } from '../structures/file-heap.js';
import { FileRecords, WarmedPolicy } from '../structures/file-records.js';

/** After the disk's fields: the file's uses, its priority, the stamp of a hit that the heap has yet to hear of, and the heap's own. */
const STRIDE = 6;
const [USES, PRIORITY, LATE_STAMP, HEAP_FIELD] = [2, 3, 4, 5];
const NOT_LATE = -1;

/** A hit nearly always raises a priority, so the heap is told only if the file comes to its top. Most never do. */
class GreedyDualSizeFrequency extends WarmedPolicy implements EventPolicy {
  override readonly records = new FileRecords(STRIDE);
  private readonly heap = new FileHeap(this.records, HEAP_FIELD);
  /** The priority of the last file to migrate. Adding it to new priorities ages the rest. */
  private inflation = 0;

  reserve(files: number): void {
    this.records.reserve(files);
  }

  insert(file: number, { size }: Access): void {
    const { doubles } = this.records;
    const at = file * STRIDE;
    doubles[at + USES] = 1;
    doubles[at + PRIORITY] = this.inflation + 1 / Math.max(size, 1);
    doubles[at + LATE_STAMP] = NOT_LATE;
    this.heap.add(file, doubles[at + PRIORITY]);
  }

  hit(file: number, { size }: Access): void {
    const { doubles } = this.records;
    const at = file * STRIDE;
    const priority = this.inflation + ++doubles[at + USES] / Math.max(size, 1);
    const falls = priority < doubles[at + PRIORITY];
    doubles[at + PRIORITY] = priority;
    doubles[at + LATE_STAMP] = this.heap.nextStamp();
    if (falls) this.catchUp(file);
  }

  nextVictim(): number {
    const { heap } = this;
    while (this.records.doubles[heap.leastFile * STRIDE + LATE_STAMP] !== NOT_LATE) this.catchUp(heap.leastFile);
    return heap.leastFile;
  }

  evict(): number {
    this.nextVictim();
    this.inflation = this.heap.leastKey;
    return this.heap.pop();
  }

  remove(file: number): void {
    this.heap.remove(file);
  }

  private catchUp(file: number): void {
    const { doubles } = this.records;
    const at = file * STRIDE;
    this.heap.update(file, doubles[at + PRIORITY], doubles[at + LATE_STAMP]);
    doubles[at + LATE_STAMP] = NOT_LATE;
  }
}

export const gdsf: Policy = {
  name: 'gdsf',
  description: 'The file with the fewest uses per byte since it arrived, with older priorities aged.',
  source: 'Cherkasova 1998',
  byEvent: () => new GreedyDualSizeFrequency(),
};
