// The first year of a switch under the new rules and the old, by a replay or, far sooner, from the files' histories.

import { checkpoint } from '../../../support/abort.js';
import { mean } from '../../../support/statistics.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Recording } from '../../../trace/recording.js';
import type { Trace } from '../../../trace/trace.js';
import type { HierarchyResult } from '../hierarchy-result.js';
import { DailyBiller } from '../histories/daily-biller.js';
import { historiesOf, suitsHistories } from '../histories/file-histories.js';
import type { Layout } from '../layout.js';
import type { Both, YearBill } from './first-year.js';
import { repeated, unused } from './other-traces.js';
import { YEAR } from './payoff.js';

export type ReplayBoth = (trace: Trace) => Promise<Both<HierarchyResult>>;

/** The year of the trace, and of the same without its reads and writes. */
export type Years = Record<'used' | 'unused', () => Promise<Both<YearBill>>>;

export function mapBoth<From, To>({ after, before }: Both<From>, map: (side: From) => To): Both<To> {
  return { after: map(after), before: map(before) };
}

/** `own` are the replays of the trace itself. */
export async function replayedYears(
  trace: Recording,
  own: Both<HierarchyResult>,
  replayBoth: ReplayBoth,
): Promise<Years> {
  const { days } = own.after;
  const whole = days < YEAR ? await repeated(trace, days * SECONDS_PER_DAY, YEAR * SECONDS_PER_DAY) : trace;
  return {
    used: async () => mapBoth(whole === trace ? own : await replayBoth(whole), yearOf),
    unused: async () => mapBoth(await replayBoth(unused(whole)), yearOf),
  };
}

function yearOf({ byDay, tiers }: HierarchyResult): YearBill {
  const days = byDay?.totals ?? [];
  const year = days.slice(0, YEAR);
  return {
    costByDay: days.map(({ cost }) => cost),
    fees: year[year.length - 1].fees,
    meanBytes: mean(year.map(({ bytes }) => bytes)),
    tiers,
  };
}

/** For a trace of under a year, which a replay would have to go through many times. None unless the storage suits. */
export async function billedYears(trace: Recording, layouts: Both<Layout>, warmup = 0): Promise<Years | undefined> {
  const { after, before } = layouts;
  const names = mapBoth(layouts, ({ tiers }) => String(tiers.map(({ name }) => name)));
  const suits = suitsHistories(after, trace) && suitsHistories({ ...before, switchedFrom: before }, trace);
  if (!suits || names.after !== names.before) return undefined;
  const histories = await historiesOf(trace, after, warmup);
  const yearsOf = (skipsUse: boolean) => async () => {
    const billers = mapBoth(layouts, (layout) => new DailyBiller(histories, layout, YEAR, skipsUse));
    for (const kin of histories.kins) {
      await checkpoint();
      billers.after.billOf(kin, kin.moves);
      billers.before.billOf(kin, kin.formerMoves);
    }
    return mapBoth(billers, ({ year }) => year);
  };
  return { used: yearsOf(false), unused: yearsOf(true) };
}
