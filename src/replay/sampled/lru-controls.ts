import type { Recording } from '../../trace/recording.js';
import { type ReplayResult, replay } from '../replay.js';

/** Plain lru by capacity, on a whole trace and on its guide. It takes one pass, and shows how good the guide is. */
export class LruControls {
  private readonly results = new Map<Recording, Map<number, Promise<ReplayResult>>>();

  constructor(private readonly warmup: number | undefined) {}

  /** No disk is replayed twice. */
  of(trace: Recording, capacities: readonly number[]): Promise<ReplayResult[]> {
    const known = this.results.get(trace) ?? new Map<number, Promise<ReplayResult>>();
    this.results.set(trace, known);
    const wanted = [...new Set(capacities)].filter((disk) => !known.has(disk)).sort((a, b) => a - b);
    if (wanted.length > 0) {
      const pass = replay(trace, { policies: ['lru'], capacities: wanted, warmup: this.warmup });
      for (const [at, disk] of wanted.entries())
        known.set(
          disk,
          pass.then((results) => results[at]),
        );
    }
    return Promise.all(capacities.flatMap((disk) => known.get(disk) ?? []));
  }
}
