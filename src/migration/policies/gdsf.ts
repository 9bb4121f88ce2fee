import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';
import type { Access, EventPolicy, Policy } from '../policy.js';
import { FileHeap } from '../structures/file-heap.js';
import { WarmedPolicy } from '../structures/file-records.js';

class GreedyDualSizeFrequency extends WarmedPolicy implements EventPolicy {
  private readonly heap = new FileHeap();
  private uses = new Float64Array(0);
  /** The priority of the last file to migrate. Adding it to new priorities ages the rest. */
  private inflation = 0;

  reserve(files: number): void {
    this.heap.reserve(files);
    this.uses = grown(this.uses, files);
  }

  override warm(files: Int32Array, from: number, to: number): void {
    warm(this.uses, files, from, to);
    this.heap.warm(files, from, to);
  }

  insert(file: number, { size }: Access): void {
    this.uses[file] = 1;
    this.heap.add(file, this.inflation + 1 / Math.max(size, 1));
  }

  hit(file: number, { size }: Access): void {
    this.heap.update(file, this.inflation + ++this.uses[file] / Math.max(size, 1));
  }

  evict(): number {
    this.inflation = this.heap.leastKey;
    return this.heap.pop();
  }

  remove(file: number): void {
    this.heap.remove(file);
  }
}

export const gdsf: Policy = {
  name: 'gdsf',
  description: 'The file with the fewest uses per byte since it arrived, with older priorities aged.',
  source: 'Cherkasova 1998',
  byEvent: () => new GreedyDualSizeFrequency(),
};
