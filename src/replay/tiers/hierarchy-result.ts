import { ratio, sum } from '../../support/arrays.js';
import { mergedHistogram } from '../../support/latency-histogram.js';
import type { Range, ReplayField } from '../../support/range.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Tally } from '../engines/tally.js';
import type { Equipment } from '../tape/equipment.js';
import type { LibraryResult } from '../tape/library-use.js';
import { summariseWaits, type WaitSummary } from '../tape/wait-summary.js';
import { type Cost, egressCost, SECONDS_PER_MONTH, tierCost, totalCost } from './bill.js';
import type { LifecycleSummary } from './cloud/lifecycle-summary.js';
import { needsRestore, tiersReached } from './layout.js';
import type { UnknownTier } from './listed-tiers.js';
import type { Switching } from './switch/payoff.js';
import type { SwitchLog } from './switch/switch-log.js';
import type { TieredStorage } from './tiered-storage.js';

/** Seconds that a reference waits for its file. A percentile is a time that occurred, at most 0.8% too high. */
export type AccessTime = WaitSummary;

/** One tier's part in a replay. Sizes are the files' own, in bytes, and include spare copies. */
export interface TierResult {
  tier: string;
  /** null for a tier with no limit. */
  capacity: number | null;
  policy: string | null;
  meanBytes: number;
  peakBytes: number;
  finalBytes: number;
  finalFiles: number;
  /** The references that it served. */
  references: number;
  /** The references that brought a file up from it, or restored one. */
  recalls: number;
  bytesRecalled: number;
  /** With prefetching: the bytes that were recalled from it ahead of need, which are not in `bytesRecalled`. */
  bytesPrefetched?: number;
  /** The files that were written down into it. */
  transitions: number;
  bytesTransitioned: number;
  cost: Cost;
  /** Only for a tier with a minimum size: that size, and the smaller files that came all the same, warm-up included. */
  minimumSize?: number;
  smallFiles?: number;
  library?: LibraryResult;
  /** For a slow tier without a library: the reads that began while another was under way. */
  overlappedReads?: number;
  /** For a class that needs a restore, if it held files or a rule leads to it: the seconds that a read waits. */
  restoreWait?: number;
}

/** A replay through one hierarchy. The first tier stands for the disk: a miss is a reference that it did not serve. */
export interface HierarchyResult extends Tally {
  hierarchy: string;
  /** The first tier's policy, or `rules` if it has neither a capacity nor a threshold. */
  policy: string;
  /** A tier's policy reads the future, so no real system can run it. */
  readsFuture: boolean;
  missRatio: number;
  byteMissRatio: number;
  recalls: number;
  /** The length of the counted part of the trace, which is what the cost is for. */
  days: number;
  accessTime: AccessTime;
  currency: string;
  cost: Cost;
  /** The total for each 30 days. */
  costPerMonth: number;
  /** Unless the share that leaves the cloud was given: what a month's egress would add if all of it did. */
  egressLeftOutPerMonth?: number;
  tiers: TierResult[];
  /** The names in the trace's `tier` column that the hierarchy lacks, if any. */
  unknownTiers?: UnknownTier[];
  /** Only for a switch from other rules. */
  switching?: Switching;
  /** Only while `switching` is worked out. */
  byDay?: Pick<SwitchLog, 'totals' | 'firstMoves'>;
  /** False on a sample, and otherwise absent. */
  exact?: boolean;
  /** On a profile's trace or a sample: where the real workload's figures may lie. */
  range?: Range<ReplayField>;
  /** Only under a provider's own rules. */
  lifecycle?: LifecycleSummary;
}

export function librariesOf({ tiers }: Pick<HierarchyResult, 'tiers'>): LibraryResult[] {
  return tiers.flatMap(({ library }) => library ?? []);
}

export type Restore = Required<Pick<TierResult, 'tier' | 'restoreWait'>>;

/** The classes in use that need a restore. A plain disk has none. */
export function restoresOf(result: Tally | HierarchyResult): Restore[] {
  const tiers = 'tiers' in result ? result.tiers : [];
  return tiers.flatMap(({ tier, restoreWait }) => (restoreWait === undefined ? [] : { tier, restoreWait }));
}

/** The result of a finished replay, of which `seconds` were counted. */
export function resultOf(
  tally: Tally,
  storage: TieredStorage,
  equipment: Equipment,
  { seconds, readsFuture, percentiles }: { seconds: number; readsFuture: boolean; percentiles?: readonly number[] },
): HierarchyResult {
  const { layout } = storage;
  const reached = tiersReached(layout);
  const tiers = storage.levels.map(({ ledger: { tier, use, bytes, files }, disk }, index) => ({
    tier: tier.name,
    capacity: disk?.capacity ?? null,
    policy: disk ? tier.policy : null,
    meanBytes: seconds > 0 ? Math.round(use.byteSeconds / seconds) : bytes,
    peakBytes: Math.max(use.peakBytes, bytes),
    finalBytes: bytes,
    finalFiles: files,
    references: use.references,
    recalls: use.recalls,
    bytesRecalled: use.bytesRecalled,
    ...(tally.prefetch !== undefined && { bytesPrefetched: use.bytesPrefetched }),
    transitions: use.transitions,
    bytesTransitioned: use.bytesTransitioned,
    cost: tierCost(layout, index, use, (disk?.capacity ?? Infinity) * seconds),
    ...(tier.minimumSize > 0 && { minimumSize: tier.minimumSize, smallFiles: Math.round(storage.smallFiles[index]) }),
    ...(equipment.tapes[index] && {
      library: equipment.tapes[index].result(storage.waits.volumes[index]?.count ?? 0, percentiles),
    }),
    ...(storage.waits.overlaps[index] && { overlappedReads: storage.waits.overlaps[index].count }),
    ...(needsRestore(tier) && (use.peakBytes + bytes > 0 || reached.has(index)) && { restoreWait: tier.latency }),
  }));
  const libraries = librariesOf({ tiers });
  const cost = totalCost(tiers.map((tier) => tier.cost));
  const { unknownTiers, log } = storage;
  const leftOut = layout.egress === undefined ? egressCost(layout.tiers[0], storage.levels[0].ledger.use.bytesSent) : 0;
  return {
    hierarchy: layout.name,
    policy: tiers[0].policy ?? layout.policy ?? 'rules',
    ...tally,
    ...(libraries.length > 0 && { mounts: sum(libraries.map(({ mounts }) => mounts)) }),
    capacity: tiers[0].capacity ?? tiers[0].meanBytes,
    missRatio: ratio(tally.misses, tally.references),
    byteMissRatio: ratio(tally.bytesRecalled, tally.bytesReferenced),
    recalls: sum(tiers.map(({ recalls }) => recalls)),
    days: seconds / SECONDS_PER_DAY,
    readsFuture,
    accessTime: summariseWaits(mergedHistogram([storage.waits.direct, ...equipment.accessTimes]), percentiles),
    currency: layout.currency,
    cost,
    costPerMonth: ratio(cost.total, seconds / SECONDS_PER_MONTH),
    ...(leftOut > 0 && { egressLeftOutPerMonth: ratio(leftOut, seconds / SECONDS_PER_MONTH) }),
    tiers,
    ...(unknownTiers.length > 0 && { unknownTiers }),
    ...(log && { byDay: { totals: log.totals, firstMoves: log.firstMoves } }),
    ...(layout.lifecycle && { lifecycle: storage.lifecycleSummary() }),
  };
}
