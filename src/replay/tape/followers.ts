import { addLatency, addRescaled, emptyHistogram, type LatencyHistogram } from '../../support/latency-histogram.js';
import { SECONDS_PER_DAY } from '../../support/time.js';

/** A recall that takes longer than this has failed any target already. */
const LONGEST_GAP = 3 * SECONDS_PER_DAY;
/** References are kept as one while their times since the recall are within this factor. */
const ALIKE = 1.2;

/** The references that come soon after a recall of their file, and so may have to wait for it. */
export class Followers {
  /** In the order of time: how long after the recall they come, how many they are, and what each would take anyway. */
  private readonly groups: { gap: number; count: number; seconds: number }[] = [];

  constructor(private readonly recalledAt: number) {}

  /** Takes a reference, if it comes soon enough. */
  takes(now: number, seconds: number): boolean {
    const gap = now - this.recalledAt;
    if (gap >= LONGEST_GAP) return false;
    const last = this.groups.at(-1);
    if (last && gap <= last.gap * ALIKE) last.seconds += (seconds - last.seconds) / ++last.count;
    else this.groups.push({ gap, count: 1, seconds });
    return true;
  }

  /** Adds their waits behind a recall that takes `recallTime`, and gives how many of them waited for it. */
  addWaits(waits: LatencyHistogram, recallTime: number, weight = 1): number {
    let waiting = 0;
    for (const { gap, count, seconds } of this.groups) {
      addLatency(waits, Math.max(seconds, recallTime - gap), count * weight);
      if (recallTime > gap) waiting += count * weight;
    }
    return waiting;
  }
}

/** The waits of the followers of those recalls that were queued. Each copy of a recall has the recall's followers. */
export class FollowerWaits {
  private readonly waits = emptyHistogram();
  private waiting = 0;

  add(followers: Followers | undefined, recallTime: number, weight?: number): void {
    this.waiting += followers?.addWaits(this.waits, recallTime, weight) ?? 0;
  }

  get isEmpty(): boolean {
    return this.waits.count === 0;
  }

  /** Adds them as if there had been `count`, and gives how many of those waited. */
  addTo(accessTimes: LatencyHistogram, count: number): number {
    addRescaled(accessTimes, this.waits, count);
    return this.isEmpty ? 0 : (this.waiting * count) / this.waits.count;
  }
}
