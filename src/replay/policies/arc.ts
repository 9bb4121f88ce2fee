import type { Access, EventPolicy, Policy } from '../policy.js';
import { FileRecords, WarmedPolicy } from '../structures/file-records.js';
import { GhostedQueue } from '../structures/ghosted-queue.js';

/** The paper counts pages; here every length is in bytes. */
class AdaptiveReplacement extends WarmedPolicy implements EventPolicy {
  override readonly records = new FileRecords();
  /** The paper's T1 with the ghosts B1, and T2 with B2. Ghosts take no space. */
  private readonly recent = new GhostedQueue(this.records, 1);
  private readonly frequent = new GhostedQueue(this.records, 2);
  /** How many bytes of recent files to aim for. */
  private target = 0;
  private frequentReturns = false;

  constructor(private readonly capacity: number) {
    super();
  }

  reserve(files: number): void {
    this.records.reserve(files);
  }

  override warm(files: Int32Array, from: number, to: number): void {
    this.recent.warm(files, from, to);
    this.frequent.warm(files, from, to);
  }

  miss(file: number, { size }: Access): void {
    const { recent, frequent } = this;
    this.frequentReturns = frequent.has(file);
    if (this.frequentReturns) {
      this.target = Math.max(0, this.target - step(size, frequent.ghostBytes, recent.ghostBytes));
    } else if (recent.has(file)) {
      this.target = Math.min(this.capacity, this.target + step(size, recent.ghostBytes, frequent.ghostBytes));
    }
  }

  insert(file: number, { size }: Access): void {
    const { recent, frequent, capacity } = this;
    (this.takeOut(file) ? frequent : recent).push(file, size);
    this.frequentReturns = false;
    recent.trimGhosts(capacity - recent.bytes);
    frequent.trimGhosts(2 * capacity - recent.bytes - frequent.bytes - recent.ghostBytes);
  }

  hit(file: number, { size }: Access): void {
    this.takeOut(file);
    this.frequent.push(file, size);
  }

  nextVictim(): number {
    return this.queueToShrink().oldest;
  }

  evict(): number {
    const queue = this.queueToShrink();
    const file = queue.oldest;
    queue.migrate();
    return file;
  }

  remove(file: number): void {
    this.takeOut(file);
  }

  forget(file: number): void {
    this.takeOut(file);
  }

  private queueToShrink(): GhostedQueue {
    const { recent, frequent, target } = this;
    const overTarget = recent.bytes > target || (recent.bytes === target && this.frequentReturns);
    if (overTarget) return recent.isEmpty() ? frequent : recent;
    return frequent.isEmpty() ? recent : frequent;
  }

  /** Says whether either queue had the file, or its ghost. */
  private takeOut(file: number): boolean {
    return this.frequent.remove(file) || this.recent.remove(file);
  }
}

/** A return from the shorter history moves the target further. */
function step(size: number, ownBytes: number, otherBytes: number): number {
  return size * Math.max(1, otherBytes / Math.max(ownBytes, 1));
}

export const arc: Policy = {
  name: 'arc',
  description: 'The idlest of the files used once, or of those used again; the split between them adapts.',
  source: 'Megiddo and Modha 2003',
  byEvent: ({ capacity }) => new AdaptiveReplacement(capacity),
};
