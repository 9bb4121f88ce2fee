import { WarmedPolicy } from './file-records.js';
import { SizedQueues } from './sized-queues.js';

/** A policy that keeps its files, and its memory of those that have migrated, in a few queues. */
export abstract class QueuedPolicy extends WarmedPolicy {
  protected readonly queues: SizedQueues;
  override readonly records: SizedQueues['records'];

  constructor(queues: number) {
    super();
    this.queues = new SizedQueues(queues);
    this.records = this.queues.records;
  }

  reserve(files: number): void {
    this.queues.reserve(files);
  }

  remove(file: number): void {
    this.queues.remove(file);
  }

  forget(file: number): void {
    this.queues.remove(file);
  }
}
