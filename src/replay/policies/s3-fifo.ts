import type { Access, EventPolicy, Policy } from '../policy.js';
import { QueuedPolicy } from '../structures/queued-policy.js';

const SMALL = 1;
const MAIN = 2;
/** Files that left the small queue lately. They take no space. */
const GHOST = 3;
const MOST_HITS = 3;

class ThreeQueues extends QueuedPolicy implements EventPolicy {
  /** A search that began in the small queue ends there, even if the files that it moves on overfill the main one. */
  private isSweepingSmall = false;

  constructor(
    private readonly mainBytes: number,
    private readonly hitsToStay: number,
  ) {
    super(GHOST);
  }

  insert(file: number, { size }: Access): void {
    const { queues } = this;
    queues.moveTo(queues.queueOf(file) === GHOST ? MAIN : SMALL, file, size);
    queues.setCount(file, 0);
    queues.trim(GHOST, this.mainBytes);
  }

  hit(file: number, { size }: Access): void {
    const { queues } = this;
    queues.setCount(file, Math.min(queues.countOf(file) + 1, MOST_HITS));
    if (size !== queues.sizeOf(file)) queues.resize(file, size);
  }

  nextVictim(): number {
    const { queues } = this;
    this.isSweepingSmall ||= queues.bytes[MAIN] <= this.mainBytes;
    while (this.isSweepingSmall && !queues.isEmpty(SMALL)) {
      const file = queues.oldestOf(SMALL);
      if (queues.countOf(file) < this.hitsToStay) return file;
      queues.moveTo(MAIN, file, queues.sizeOf(file));
      queues.setCount(file, 0);
    }
    return this.victimOfMain();
  }

  evict(): number {
    const { queues } = this;
    const file = this.nextVictim();
    this.isSweepingSmall = false;
    if (queues.queueOf(file) === SMALL) queues.moveTo(GHOST, file, queues.sizeOf(file));
    else queues.remove(file);
    return file;
  }

  private victimOfMain(): number {
    const { queues } = this;
    let file = queues.oldestOf(MAIN);
    for (; queues.countOf(file) > 0; file = queues.oldestOf(MAIN)) {
      queues.setCount(file, queues.countOf(file) - 1);
      queues.moveTo(MAIN, file, queues.sizeOf(file));
    }
    return file;
  }
}

export const s3Fifo: Policy = {
  name: 's3-fifo',
  description: 'New files pass through a small queue; those used there, or soon after, join the main queue.',
  source: 'Yang, Zhang, Qiu, Yue and Rashmi 2023',
  parameters: {
    small: { description: "The small queue's share of the disk.", default: '0.1', max: 1 },
    hits: {
      description: 'The hits in the small queue that earn a place in the main one.',
      kind: 'integer',
      default: '2',
      min: 1,
      max: MOST_HITS,
    },
  },
  byEvent: ({ capacity, parameters }) => new ThreeQueues(capacity * (1 - parameters.small), parameters.hits),
};
