import { choosePolicies } from '../replay/choose-policies.js';
import { type PilotCurves, withCurves } from '../replay/sampled/pilot-curves.js';
import { sideBySide } from '../support/side-by-side.js';
import type { Recording } from '../trace/recording.js';
import { workOn } from '../trace/threads/recording-threads.js';
import { capacitiesFor, missRatiosOf, totalsOf } from '../verify/measures/fidelity.js';

/** The greatest mean absolute difference in miss ratio that passes. */
export const BOUNDS: Readonly<Record<string, number>> = { lru: 0.015, fifo: 0.03, sieve: 0.03, gdsf: 0.03 };

/** One policy's miss ratios on the disks that a fit is judged on. */
export interface Curve {
  policy: string;
  missRatios: number[];
  /** False if some are estimates from a sample. */
  exact: boolean;
}

export interface RealCurves {
  distinctBytes: number;
  curves: Curve[];
}

/** Each policy's curve. On a long trace all but that of lru come from a sample, wherever one can be trusted. */
export async function quickCurves(
  trace: Recording,
  capacities: readonly number[],
  policies = Object.keys(BOUNDS),
): Promise<Curve[]> {
  const chosen = await choosePolicies(policies, 'event');
  const measure = (curves: PilotCurves) =>
    sideBySide(chosen, async (choice) => {
      const results = await curves.of(choice, capacities);
      const missRatios = results.map(({ missRatio }) => missRatio);
      return { policy: choice.label, missRatios, exact: results.every(({ exact }) => exact) };
    });
  return withCurves(trace, chosen, {}, measure, capacities);
}

export async function exactCurve(trace: Recording, policy: string, capacities: readonly number[]): Promise<Curve> {
  return { policy, missRatios: await missRatiosOf(trace, policy, capacities), exact: true };
}

/** The curves of the trace that is fitted. A long one gets a thread for them, since this one is busy with the draft. */
export function realCurvesOf(real: Recording, policies?: string[]): Promise<RealCurves> {
  const work = { module: 'fit/fidelity-curves.js', run: replayReal };
  return workOn(real, work, policies, { kind: 'curves', asksForMore: true });
}

export async function replayReal(policies: string[] | undefined, real: Recording): Promise<RealCurves> {
  const { distinctBytes } = await totalsOf(real);
  return { distinctBytes, curves: await quickCurves(real, capacitiesFor(distinctBytes), policies) };
}
