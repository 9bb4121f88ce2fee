import type { Prefetch } from '../../replay/engines/prefetching.js';
import type { Policy } from '../../replay/policy.js';
import { prefetchWith } from '../../replay/prefetch-with.js';
import type { Hierarchy } from '../../replay/tiers/hierarchy-schema.js';
import { isFields } from '../../support/documents.js';
import { InputError } from '../../support/errors.js';
import { traceOrPaths } from './reading.js';
import type { Checked } from './table.js';
import {
  alsoNamed,
  capacity,
  checked,
  commaListOf,
  listOf,
  nameOrNumber,
  oneOf,
  sampleRate,
  seconds,
  settings,
  share,
  text,
  type ValueKind,
  wholeNumber,
  yesOrNo,
} from './values.js';

const isPolicy = (value: unknown) =>
  isFields(value) && ['byEvent', 'byDay', 'holdTime'].some((way) => typeof value[way] === 'function');

const policy = checked<string | Policy>(
  'a name such as "lru", or an object with byEvent, byDay or holdTime',
  (value) => typeof value === 'string' || isPolicy(value),
);

const prefetch = checked<string | Prefetch>(
  'a predictor such as "last"',
  (value) => typeof value === 'string' || (isFields(value) && typeof value.start === 'function'),
);

const CAPACITY_OPTION = { capacities: alsoNamed('capacity', commaListOf(capacity)) };

/** What a plain disk and a hierarchy both take. */
const SHARED_OPTIONS = {
  warmup: seconds,
  seed: nameOrNumber,
  sample: sampleRate,
  nightly: share,
  drives: wholeNumber(),
  trainOn: traceOrPaths,
  prefetch,
  prefetchDepth: wholeNumber(),
  prefetchPerUser: yesOrNo,
};

/** How policies are replayed, at whatever capacities. */
export const POLICY_OPTIONS = {
  ...SHARED_OPTIONS,
  policies: alsoNamed('policy', listOf(policy)),
  step: oneOf(['event', 'day']),
  weekdays: yesOrNo,
  minResidency: seconds,
  highWatermark: share,
  lowWatermark: share,
};

export const REPLAY_OPTIONS = { ...POLICY_OPTIONS, ...CAPACITY_OPTION };

/** The options with the three of prefetching made into one. */
export function replayOptionsOf<Options extends Checked<typeof SHARED_OPTIONS>>({
  prefetch,
  prefetchDepth: depth,
  prefetchPerUser: perUser,
  ...options
}: Options): Omit<Options, 'prefetch' | 'prefetchDepth' | 'prefetchPerUser'> & { prefetch?: Prefetch } {
  if (typeof prefetch === 'string') return { ...options, prefetch: prefetchWith(prefetch, { depth, perUser }) };
  if (depth !== undefined || perUser)
    throw new InputError(`${perUser ? 'prefetchPerUser' : 'prefetchDepth'} needs a predictor's name in prefetch.`);
  return { ...options, prefetch };
}

const hierarchy = checked<string | Hierarchy>(
  'a shipped name, a path or an object',
  (value) => typeof value === 'string' || isFields(value),
);

/** In a list a path may hold a comma, as it always could. */
const hierarchies: ValueKind<string | Hierarchy | readonly (string | Hierarchy)[], (string | Hierarchy)[]> = {
  read: (value) => (typeof value === 'string' ? commaListOf : listOf)(hierarchy).read(value),
};

export const HIERARCHY_CHOICE = {
  hierarchies: alsoNamed('hierarchy', hierarchies),
  set: alsoNamed('hierarchySet', settings('--hierarchy-set', 'tiers.tape.latency=90s')),
};

/** How hierarchies are replayed, at whatever capacities. */
const TIER_OPTIONS = {
  ...HIERARCHY_CHOICE,
  policies: alsoNamed('policy', listOf(text)),
  ...SHARED_OPTIONS,
};

export const HIERARCHY_OPTIONS = { ...TIER_OPTIONS, ...CAPACITY_OPTION };

export const ENGINE_OPTIONS = {
  engines: alsoNamed('engine', listOf(text)),
  ...CAPACITY_OPTION,
  warmup: seconds,
  timeout: alsoNamed('engineTimeout', seconds),
};
