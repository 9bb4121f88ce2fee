import type { PolicyStudy, StudyOptions } from '../analyze/policy-study.js';
import { answer, diskAnswer } from '../plan/plan-result.js';
import { choosePolicies } from '../replay/choose-policies.js';
import { replay } from '../replay/replay.js';
import type { Trace } from '../trace/trace.js';
import type { Ensemble } from './ensemble.js';
import { planRanges } from './plan-ranges.js';
import { curvesWithRanges } from './replay-ranges.js';

/** The study with a range for each disk that a policy needs, and along the curve of the best policy. */
export async function studyWithRanges(
  ensemble: Ensemble | undefined,
  study: PolicyStudy,
  options: StudyOptions,
): Promise<PolicyStudy> {
  const { curves, ranking, tried, policies } = study;
  const annotate = planRanges(ensemble);
  if (!annotate || ranking.length === 0) return study;
  const needs = ranking.flatMap(({ needs, fixedDisk }) => needs.map((need) => ({ need, fixedDisk })));
  const chosen = await choosePolicies(policies, options.step ?? 'event');
  const replayers = new Map(
    chosen.map(({ label, request }) => [
      label,
      (trace: Trace, capacities: number[]) => replay(trace, { ...options, policies: [request], capacities }),
    ]),
  );
  const answers = needs.flatMap(({ need, fixedDisk }) => {
    const result = tried.find(({ policy, capacity }) => policy === need.spec && capacity === need.capacity);
    const replayEach = need.spec === null ? undefined : replayers.get(need.spec);
    if (!result || !replayEach) return [];
    const found = diskAnswer(answer({ missRatio: need.missRatio }, result, fixedDisk), result.capacity, replayEach);
    return { need, ...found, searched: fixedDisk ? found.searched : undefined };
  });
  const results = await annotate(answers);
  const rangeOf = (need: object) => results[answers.findIndex((own) => own.need === need)]?.range?.capacity;
  const best = curves.filter(({ policy }) => policy === ranking[0].policy);
  const banded = await curvesWithRanges(best.length > 0 ? ensemble : undefined, best, {
    ...options,
    policies,
    capacities: [],
  });
  return {
    ...study,
    curves: curves.map((result) => banded[best.indexOf(result)] ?? result),
    ranking: ranking.map((policy) => ({
      ...policy,
      needs: policy.needs.map((need) => (rangeOf(need) ? { ...need, range: { capacity: rangeOf(need) } } : need)),
    })),
  };
}
