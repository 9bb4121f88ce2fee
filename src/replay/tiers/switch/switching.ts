import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Recording } from '../../../trace/recording.js';
import type { Trace } from '../../../trace/trace.js';
import type { HierarchyResult } from '../hierarchy-result.js';
import { type Layout, tiersReached } from '../layout.js';
import type { Bills } from './first-year.js';
import { fullReadFees, fullReadStorage } from './full-read.js';
import { repeated, unused } from './other-traces.js';
import { FEWEST_DAYS, type NextYear, type Outlook, payoffOf, type Switching, YEAR } from './payoff.js';

const billsOf = ([after, before]: HierarchyResult[]): Bills => ({
  after: after.byDay?.totals ?? [],
  before: before.byDay?.totals ?? [],
});

/** Replays a layout that is a switch, and gives its result with `switching`. */
export async function replaySwitch(
  trace: Recording,
  layout: Layout,
  replayEach: (trace: Trace, layouts: Layout[]) => Promise<HierarchyResult[]>,
  outlook?: Outlook,
): Promise<HierarchyResult> {
  const { switchedFrom: origin = layout } = layout;
  const both = [layout, origin].map((own) => ({ ...own, billsByDay: true }));
  const results = await replayEach(trace, both);
  const [{ byDay, ...result }] = results;
  const { days } = result;
  const own = billsOf(results);
  let year: Bills | undefined;
  let nextYear: NextYear = { nextYearSaving: null };
  if (days >= FEWEST_DAYS) {
    const whole = days < YEAR ? await repeated(trace, days * SECONDS_PER_DAY, YEAR * SECONDS_PER_DAY) : trace;
    const ends = whole === trace ? results : await replayEach(whole, both);
    year = billsOf(ends);
    const [after, before] = both.map((each, at) => fullReadFees(each, ends[at]) + fullReadStorage(each, ends[at]));
    const facts = { own, days, used: year, fullReadLoss: after - before, idleDays: idleDaysOf(layout) };
    if (outlook) nextYear = outlook({ ...facts, unused: billsOf(await replayEach(unused(whole), both)) });
  }
  const { transitions = 0, cost = 0, filesLeftLower = 0 } = byDay?.firstMoves ?? {};
  const switching: Switching = {
    hierarchy: origin.name,
    transitions: Math.round(transitions),
    cost,
    filesLeftLower: Math.round(filesLeftLower),
    fullReadCost: fullReadFees(layout, results[0]) - fullReadFees(origin, results[1]),
    ...payoffOf(own, days, year),
    ...nextYear,
  };
  return { ...result, switching };
}

function idleDaysOf(layout: Layout): number {
  const ofTiers = [...tiersReached(layout)].map((tier) => layout.tiers[tier].rule?.idle);
  const ofRules = layout.lifecycle?.rules.flatMap(({ enabled, actions }) => (enabled ? actions : [])) ?? [];
  const times = new Set([...ofTiers, ...ofRules.map(({ idle }) => idle)]);
  return Math.min(YEAR, Math.max(0, ...[...times].map((idle = 0) => (idle < Infinity ? idle / SECONDS_PER_DAY : 0))));
}
