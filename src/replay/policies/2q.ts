import type { Access, EventPolicy, Policy } from '../policy.js';
import { QueuedPolicy } from '../structures/queued-policy.js';

/** The paper's A1in, Am and A1out. The last holds files that left the first, and takes no space. */
const NEW = 1;
const MAIN = 2;
const GHOST = 3;

/** The paper's full version. It counts pages; here every length is in bytes. */
class TwoQueues extends QueuedPolicy implements EventPolicy {
  constructor(
    private readonly newBytes: number,
    private readonly ghostBytes: number,
  ) {
    super(GHOST);
  }

  insert(file: number, { size }: Access): void {
    const { queues } = this;
    queues.moveTo(queues.queueOf(file) === GHOST ? MAIN : NEW, file, size);
    queues.trim(GHOST, this.ghostBytes);
  }

  /** A hit on a new file is taken as part of the burst that brought it, and earns nothing. */
  hit(file: number, { size }: Access): void {
    const { queues } = this;
    if (queues.queueOf(file) === MAIN) queues.moveTo(MAIN, file, size);
    else queues.resize(file, size);
  }

  nextVictim(): number {
    const { queues } = this;
    return queues.oldestOf(queues.bytes[NEW] > this.newBytes || queues.isEmpty(MAIN) ? NEW : MAIN);
  }

  evict(): number {
    const { queues } = this;
    const file = this.nextVictim();
    if (queues.queueOf(file) === NEW) queues.moveTo(GHOST, file, Math.max(queues.sizeOf(file), 1));
    else queues.remove(file);
    return file;
  }
}

export const twoQ: Policy = {
  name: '2q',
  description: 'New files pass through a queue; those wanted again soon after leaving it join an lru list.',
  source: 'Johnson and Shasha 1994',
  parameters: {
    in: { description: "The new files' share of the disk.", default: '0.25', max: 1 },
    out: { description: 'How many bytes of files that left are remembered, as a share of the disk.', default: '0.5' },
  },
  byEvent: ({ capacity, parameters }) => new TwoQueues(capacity * parameters.in, capacity * parameters.out),
};
