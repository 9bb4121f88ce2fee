import { grown } from '../../support/arrays.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { type FileFacts, NOWHERE } from './file-facts.js';
import type { Tier } from './layout.js';
import type { Level } from './tier-stack.js';

/** Temporary copies of archived files. They take no room in any tier, so each is billed once it is known to be gone. */
export class RestoredCopies {
  private count = 0;
  private madeAt = new Float64Array(0);
  private madeFrom = new Int32Array(0);

  constructor(
    private readonly levels: readonly Level[],
    private readonly facts: FileFacts,
    private readonly period: CountedPeriod,
  ) {}

  reserve(files: number): void {
    this.madeAt = grown(this.madeAt, files);
    this.madeFrom = grown(this.madeFrom, files, NOWHERE);
  }

  /** The file has a copy, or one is on its way. A copy lasts its time from when it can be read. */
  has(file: number): boolean {
    return (
      this.count > 0 &&
      this.madeFrom[file] !== NOWHERE &&
      this.facts.now <= this.readyAt(file) + this.tierOf(file).restoreFor
    );
  }

  /** The seconds until the copy that the file has can be read. */
  wait(file: number): number {
    return Math.max(0, this.readyAt(file) - this.facts.now);
  }

  make(file: number, tier: number): void {
    this.drop(file);
    this.madeAt[file] = this.facts.now;
    this.madeFrom[file] = tier;
    this.count++;
  }

  drop(file: number): void {
    if (this.count === 0 || this.madeFrom[file] === NOWHERE) return;
    this.count--;
    // Its days are billed from the request, so that a restore near the trace's end is not free.
    const billedTo = Math.min(this.facts.now, this.madeAt[file] + this.tierOf(file).restoreFor);
    const seconds = billedTo - Math.max(this.madeAt[file], this.period.start);
    if (seconds > 0) this.levels[this.madeFrom[file]].ledger.use.restoredByteSeconds += seconds * this.facts.size[file];
    this.madeFrom[file] = NOWHERE;
  }

  dropAll(): void {
    for (let file = 0; file < this.madeFrom.length; file++) this.drop(file);
  }

  private readyAt(file: number): number {
    return this.madeAt[file] + this.tierOf(file).latency;
  }

  private tierOf(file: number): Tier {
    return this.levels[this.madeFrom[file]].ledger.tier;
  }
}
