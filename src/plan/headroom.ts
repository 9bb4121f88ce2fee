import { boundHolds, leastDisks, leastMissRatios } from '../replay/bound/least-disks.js';
import type { ReplayOptions } from '../replay/replay.js';
import { isSample } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import type { PlanResult } from './plan-result.js';
import type { PlanTarget } from './target.js';

/** What no policy can beat on a fixed disk. It takes four quick passes for all targets and answers. */
export class Headroom {
  private readonly missRatios: number[];
  private disks: Promise<(number | null)[]> | undefined;

  constructor(
    private readonly trace: Trace,
    targets: readonly PlanTarget[],
    private readonly options: Omit<ReplayOptions, 'policies'>,
  ) {
    this.missRatios = [...new Set(targets.flatMap(({ missRatio }) => missRatio ?? []))];
  }

  /** No smaller disk need be replayed for the target. A sample's bound is only an estimate, and rules nothing out. */
  readonly floorOf = async ({ missRatio }: PlanTarget): Promise<number> => {
    if (missRatio === undefined || !boundHolds(this.options) || isSample(this.trace)) return 0;
    return (await this.leastDiskFor(missRatio)) ?? Infinity;
  };

  /** Gives each answer with a fixed disk its `bound`, where that holds. */
  async addTo(results: readonly PlanResult[]): Promise<PlanResult[]> {
    const { trace, options } = this;
    const bounded = boundHolds(options) ? results.filter(({ fixedDisk }) => fixedDisk) : [];
    const disks = bounded.map(({ replay }) => replay.capacity);
    const missRatios = await leastMissRatios(trace, disks, options);
    const withBound = async (result: PlanResult) => {
      const { missRatio } = result.target;
      const capacity = missRatio === undefined ? null : await this.leastDiskFor(missRatio);
      return { ...result, bound: { capacity, missRatio: missRatios[bounded.indexOf(result)] } };
    };
    return Promise.all(results.map((result) => (bounded.includes(result) ? withBound(result) : result)));
  }

  /** For each distinct miss ratio of the targets, or null if no disk will do. */
  leastDisks(): Promise<(number | null)[]> {
    this.disks ??= leastDisks(this.trace, this.missRatios, this.options);
    return this.disks;
  }

  private async leastDiskFor(missRatio: number): Promise<number | null> {
    return (await this.leastDisks())[this.missRatios.indexOf(missRatio)];
  }
}
