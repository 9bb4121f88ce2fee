import type { PlanOptions as HowToPlan, HierarchyPlanOptions as HowToPlanTiers } from '../plan/plan.js';
import type { PlanResult } from '../plan/plan-result.js';
import { planHierarchyWithRanges, planWithRanges } from '../ranges/estimates.js';
import type { RangeOptions } from '../ranges/wants-range.js';
import type { Progress } from '../support/running-call.js';
import { RANGING } from '../trace/sampling/halves.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { HIERARCHY_OPTIONS, POLICY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import type { Given } from './options/table.js';
import { TARGET_OPTIONS, withTargets } from './options/targets.js';
import { oneOf, text, yesOrNo } from './options/values.js';
import { PAGE_OPTIONS, type PageRequest, rereadable, withPage } from './page.js';
import { usableWithTiers } from './tier-options.js';

export interface PlanOptions extends HowToPlan, RangeOptions, PageRequest, CallOptions {}
export interface HierarchyPlanOptions extends HowToPlanTiers, RangeOptions, PageRequest, CallOptions {}

const PLAN_OPTIONS = { ...TARGET_OPTIONS, ...POLICY_OPTIONS, ...PAGE_OPTIONS, range: yesOrNo };
const HIERARCHY_PLAN_OPTIONS = {
  ...TARGET_OPTIONS,
  ...HIERARCHY_OPTIONS,
  ...PAGE_OPTIONS,
  find: oneOf(['capacity', 'thresholds', 'drives']),
  archive: yesOrNo,
  rulesOut: text,
  range: yesOrNo,
};

/** Programs were promised a call for each search, under its policy's name, and no other. */
const SEARCHES = {
  counts: 'step',
  progressArguments: ({ phase, done, total }: Progress) => (phase === RANGING ? undefined : [phase, done, total]),
} as const;

/** The smallest disk that meets each target under each policy. Results come target by target, best first. */
export function plan(
  trace: Trace,
  options: PlanOptions | (Given<typeof PLAN_OPTIONS> & CallOptions),
): Promise<PlanResult[]> {
  return runCall({ name: 'plan', options: PLAN_OPTIONS, ...SEARCHES }, options, (given) => {
    const { targets, report, hideNames, ...how } = withTargets(given);
    return planAndDraw(trace, { ...replayOptionsOf(how), targets }, { report, hideNames }, planWithRanges);
  });
}

/** For each target and hierarchy, the smallest first tier, cheapest thresholds or fewest drives. Results come as from `plan`. */
export function planHierarchy(
  trace: Trace,
  options: HierarchyPlanOptions | (Given<typeof HIERARCHY_PLAN_OPTIONS> & CallOptions),
): Promise<PlanResult[]> {
  return runCall({ name: 'planHierarchy', options: HIERARCHY_PLAN_OPTIONS, ...SEARCHES }, options, async (given) => {
    const { report, hideNames, ...how } = given;
    const usable = await usableWithTiers({ hierarchies: [], ...withTargets(replayOptionsOf(how)) });
    return planAndDraw(trace, usable, { report, hideNames }, planHierarchyWithRanges);
  });
}

function planAndDraw<Options extends HowToPlan>(
  given: Trace,
  options: Options,
  request: PageRequest,
  search: (trace: Trace, options: Options) => Promise<PlanResult[]>,
): Promise<PlanResult[]> {
  const answer = (trace: Trace) =>
    withPage(
      request,
      () => search(trace, options),
      async (results, path, page) =>
        (await import('../report/plan/page.js')).writePlanReport(results, { trace, options }, path, page),
    );
  const trace = argument('trace', aTrace, given);
  return request.report ? rereadable(trace, answer) : answer(trace);
}
