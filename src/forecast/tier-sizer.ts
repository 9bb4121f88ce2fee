import type { PlanResult } from '../plan/plan-result.js';
import { hierarchyPlanner } from '../plan/planners.js';
import { limitsOf, limitsWaits, type PlanTarget } from '../plan/target.js';
import { cautionOfUnknownTiers } from '../replay/tiers/bill-cautions.js';
import { cautionOfLifecycle } from '../replay/tiers/cloud/lifecycle-summary.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import { isSettledByPolicy } from '../replay/tiers/idle-policy.js';
import type { Layout } from '../replay/tiers/layout.js';
import { cautionOfNoQueue } from '../replay/tiers/queue-cautions.js';
import {
  hasFirstCapacity,
  hasLibrary,
  type LayoutOptions,
  replayLayouts,
  withTier,
} from '../replay/tiers/replay-hierarchy.js';
import { sum } from '../support/arrays.js';
import { raiseCaution } from '../support/running-call.js';
import { multiplied } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import { costOfAll, itemsOf, keptForAYear, merged } from './cost-items.js';
import { drivesFor } from './drives-needed.js';
import type { SiteYear } from './site-year.js';
import { type Perturbation, peakIn, type Sizer, type Sizing, YearlyPlans } from './sizing.js';

export interface TierOptions extends LayoutOptions {
  find?: 'capacity' | 'thresholds' | 'drives';
  archive?: boolean;
  /** The first tier's size was given, so it is not searched for. */
  isSized: boolean;
}

/** A first tier that charges for requests, or is under a provider's rules, is a cloud's. */
function isRented({ provider, tiers: [{ prices }] }: Layout): boolean {
  return provider !== undefined || Boolean(prices.readsPer1000 || prices.writesPer1000);
}

/**
 * A hierarchy. With a target its rules are searched for once, or else its first tier's size for each year. A library's
 * drives are then sized for the waits.
 */
export class TierSizer implements Sizer {
  readonly policy: string;
  readonly hierarchy: string;
  readonly currency: string;
  readonly fixedDisk: boolean;
  readonly buysDisk: boolean;
  private readonly disk: YearlyPlans;
  private readonly findsDrives: boolean;

  constructor(
    readonly target: PlanTarget,
    readonly layout: Layout,
    private readonly options: TierOptions,
  ) {
    this.hierarchy = layout.name;
    this.currency = layout.currency;
    this.fixedDisk = hasFirstCapacity(layout);
    this.policy = this.fixedDisk ? layout.tiers[0].policy : (layout.policy ?? 'rules');
    const hasRules = layout.tiers.some(({ rule }) => rule) && !isSettledByPolicy(layout);
    this.buysDisk = this.fixedDisk || !isRented(layout);
    const { find = hasRules && limitsOf(target).length > 0 ? 'thresholds' : undefined, drives, isSized } = options;
    const keepsDrives = drives !== undefined || (find !== undefined && find !== 'drives' && limitsWaits(target));
    this.findsDrives = hasLibrary(layout) && !keepsDrives;
    const hasLimits = limitsOf(this.ofDisk(target)).length > 0;
    const sought = find ?? (hasLimits && this.fixedDisk && !isSized ? 'capacity' : undefined);
    // Where files go does not depend on the drives, so the disk is found without their queue.
    const plain = { ...layout, tiers: layout.tiers.map((tier) => ({ ...tier, library: undefined })) };
    const own = this.findsDrives ? plain : layout;
    this.disk = new YearlyPlans(
      sought === 'capacity' || sought === 'thresholds'
        ? (space) => hierarchyPlanner(space, own, { ...options, find: sought })
        : { replayOn: async (trace: Trace) => (await replayLayouts(trace, [own], options))[0] },
      this.fixedDisk,
    );
  }

  get searched(): Sizer['searched'] {
    const found = { capacity: this.disk.first?.searched, thresholds: this.plan?.thresholds, drives: this.findsDrives };
    return (['capacity', 'thresholds', 'drives'] as const).filter((name) => found[name]);
  }

  get plan(): PlanResult | undefined {
    return this.disk.first?.result;
  }

  async size(year: SiteYear, near?: Sizing, perturbation?: Perturbation): Promise<Sizing> {
    const target = perturbation?.target(this.target) ?? this.target;
    const { lacks, ...found } = await this.disk.plan(year, this.ofDisk(target), near);
    const { replay } = found;
    if (lacks || !('tiers' in replay))
      return { ...found, capacity: null, cost: null, ...(hasLibrary(this.layout) && { drives: null }) };
    cautionOfLifecycle(this.layout, replay.lifecycle);
    cautionOfUnknownTiers(replay);
    for (const { tier, minimumSize = 0, smallFiles } of this.disk.first?.searched ? [] : replay.tiers)
      if (smallFiles) raiseCaution({ kind: 'small-files', tier, minimumSize });
    const sized = { ...found, ...this.needsOf(replay, year) };
    if (!this.findsDrives) {
      if (limitsWaits(target)) cautionOfNoQueue([replay]);
      const drives = replay.tiers.find(({ library }) => library)?.library?.drives;
      return drives === undefined ? sized : { ...sized, drives };
    }
    // A site with so many times the files, on so many times the disk, has so many times the recalls.
    const { recalls = 1 } = perturbation ?? {};
    const capacity = String(Math.round(replay.capacity * recalls));
    const layout = this.fixedDisk ? withTier(this.layout, 0, { capacity }) : this.layout;
    const task = {
      target: this.target,
      near: near && { drives: near.drives, busyDrives: near.busyDrives, replay: near.replay },
      isRough: perturbation !== undefined,
    };
    const library = await drivesFor(multiplied(year.trace, recalls), layout, this.options, task);
    return { ...sized, ...library, reason: found.reason ?? library.reason };
  }

  private needsOf(replay: HierarchyResult, year: SiteYear) {
    const { layout, fixedDisk, buysDisk } = this;
    const [{ meanBytes, peakBytes }] = replay.tiers;
    const capacity = fixedDisk ? replay.capacity : peakIn(year, peakBytes);
    // A disk that is bought is paid for whole, also while a rule leaves room on it.
    const spare = keptForAYear(layout.tiers[0], buysDisk && !fixedDisk ? capacity - meanBytes : 0);
    const costs = merged([...itemsOf(layout, replay), spare]);
    const peaks = replay.tiers.map((tier) => tier.peakBytes);
    // A period that stands for the year's middle lacks the data of its end, which comes to lie in the last tier.
    const last = peaks.length - 1;
    peaks[last] = Math.max(peaks[last], year.bytes - capacity - sum(peaks.slice(1, last)));
    const tapes = layout.tiers.flatMap((tier, at) =>
      tier.library ? { tier, volumeSize: tier.library.volumeSize, bytes: peaks[at] } : [],
    );
    return { capacity, ...(!fixedDisk && { meanCapacity: meanBytes }), costs, cost: costOfAll(costs), tapes };
  }

  private ofDisk(target: PlanTarget): PlanTarget {
    const { accessTime: _mean, tailAccessTime: _tail, percentile: _percentile, ...counts } = target;
    return this.findsDrives ? counts : target;
  }
}
