import { grown } from '../../support/arrays.js';
import type { Access, EventPolicy, Policy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { QueuedPolicy } from '../structures/queued-policy.js';

/** Files of low inter-reference recency, the paper's queue Q of resident high ones, and those that have migrated. */
const LIR = 1;
const HIR = 2;
const GHOST = 3;

/**
 * The paper counts blocks; here every length is in bytes. Its stack S holds the files used since the idlest LIR file
 * was, so a turn number for each file stands in for the stack, and nothing needs pruning.
 */
class LowInterReferenceRecency extends QueuedPolicy implements EventPolicy {
  private lastTurn = new Float64Array(0);
  private turns = 0;

  constructor(
    private readonly lirBytes: number,
    private readonly ghostBytes: number,
  ) {
    super(GHOST);
  }

  override reserve(files: number): void {
    super.reserve(files);
    this.lastTurn = grown(this.lastTurn, files);
  }

  insert(file: number, access: Access): void {
    this.hit(file, access);
    this.queues.trim(GHOST, this.ghostBytes);
  }

  hit(file: number, { size }: Access): void {
    const { queues, lirBytes } = this;
    const queue = queues.queueOf(file);
    const isLow = queue === LIR || queues.bytes[LIR] + size <= lirBytes || (queue > LIR && this.isInStack(file));
    queues.moveTo(isLow && size <= lirBytes ? LIR : HIR, file, size);
    this.lastTurn[file] = ++this.turns;
    queues.spill(LIR, lirBytes, HIR);
  }

  /** An arrival can need more room than all the HIR files take. */
  nextVictim(): number {
    return this.queues.oldestOf(this.queues.isEmpty(HIR) ? LIR : HIR);
  }

  evict(): number {
    const { queues } = this;
    const file = this.nextVictim();
    if (this.isInStack(file)) queues.moveTo(GHOST, file, Math.max(queues.sizeOf(file), 1));
    else queues.remove(file);
    return file;
  }

  /** For a file that is in some queue, and is not the stack's bottom. */
  private isInStack(file: number): boolean {
    const bottom = this.queues.oldestOf(LIR);
    return bottom !== NO_FILE && this.lastTurn[file] > this.lastTurn[bottom];
  }
}

export const lirs: Policy = {
  name: 'lirs',
  description: 'Files whose last two uses were close keep most of the disk; the others pass through a small queue.',
  source: 'Jiang and Zhang 2002',
  parameters: {
    hir: { description: "The small queue's share of the disk.", default: '0.01', max: 1 },
    ghosts: { description: 'How many bytes of files that left are remembered, as a share of the disk.', default: '1' },
  },
  byEvent: ({ capacity, parameters }) =>
    new LowInterReferenceRecency(capacity * (1 - parameters.hir), capacity * parameters.ghosts),
};
