// `replayHierarchy` and the plans, on a sample if one is asked for, and with ranges on that or on a profile's trace.

import { errorFactorsOf } from '../model/assumed-reads.js';
import { workloadOf } from '../model/workload-of.js';
import { type HierarchyPlanOptions, type PlanOptions, plan, planHierarchy } from '../plan/plan.js';
import type { Annotate, PlanResult } from '../plan/plan-result.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import { type HierarchyOptions, replayHierarchy } from '../replay/tiers/replay-hierarchy.js';
import type { Outlook } from '../replay/tiers/switch/payoff.js';
import { isSample } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import { cautionOfLog } from './log-cautions.js';
import { nextYearOf } from './next-year.js';
import { planRanges } from './plan-ranges.js';
import { withRanges } from './replay-ranges.js';
import { cautionOfSmallSample } from './sample-cautions.js';

import { cautionOfStructure } from './structure-cautions.js';
import { forPlainDisk, type RangeOptions, withEnsemble } from './wants-range.js';

export function replayHierarchyWithRanges(
  whole: Trace,
  options: HierarchyOptions & RangeOptions,
): Promise<HierarchyResult[]> {
  return withEnsemble(whole, options, async (trace, ensemble) => {
    const run = (source: Trace) => replayHierarchy(source, { ...options, billOnly: true });
    const results = await replayHierarchy(trace, { ...options, outlook: outlookFor(whole) });
    cautionOfSmallSample(trace, results);
    await cautionOfStructure(whole, results);
    return withRanges(ensemble, results, run);
  });
}

export function planWithRanges(trace: Trace, options: PlanOptions & RangeOptions): Promise<PlanResult[]> {
  return planned(forPlainDisk(trace, options), options, (source, annotate) => {
    const isWholeLog = !('workload' in source) && !isSample(source);
    return plan(source, options, annotate, isWholeLog ? cautionOfLog : undefined);
  });
}

export function planHierarchyWithRanges(
  trace: Trace,
  options: HierarchyPlanOptions & RangeOptions,
): Promise<PlanResult[]> {
  const how = { ...options, outlook: outlookFor(trace) };
  return planned(trace, options, (source, annotate) => planHierarchy(source, how, annotate));
}

function outlookFor(trace: Trace): Outlook {
  const profile = workloadOf(trace)?.profile;
  const readDoubt = profile?.assumedReads && errorFactorsOf(profile.assumedReads).recalls;
  return (year) => nextYearOf(year, { liesAhead: profile !== undefined, readDoubt });
}

function planned(
  whole: Trace,
  options: Parameters<typeof withEnsemble>[1],
  search: (trace: Trace, annotate?: Annotate) => Promise<PlanResult[]>,
): Promise<PlanResult[]> {
  return withEnsemble(whole, options, async (trace, ensemble) => {
    const results = await search(trace, planRanges(ensemble));
    const replays = results.flatMap(({ met, replay }) => (met ? replay : []));
    cautionOfSmallSample(trace, replays);
    await cautionOfStructure(whole, replays);
    return results;
  });
}
