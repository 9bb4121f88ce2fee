import { type ReplayOptions, type ReplayResult, replay } from '../replay/replay.js';
import { asSubtask } from '../support/running-call.js';
import type { Recording } from '../trace/recording.js';
import { isSample } from '../trace/sampling/weights.js';
import type { PlanResult } from './plan-result.js';
import { Search } from './search/search.js';
import type { PlanTarget } from './target.js';

/** The bound takes any number of disks in one pass. */
const DISKS = {
  ladder: [0, ...Array.from({ length: 54 }, (_, power) => 2 ** power)],
  width: 40,
  atOnce: Infinity,
};

/** A prefetched file hits without having stayed, and so by day does one that rises in the order. */
export function boundHolds({ step = 'event', prefetch }: Pick<ReplayOptions, 'step' | 'prefetch'>): boolean {
  return step === 'event' && !prefetch;
}

/** What no policy can beat on a fixed disk. It takes four quick passes for all targets and answers. */
export class Headroom {
  private readonly missRatios: number[];
  private readonly search: Search<ReplayResult>;
  private disks: Promise<(number | null)[]> | undefined;

  constructor(
    private readonly trace: Recording,
    targets: readonly PlanTarget[],
    private readonly options: Omit<ReplayOptions, 'policies'>,
  ) {
    this.missRatios = [...new Set(targets.flatMap(({ missRatio }) => missRatio ?? []))];
    const how = { policies: ['bound'], warmup: options.warmup };
    this.search = new Search((capacities) => asSubtask(() => replay(trace, { ...how, capacities })), DISKS);
  }

  /** No smaller disk need be replayed for the target. A sample's bound is only an estimate, and rules nothing out. */
  readonly floorOf = async (target: PlanTarget): Promise<number> => {
    if (target.missRatio === undefined || !boundHolds(this.options) || isSample(this.trace)) return 0;
    return (await this.leastDiskFor(target)) ?? Infinity;
  };

  /** Gives each answer with a fixed disk its `bound`, where that holds. */
  async addTo(results: readonly PlanResult[]): Promise<PlanResult[]> {
    if (!boundHolds(this.options)) return [...results];
    const withBound = async (result: PlanResult) => {
      const { target, replay } = result;
      const capacity = await this.leastDiskFor(target);
      const { missRatio } = await this.search.attempts.at(replay.capacity);
      return { ...result, bound: { capacity, missRatio } };
    };
    return Promise.all(results.map((result) => (result.fixedDisk ? withBound(result) : result)));
  }

  /** For each distinct miss ratio of the targets: the bytes below which no policy reaches it, or null if no disk will do. */
  leastDisks(): Promise<(number | null)[]> {
    const leastFor = async (missRatio: number) => {
      const found = await this.search.find({ missRatio });
      if (!found) return null;
      const tooSmall = this.search.attempts.trials.findLast(({ setting }) => setting < found.setting);
      return tooSmall ? tooSmall.setting + 1 : 0;
    };
    this.disks ??= Promise.all(this.missRatios.map(leastFor));
    return this.disks;
  }

  private async leastDiskFor({ missRatio }: PlanTarget): Promise<number | null> {
    return (await this.leastDisks()).find((_, at) => this.missRatios[at] === missRatio) ?? null;
  }
}
