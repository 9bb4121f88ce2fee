import type { Access, EventPolicy, Policy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { FrequencySketch } from '../structures/frequency-sketch.js';
import { LastMiss } from '../structures/last-miss.js';
import { QueuedPolicy } from '../structures/queued-policy.js';

/** Each is in order of use. The last two are the main part, a segmented LRU. */
const WINDOW = 1;
const PROBATION = 2;
const PROTECTED = 3;

/** The paper counts items; here every length is in bytes, and a file meets only the first of its victims. */
class WindowTinyLfu extends QueuedPolicy implements EventPolicy {
  private readonly sketch = new FrequencySketch();
  private readonly lastMiss = new LastMiss();
  /** The bytes that are about to join the window. */
  private arriving = 0;

  constructor(
    private readonly windowBytes: number,
    private readonly protectedBytes: number,
  ) {
    super(PROTECTED);
  }

  override reserve(files: number): void {
    super.reserve(files);
    this.sketch.reserve(files);
  }

  begin(file: number): void {
    this.sketch.begin(file);
  }

  miss(file: number, access: Access): void {
    if (Number.isNaN(access.born)) this.sketch.count(file);
    this.lastMiss.note(file, access);
  }

  /** A recalled file that is too large for the window must win its place at once. */
  admits(file: number, access: Access, needsRoom: boolean): boolean {
    const { size } = access;
    const skipsWindow = size > this.windowBytes;
    this.arriving = skipsWindow ? 0 : size;
    if (!(skipsWindow && needsRoom && this.lastMiss.brings(file, access))) return true;
    const victim = this.idlestOfMain();
    return victim === NO_FILE || this.sketch.favours(file, victim);
  }

  insert(file: number, { size }: Access): void {
    this.arriving = 0;
    this.sketch.filesOnDisk++;
    this.queues.moveTo(size > this.windowBytes ? PROBATION : WINDOW, file, size);
    this.queues.spill(WINDOW, this.windowBytes, PROBATION);
  }

  hit(file: number, { size }: Access): void {
    const { queues } = this;
    this.sketch.count(file);
    queues.moveTo(queues.queueOf(file) === WINDOW ? WINDOW : PROTECTED, file, size);
    queues.spill(PROTECTED, this.protectedBytes, PROBATION);
  }

  nextVictim(): number {
    const candidate = this.leavingWindow();
    const victim = this.idlestOfMain();
    if (victim === NO_FILE) return this.queues.oldestOf(WINDOW);
    return candidate === NO_FILE || this.sketch.favours(candidate, victim) ? victim : candidate;
  }

  evict(): number {
    const { queues } = this;
    const candidate = this.leavingWindow();
    const file = this.nextVictim();
    if (candidate !== NO_FILE) queues.moveTo(PROBATION, candidate, queues.sizeOf(candidate));
    this.remove(file);
    return file;
  }

  override remove(file: number): void {
    this.sketch.filesOnDisk--;
    this.queues.remove(file);
  }

  override forget(file: number): void {
    this.sketch.forget(file);
  }

  private leavingWindow(): number {
    return this.queues.bytes[WINDOW] + this.arriving > this.windowBytes ? this.queues.oldestOf(WINDOW) : NO_FILE;
  }

  private idlestOfMain(): number {
    return this.queues.oldestOf(this.queues.isEmpty(PROBATION) ? PROTECTED : PROBATION);
  }
}

export const wTinyLfu: Policy = {
  name: 'w-tinylfu',
  description: 'A file that leaves a small lru window stays only if it was used more lately than the one it replaces.',
  source: 'Einziger, Friedman and Manes 2017',
  parameters: {
    window: { description: "The window's share of the disk.", default: '0.01', max: 1 },
    protected: { description: 'The share of the rest that is kept for files used there.', default: '0.8', max: 1 },
  },
  byEvent: ({ capacity, parameters: { window, protected: share } }) =>
    new WindowTinyLfu(capacity * window, capacity * (1 - window) * share),
};
