import type { EventPolicy, Policy } from '../policy.js';
import { FileQueue } from '../structures/file-queue.js';

export class FirstInFirstOut implements EventPolicy {
  protected readonly queue = new FileQueue();

  reserve(files: number): void {
    this.queue.reserve(files);
  }

  insert(file: number): void {
    this.queue.push(file);
  }

  hit(_file: number): void {}

  nextVictim(): number {
    return this.queue.oldest;
  }

  evict(): number {
    const file = this.nextVictim();
    this.remove(file);
    return file;
  }

  remove(file: number): void {
    this.queue.remove(file);
  }
}

export const fifo: Policy = {
  name: 'fifo',
  description: 'The file that came onto the disk first. By day, where arrival depends on no disk, the oldest file.',
  source: 'Belady 1966',
  presentOrder: 'born',
  byEvent: () => new FirstInFirstOut(),
  byDay: () => ({ measure: (_file, { ageDays }) => ageDays }),
};
