import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Recording } from '../../../trace/recording.js';
import type { Trace } from '../../../trace/trace.js';
import type { HierarchyResult } from '../hierarchy-result.js';
import { type Layout, tiersReached } from '../layout.js';
import type { Both, YearBill } from './first-year.js';
import { fullReadFees, fullReadStorage } from './full-read.js';
import { FEWEST_DAYS, type NextYear, type Outlook, payoffOf, type Switching, YEAR } from './payoff.js';
import { billedYears, mapBoth, type ReplayBoth, replayedYears } from './years.js';

/** Replays a layout that is a switch, and gives its result with `switching`. */
export async function replaySwitch(
  trace: Recording,
  layout: Layout,
  replayEach: (trace: Trace, layouts: Layout[]) => Promise<HierarchyResult[]>,
  { outlook, warmup }: { outlook?: Outlook; warmup?: number },
): Promise<HierarchyResult> {
  const layouts = { after: layout, before: layout.switchedFrom ?? layout };
  const replayBoth: ReplayBoth = async (source) => {
    const each = [layouts.after, layouts.before].map((own) => ({ ...own, billsByDay: true }));
    const [after, before] = await replayEach(source, each);
    return { after, before };
  };
  const furtherCost = (ends: Both<Pick<YearBill, 'tiers'>>, costOf: typeof fullReadFees) =>
    costOf(layouts.after, ends.after) - costOf(layouts.before, ends.before);
  const own = await replayBoth(trace);
  const { byDay, ...result } = own.after;
  const { days } = result;
  const ownDays = mapBoth(own, (side) => side.byDay?.totals ?? []);
  let used: Both<YearBill> | undefined;
  let nextYear: NextYear = { nextYearSaving: null };
  if (days >= FEWEST_DAYS) {
    const billed = days < YEAR && !result.prefetch ? await billedYears(trace, layouts, warmup) : undefined;
    const years = billed ?? (await replayedYears(trace, own, replayBoth));
    used = await years.used();
    const fullReadLoss = furtherCost(used, fullReadFees) + furtherCost(used, fullReadStorage);
    const facts = { own: ownDays.before, days, used, fullReadLoss, idleDays: idleDaysOf(layout) };
    if (outlook) nextYear = outlook({ ...facts, unused: await years.unused() });
  }
  const { transitions = 0, cost = 0, filesLeftLower = 0 } = byDay?.firstMoves ?? {};
  const bills = mapBoth(ownDays, (side) => side.map((day) => day.cost));
  const switching: Switching = {
    hierarchy: layouts.before.name,
    transitions: Math.round(transitions),
    cost,
    filesLeftLower: Math.round(filesLeftLower),
    fullReadCost: furtherCost(own, fullReadFees),
    ...payoffOf(bills, days, used && mapBoth(used, ({ costByDay }) => costByDay)),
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
