import type { Need } from '../model/missing-structure.js';
import { workloadOf } from '../model/workload-of.js';
import type { Replayed } from '../plan/target.js';
import { librariesOf } from '../replay/tiers/hierarchy-result.js';
import type { Trace } from '../trace/trace.js';

/** A smaller share of a bill cannot move it by more than a fit is allowed to. */
const RETRIEVAL_SHARE = 0.1;

/** The model is slow to load, so it is loaded only for a profile's trace. */
const modelFor = async (trace: Trace) => workloadOf(trace) && import('../model/missing-structure.js');

export async function requireSuccessorsIn(trace: Trace, asker: string): Promise<void> {
  const model = await modelFor(trace);
  model?.requireSuccessors(workloadOf(trace)?.profile, asker);
}

/** Cautions of results that rest on structure which the trace's profile lacks. */
export async function cautionOfStructure(trace: Trace, results: readonly Replayed[]): Promise<void> {
  const model = await modelFor(trace);
  model?.cautionOfMissing(workloadOf(trace)?.profile, results.flatMap(needsOf));
}

function needsOf(result: Replayed): Need[] {
  if (!('tiers' in result)) return [];
  const needs: Need[] = [];
  if (librariesOf(result).some(({ mounts, volumes }) => mounts > volumes)) needs.push('groups');
  if (result.cost.retrieval > RETRIEVAL_SHARE * result.cost.total) needs.push('partial-reads');
  return needs;
}
