import { sum } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { requireMemory } from '../support/memory.js';
import { DEFAULT_SEED } from '../support/random.js';
import { formatNumber } from '../support/units.js';
import { EventBatch, type OptionalColumn } from '../trace/batch.js';
import { type Trace, traceOfRows } from '../trace/trace.js';
import { EventBuffer } from './event-buffer.js';
import { PART_KINDS } from './parts/index.js';
import type { PartKind } from './parts/part.js';
import type { Profile } from './profile-schema.js';
import { ShardRows } from './shard-rows.js';
import { type Shard, Site } from './site.js';

/** What generating a live file and replaying it through one policy take together, at most. */
const BYTES_PER_LIVE_FILE = 200;
/** A window of this many events sorts within the processor's cache. */
const WINDOW_EVENTS = 24_000;
/** Each window scans the live files, so it must also hold an event for every so many of them. */
const FILES_PER_EVENT = 32;
/** The sections in which all of a file's events are one user's. */
const UNSHARED: readonly (keyof Profile)[] = ['classes', 'runs'];

export interface GenerateOptions {
  /** Any text or number. The same version, profile and seed give the same events. */
  seed?: string | number;
  /** Make only one of `count` parts, numbered from 1. Merged by time in that order, the parts equal the whole. */
  shard?: Shard;
}

/** The trace of a profile. Nothing is made until it is read, and it can be read any number of times. */
export function generate(profile: Profile, { seed = DEFAULT_SEED, shard }: GenerateOptions = {}): Trace {
  if (
    shard &&
    !(Number.isInteger(shard.index) && Number.isInteger(shard.count) && shard.index >= 1 && shard.index <= shard.count)
  ) {
    throw new InputError(`There is no shard ${shard.index}/${shard.count}. Shards are numbered from 1/n to n/n.`);
  }
  const kinds = PART_KINDS.filter(({ field }) => profile[field] !== undefined);
  // A revision follows each file's whole history, and a shard alone has only some of a shared file's.
  const cutsWhole =
    shard && kinds.some((kind) => kind.revise) && kinds.some((kind) => kind.create && !UNSHARED.includes(kind.field));
  const madeShard = cutsWhole ? undefined : shard;
  const files = sum(kinds.map((kind) => kind.peakFiles(profile))) / (madeShard?.count ?? 1);
  const advice = cutsWhole ? 'Use fewer users.' : 'Use fewer users, or --shard.';
  requireMemory(files * BYTES_PER_LIVE_FILE, `About ${formatNumber(files)} live files`, advice);
  const columns = new Set<OptionalColumn>(['user', ...kinds.flatMap((kind) => kind.columns(profile))]);
  return traceOfRows({
    name: profile.name ?? 'the generated trace',
    columns,
    paths: [],
    repeatable: true,
    async *rows() {
      const steps = kinds.flatMap((kind) => kind.revise?.(profile, String(seed)) ?? []);
      if (cutsWhole) steps.push(new ShardRows(new Site(profile, String(seed), shard)));
      for (const batch of sortedBatches(new Site(profile, String(seed), madeShard), kinds, columns)) {
        for (const step of steps) step.consume(batch);
        if (batch.length > 0) yield batch;
      }
    },
  });
}

function* sortedBatches(
  site: Site,
  kinds: readonly PartKind[],
  columns: ReadonlySet<OptionalColumn>,
): Iterable<EventBatch> {
  const parts = kinds.flatMap((kind) => kind.create?.(site) ?? []);
  const out = new EventBuffer(columns, site.startMs);
  const batch = new EventBatch(site.labels);
  for (let user = site.firstUser; user < site.endUser; user++) {
    for (const part of parts) for (const _ of part.start(user, out)) yield* out.drainInto(batch);
  }
  yield* out.drainInto(batch);
  for (let untilMs = 0, windowMs = 1000; untilMs < site.lengthMs; ) {
    untilMs = Math.min(untilMs + windowMs, site.lengthMs);
    for (const part of parts) part.fill(untilMs, out);
    const wanted = Math.max(WINDOW_EVENTS, sum(parts.map((part) => part.liveFiles)) / FILES_PER_EVENT);
    windowMs = Math.ceil(windowMs * Math.min(2, wanted / out.length));
    yield* out.drainInto(batch);
  }
  yield batch;
}
