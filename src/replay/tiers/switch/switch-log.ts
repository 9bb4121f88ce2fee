import { sum } from '../../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import { storageCost, tierCost, totalCost, transitionCost } from '../bill.js';
import type { FileFacts } from '../file-facts.js';
import type { FileRules } from '../file-rules.js';
import type { Layout } from '../layout.js';
import type { RestoredCopies } from '../restored-copies.js';
import type { Level } from '../tier-stack.js';

/** What new rules do at once to the files that are there. */
export interface FirstMoves {
  /** The files that they move down at once. */
  transitions: number;
  /** Those transitions, and what the files owe of their minimum stays. */
  cost: number;
  /** The files that lie lower than the new rules would put them, and that no rule brings back. */
  filesLeftLower: number;
}

/** Totals from the switch to the end of a day, and the `bytes` that are stored then. */
export interface DayEnd {
  cost: number;
  /** The part of it that is not for storing files where they lie. */
  fees: number;
  bytes: number;
  /** Sent to readers, or written over. */
  bytesUsed: number;
  bytesFound: number;
}

/** Follows the bill of a replay day by day, from the end of its warm-up. */
export class SwitchLog {
  readonly firstMoves: FirstMoves = { transitions: 0, cost: 0, filesLeftLower: 0 };
  /** The last day may be a part of one. */
  readonly totals: DayEnd[] = [];
  endOfDay = Infinity;
  private start = Number.NaN;

  constructor(
    private readonly layout: Layout,
    private readonly levels: readonly Level[],
    private readonly facts: FileFacts,
    private readonly rules: FileRules,
    private readonly restored: RestoredCopies,
  ) {}

  get hasBegun(): boolean {
    return this.endOfDay < Infinity;
  }

  begin(): void {
    this.start = this.facts.now;
    this.endOfDay = this.start + SECONDS_PER_DAY;
  }

  /** Call it for each file that is there when the new rules begin. */
  meet(file: number): void {
    const { facts, rules, levels, firstMoves } = this;
    const [place, weight, last] = [facts.place[file], facts.weights.of(file), levels.length - 1];
    const { ledger } = levels[place];
    const target = rules.target(file, place, facts.now);
    if (target === place) {
      // A step within a class, such as Intelligent-Tiering's, is no lower than the class.
      const { rule, returnsTo } = ledger.tier;
      const chosen = rules.target(file, this.layout.newFilesIn, facts.now, last);
      if (chosen < (rule?.fixed ? returnsTo : place)) firstMoves.filesLeftLower += weight;
    }
    if (target === place || target > last) return;
    const owed = ledger.tier.stayCountsFromCreation ? 0 : ledger.unserved(file, facts.size[file], facts.now);
    firstMoves.transitions += weight;
    firstMoves.cost += transitionCost(levels[target].ledger.tier, weight);
    firstMoves.cost += storageCost(ledger.tier, owed);
  }

  closeDay(): void {
    const { now } = this.facts;
    this.restored.billAll();
    const costs = this.levels.map(({ ledger, disk }, index) => {
      ledger.sumUpTo(now);
      return tierCost(this.layout, index, ledger.use, (disk?.capacity ?? 0) * (now - this.start));
    });
    const { total, storage, minimumSize, overhead, monitoring } = totalCost(costs);
    const { bytesSent, bytesRewritten, bytesFound } = this.levels[0].ledger.use;
    this.totals.push({
      cost: total,
      fees: total - storage - minimumSize - overhead - monitoring,
      bytes: sum(this.levels.map(({ ledger }) => ledger.bytes)),
      bytesUsed: bytesSent + bytesRewritten,
      bytesFound,
    });
    this.endOfDay += SECONDS_PER_DAY;
  }
}
