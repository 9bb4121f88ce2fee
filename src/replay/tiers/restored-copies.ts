import { grown } from '../../support/arrays.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { copyBilledUntil, waitForCopy } from './charges.js';
import { type FileFacts, NOWHERE } from './file-facts.js';
import type { Tier } from './layout.js';
import type { Level } from './tier-stack.js';

/** Temporary copies of archived files. They take no room in any tier, so they are billed on their own. */
export class RestoredCopies {
  /** Until when each copy has been billed. */
  private readonly billedTo = new Map<number, number>();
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

  /** The file has a copy, or one is on its way. */
  has(file: number): boolean {
    return this.wait(file) >= 0;
  }

  /** The seconds until the file's copy can be read, or -1 if it has none. */
  wait(file: number): number {
    if (this.billedTo.size === 0 || this.madeFrom[file] === NOWHERE) return -1;
    return waitForCopy(this.tierOf(file), this.madeAt[file], this.facts.now);
  }

  make(file: number, tier: number): void {
    this.drop(file);
    this.madeAt[file] = this.facts.now;
    this.madeFrom[file] = tier;
    this.billedTo.set(file, this.facts.now);
  }

  drop(file: number): void {
    if (this.billedTo.size === 0 || this.madeFrom[file] === NOWHERE) return;
    this.bill(file);
    this.billedTo.delete(file);
    this.madeFrom[file] = NOWHERE;
  }

  /** Call it before the file takes another size. */
  billSoFar(file: number): void {
    if (this.billedTo.size > 0 && this.madeFrom[file] !== NOWHERE) this.bill(file);
  }

  /** Bills every copy up to now. */
  billAll(): void {
    for (const file of this.billedTo.keys()) {
      if (this.has(file)) this.bill(file);
      else this.drop(file);
    }
  }

  private bill(file: number): void {
    const { now, size } = this.facts;
    const end = copyBilledUntil(this.tierOf(file), this.madeAt[file], now);
    const seconds = end - Math.max(this.billedTo.get(file) ?? end, this.period.start);
    if (seconds > 0) this.levels[this.madeFrom[file]].ledger.use.restoredByteSeconds += seconds * size[file];
    this.billedTo.set(file, now);
  }

  private tierOf(file: number): Tier {
    return this.levels[this.madeFrom[file]].ledger.tier;
  }
}
