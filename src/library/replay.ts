import { replayHierarchyWithRanges } from '../ranges/estimates.js';
import { replayWithRanges } from '../ranges/replay-ranges.js';
import type { RangeOptions } from '../ranges/wants-range.js';
import type { Prefetch } from '../replay/engines/prefetching.js';
import { type EngineOptions as HowToRunEngines, replayEngine as runEngines } from '../replay/external/replay-engine.js';
import { type PrefetchOptions, prefetchWith as prefetching } from '../replay/prefetch-with.js';
import type { ReplayOptions as HowToReplay, ReplayResult } from '../replay/replay.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { HierarchyOptions as HowToReplayTiers } from '../replay/tiers/replay-hierarchy.js';
import type { Trace } from '../trace/trace.js';
import { argument, beginCall, type CallOptions, required, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { ENGINE_OPTIONS, HIERARCHY_OPTIONS, REPLAY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import type { Given } from './options/table.js';
import { text, wholeNumber, yesOrNo } from './options/values.js';
import { usableWithTiers } from './tier-options.js';

export interface ReplayOptions extends HowToReplay, RangeOptions, CallOptions {}
export interface HierarchyOptions extends HowToReplayTiers, RangeOptions, CallOptions {}
export interface EngineOptions extends HowToRunEngines, CallOptions {}

const POLICY_CALL = { ...REPLAY_OPTIONS, range: yesOrNo };
const HIERARCHY_CALL = { ...HIERARCHY_OPTIONS, range: yesOrNo };

/**
 * Replays a trace through each policy at each capacity, or without capacities along each policy's whole curve.
 * Results come policy by policy, capacities ascending.
 */
export function replay(
  trace: Trace,
  options?: ReplayOptions | (Given<typeof POLICY_CALL> & CallOptions),
): Promise<ReplayResult[]> {
  return runCall({ name: 'replay', options: POLICY_CALL }, options, (how) =>
    replayWithRanges(argument('trace', aTrace, trace), { policies: ['lru'], ...replayOptionsOf(how) }),
  );
}

/** Replays a trace through storage hierarchies, and gives each one's use, access times and cost. */
export function replayHierarchy(
  trace: Trace,
  options: HierarchyOptions | (Given<typeof HIERARCHY_CALL> & CallOptions),
): Promise<HierarchyResult[]> {
  return runCall({ name: 'replayHierarchy', options: HIERARCHY_CALL }, options, async (how) =>
    replayHierarchyWithRanges(
      argument('trace', aTrace, trace),
      await usableWithTiers({ hierarchies: [], ...replayOptionsOf(how) }),
    ),
  );
}

/** Replays a trace through programs that speak the engine protocol, and audits their answers. */
export function replayEngine(
  trace: Trace,
  options: EngineOptions | (Given<typeof ENGINE_OPTIONS> & CallOptions),
): Promise<ReplayResult[]> {
  return runCall({ name: 'replayEngine', options: ENGINE_OPTIONS }, options, ({ engines, ...how }) =>
    runEngines(argument('trace', aTrace, trace), {
      capacities: [],
      ...how,
      engines: required('engines', engines, '"./my-engine"'),
    }),
  );
}

const PREFETCH_OPTIONS = { depth: wholeNumber(), perUser: yesOrNo };

/** The `prefetch` option of `replay` for a predictor, such as `last` or `first-stable:m=4`. */
export function prefetchWith(predictor: string, options?: PrefetchOptions): Prefetch {
  const { fields } = beginCall({ name: 'prefetchWith', options: PREFETCH_OPTIONS }, options);
  return prefetching(argument('predictor', text, predictor), {
    depth: argument('depth', PREFETCH_OPTIONS.depth, fields.depth ?? 1),
    perUser: argument('perUser', PREFETCH_OPTIONS.perUser, fields.perUser ?? false),
  });
}
