import { replayWithRanges } from '../ranges/replay-ranges.js';
import type { Prefetch } from '../replay/engines/prefetching.js';
import { prefetchWith as prefetching } from '../replay/prefetch-with.js';
import type { ReplayResult } from '../replay/replay.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Fields } from '../support/documents.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { argument, beginCall, type CallOptions, required, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { BY_EVENT, HIERARCHY_OPTIONS, REPLAY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import { excluding, type Given, inGroup, onlyWith, option } from './options/table.js';
import { listOf, seconds, text, wholeNumber, yesOrNo } from './options/values.js';

const { policy, capacity, warmup, seed, range, ...builtInOnly } = REPLAY_OPTIONS;

const notForEngines = excluding({
  ...Object.fromEntries(Object.keys(builtInOnly).map((name) => [name, ''])),
  step: BY_EVENT,
  sample: ', whose protocol has no weight for a file',
});

export const ENGINE_OPTIONS = {
  capacity,
  warmup,
  ...inGroup('engine', {
    engine: option(
      listOf(text),
      'Replay through a program of your own, started by this shell command. See docs/reference/engines.md.',
      {
        helpValue: '<command>',
        alias: 'engines',
        conflict: (given, flag) =>
          given.hierarchy ? `${flag} does not combine with --hierarchy.` : notForEngines(given, flag),
      },
    ),
    engineTimeout: option(seconds, 'How long that program may go without answering. 30s unless given.', {
      field: 'timeout',
      conflict: onlyWith(['engine']),
    }),
  }),
};

export interface ReplayOptions extends Given<typeof REPLAY_OPTIONS>, CallOptions {}
export interface HierarchyOptions extends Given<typeof HIERARCHY_OPTIONS>, CallOptions {}
export interface EngineOptions extends Given<typeof ENGINE_OPTIONS>, CallOptions {}

/**
 * Replays a trace through each policy at each capacity, or without capacities along each policy's whole curve.
 * Results come policy by policy, capacities ascending.
 */
export function replay(trace: Trace, options?: ReplayOptions): Promise<ReplayResult[]> {
  return runCall({ name: 'replay', options: REPLAY_OPTIONS }, options, (how) =>
    replayWithRanges(argument('trace', aTrace, trace), { policies: ['lru'], ...replayOptionsOf(how) }),
  );
}

/** Replays a trace through storage hierarchies, and gives each one's use, access times and cost. */
export function replayHierarchy(trace: Trace, options: HierarchyOptions): Promise<HierarchyResult[]> {
  return runCall({ name: 'replayHierarchy', options: HIERARCHY_OPTIONS }, options, async (how) => {
    // Hierarchies need the schema checker, which is slow to load.
    const { replayHierarchyWithRanges } = await import('../ranges/estimates.js');
    return replayHierarchyWithRanges(argument('trace', aTrace, trace), { hierarchies: [], ...replayOptionsOf(how) });
  });
}

/** A hierarchy, checked and in full, to start one's own from. */
export function showHierarchy(source: string, options?: Pick<HierarchyOptions, 'hierarchySet'>): Promise<Fields> {
  const table = { hierarchySet: HIERARCHY_OPTIONS.hierarchySet };
  return runCall({ name: 'showHierarchy', options: table }, options, async (changes) => {
    const { loadHierarchy } = await import('../replay/tiers/load-hierarchy.js');
    // A shipped file's $schema is relative to its own folder.
    const { $schema, ...hierarchy } = await loadHierarchy(source, changes);
    return hierarchy;
  });
}

/** Replays a trace through programs that speak the engine protocol, and audits their answers. */
export function replayEngine(trace: Trace, options: EngineOptions): Promise<ReplayResult[]> {
  return runCall({ name: 'replayEngine', options: ENGINE_OPTIONS }, options, async ({ engines, ...how }) =>
    (await import('../replay/external/replay-engine.js')).replayEngine(argument('trace', aTrace, trace), {
      capacities: [],
      ...how,
      engines: required('engines', engines, '"./my-engine"'),
    }),
  );
}

/** The engines' results, followed by those of the policies that they are compared with. The trace is read once. */
export function replayEngineAndPolicies(trace: Trace, options: EngineOptions & ReplayOptions): Promise<ReplayResult[]> {
  return withRecording(trace, async (recording) => {
    const builtIn = await replay(recording, { ...options, range: false });
    return [...(await replayEngine(recording, options)), ...builtIn];
  });
}

const PREFETCH_OPTIONS = { depth: wholeNumber(), perUser: yesOrNo };

/** The `prefetch` option of `replay` for a predictor, such as `last` or `first-stable:m=4`. */
export function prefetchWith(predictor: string, options?: Given<typeof PREFETCH_OPTIONS>): Prefetch {
  const { fields } = beginCall({ name: 'prefetchWith', options: PREFETCH_OPTIONS }, options);
  return prefetching(argument('predictor', text, predictor), {
    depth: argument('depth', PREFETCH_OPTIONS.depth, fields.depth ?? 1),
    perUser: argument('perUser', PREFETCH_OPTIONS.perUser, fields.perUser ?? false),
  });
}
