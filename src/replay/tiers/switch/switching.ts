import { sum } from '../../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Recording } from '../../../trace/recording.js';
import type { Trace } from '../../../trace/trace.js';
import { tierCost } from '../bill.js';
import type { HierarchyResult } from '../hierarchy-result.js';
import type { Layout } from '../layout.js';
import { TierUse } from '../tier-ledger.js';
import { repeated, withoutReads } from './other-traces.js';
import { FEWEST_DAYS, payoffOf, type Switching, YEAR } from './payoff.js';

/** Replays a layout that is a switch, and gives its result with `switching`. */
export async function replaySwitch(
  trace: Recording,
  layout: Layout,
  replayEach: (trace: Trace, layouts: Layout[]) => Promise<HierarchyResult[]>,
  readDoubt?: number,
): Promise<HierarchyResult> {
  const { switchedFrom: origin = layout } = layout;
  const both = [layout, origin].map((own) => ({ ...own, billsByDay: true }));
  const billsOf = ([after, before]: HierarchyResult[]) => ({
    after: after.byDay?.totals ?? [],
    before: before.byDay?.totals ?? [],
  });
  const results = await replayEach(trace, both);
  const [{ byDay, ...result }] = results;
  const { days } = result;
  const yearOf = async () => {
    const whole = days < YEAR ? await repeated(trace, days * SECONDS_PER_DAY, YEAR * SECONDS_PER_DAY) : trace;
    const read = billsOf(whole === trace ? results : await replayEach(whole, both));
    return { read, unread: billsOf(await replayEach(withoutReads(whole), both)) };
  };
  const { transitions = 0, cost = 0, filesLeftLower = 0 } = byDay?.firstMoves ?? {};
  const switching: Switching = {
    hierarchy: origin.name,
    transitions: Math.round(transitions),
    cost,
    filesLeftLower: Math.round(filesLeftLower),
    fullReadCost: fullReadCostOf(layout, results[0]) - fullReadCostOf(origin, results[1]),
    ...payoffOf(billsOf(results), days, days < FEWEST_DAYS ? undefined : await yearOf(), readDoubt),
  };
  return { ...result, switching };
}

function fullReadCostOf(layout: Layout, { tiers }: HierarchyResult): number {
  const costs = tiers.map(({ finalBytes: bytesRead, finalFiles }, index) => {
    const recalls = layout.tiers[index].onRead === 'stay' ? 0 : finalFiles;
    const { reads, retrieval } = tierCost(
      layout,
      index,
      { ...new TierUse(), bytesRead, reads: finalFiles, recalls },
      0,
    );
    return reads + retrieval;
  });
  return sum(costs);
}
