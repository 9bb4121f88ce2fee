import { birthOfPresent, blankAccess, lastUseOfPresent } from '../replay/engines/engine.js';
import { storageCost } from '../replay/tiers/bill.js';
import { FileFacts } from '../replay/tiers/file-facts.js';
import { FileRules } from '../replay/tiers/file-rules.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type EventBatch, Op } from '../trace/batch.js';
import { feed, type Trace } from '../trace/trace.js';

/** What it takes, once, to bring the files that were there before the trace from the old rules to the new. */
export interface Switching {
  /** The files that the new rules move down at once. */
  transitions: number;
  /** Those transitions, and what the files owe of their minimum stays. */
  cost: number;
  /** The files that the old rules have put lower than the new would, and that no rule brings back. */
  filesLeftLower: number;
}

/** A replay starts each `present` file where its rules would have put it, so this is in neither bill. */
export async function switchingOf(trace: Trace, given: Layout, planned: Layout): Promise<Switching | undefined> {
  const facts = new FileFacts(blankAccess());
  const [old, next] = [given, planned].map((layout) => new FileRules(layout, facts));
  const switching = { transitions: 0, cost: 0, filesLeftLower: 0 };
  const consume = (batch: EventBatch) => {
    facts.reserve(batch.fileCount, false);
    for (const rules of [old, next]) rules.reserve(batch.fileCount);
    for (let row = 0; row < batch.length; row++) {
      if (batch.op[row] !== Op.present) continue;
      const file = batch.file[row];
      const weight = batch.weight[row];
      facts.weights.note(file, weight);
      facts.now = batch.time[row];
      facts.begin(file, batch.size[row], birthOfPresent(batch, row), lastUseOfPresent(batch, row));
      const from = placeUnder(old, batch, row);
      const to = placeUnder(next, batch, row);
      if (to < from) switching.filesLeftLower += weight;
      if (to <= from) continue;
      const left = given.tiers[from];
      const unserved = left.stayCountsFromCreation ? 0 : Math.max(0, old.arrival + left.minimumStay - facts.now);
      // A step within a class, such as Intelligent-Tiering's, is paid for on entering the class.
      const entered = given.tiers[given.tiers[to].returnsTo > from ? given.tiers[to].returnsTo : to];
      switching.transitions += weight;
      switching.cost += (weight * (entered.prices.transitionsPer1000 ?? 0)) / 1000;
      switching.cost += storageCost(left, unserved * Math.max(batch.size[row], weight * left.minimumBillableSize));
    }
  };
  await feed(trace, [{ consume }]);
  const { transitions, cost, filesLeftLower } = switching;
  if (transitions + filesLeftLower === 0) return undefined;
  return { transitions: Math.round(transitions), cost, filesLeftLower: Math.round(filesLeftLower) };
}

function placeUnder(rules: FileRules, batch: EventBatch, row: number): number {
  rules.forget(batch.file[row]);
  rules.meet(batch, row);
  return rules.placeByHistory(batch.file[row]);
}
