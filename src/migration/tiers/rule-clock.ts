import { grown } from '../../support/arrays.js';
import { FileHeap } from '../structures/file-heap.js';
import type { FileFacts } from './file-facts.js';
import type { Tier } from './layout.js';
import type { TierStack } from './tier-stack.js';

/**
 * Moves files down when their rules fall due. A reference only puts a move off, so it leaves the file's alarm alone,
 * and an alarm that goes off too soon is simply set again.
 */
export class RuleClock {
  private readonly heap = new FileHeap();
  private alarm = new Float64Array(0);

  constructor(
    private readonly tiers: readonly Tier[],
    private readonly stack: TierStack,
    private readonly facts: FileFacts,
  ) {}

  reserve(files: number): void {
    this.alarm = grown(this.alarm, files, Infinity);
    this.heap.reserve(files);
  }

  /** Call it whenever a rule may have come to move the file sooner. */
  watch(file: number): void {
    const { facts, tiers } = this;
    let due = Infinity;
    for (let tier = facts.place[file] + 1; tier < tiers.length; tier++) {
      due = Math.min(due, facts.dueUnder(tiers[tier].rule, file));
    }
    if (due >= this.alarm[file]) return;
    this.cancel(file);
    this.alarm[file] = Math.max(due, facts.now);
    this.heap.add(file, this.alarm[file]);
  }

  cancel(file: number): void {
    if (this.alarm[file] === Infinity) return;
    this.heap.remove(file);
    this.alarm[file] = Infinity;
  }

  /** Makes each move that is due before `end`, at its own time, to the lowest tier whose rule is due. */
  runUntil(end: number): void {
    const { facts, heap, tiers } = this;
    while (heap.length > 0 && heap.leastKey < end) {
      facts.now = heap.leastKey;
      const file = heap.pop();
      this.alarm[file] = Infinity;
      let target = tiers.length - 1;
      while (target > facts.place[file] && facts.dueUnder(tiers[target].rule, file) > facts.now) target--;
      if (target > facts.place[file]) this.stack.moveDown(file, target);
      this.watch(file);
    }
  }
}
