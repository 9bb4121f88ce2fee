import { Tally } from './tally.js';

/**
 * Counts for many capacities at once. Each event touches a run of neighbouring capacities, so it is kept as two
 * differences and summed at the end. A level is an index into the ascending capacities.
 */
export class StackTally {
  private references = 0;
  private bytesReferenced = 0;
  private readonly misses: Float64Array;
  private readonly recalled: Float64Array;
  private readonly migrated: Float64Array;
  private readonly writtenBack: Float64Array;

  constructor(private readonly capacities: readonly number[]) {
    const column = () => new Float64Array(capacities.length + 1);
    this.misses = column();
    this.recalled = column();
    this.migrated = column();
    this.writtenBack = column();
  }

  /** A reference that misses at every capacity below `level`. */
  reference(level: number, size: number, weight: number): void {
    this.references += weight;
    this.bytesReferenced += size;
    addToRun(this.misses, 0, level, weight);
    addToRun(this.recalled, 0, level, size);
  }

  /** A file leaves the disks from level `from` up to, but not including, `to`. It is dirty from `dirtyFrom` up. */
  migrate(from: number, to: number, dirtyFrom: number, size: number): void {
    addToRun(this.migrated, from, to, size);
    addToRun(this.writtenBack, Math.max(from, dirtyFrom), to, size);
  }

  byCapacity(): Tally[] {
    const running = new Tally(0);
    running.references = this.references;
    running.bytesReferenced = this.bytesReferenced;
    return this.capacities.map((capacity, level) => {
      running.misses += this.misses[level];
      running.bytesRecalled += this.recalled[level];
      running.bytesMigrated += this.migrated[level];
      running.bytesWrittenBack += this.writtenBack[level];
      return { ...running, capacity };
    });
  }
}

function addToRun(differences: Float64Array, from: number, to: number, amount: number): void {
  if (to <= from) return;
  differences[from] += amount;
  differences[to] -= amount;
}
