import { grown, ratio } from '../../support/arrays.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { WRITE } from './jobs.js';
import type { TierOfTape } from './library-spec.js';
import { FOLLOW, type TapeCall, type TapeCalls } from './tape-call.js';

/** A volume that was asked for within so many seconds is taken to be in a drive still. */
const STILL_MOUNTED = 3600;

/** About how many drives a hierarchy's busiest library keeps at work, without a queue. It errs low, to start a search from. */
export class RoughLoad implements TapeCalls {
  /** By tier: the seconds of work, and when each volume was last asked for. */
  private readonly work: Float64Array;
  private readonly askedAt: Float64Array[];

  constructor(
    private readonly tiers: readonly TierOfTape[],
    private readonly period: CountedPeriod,
  ) {
    this.work = new Float64Array(tiers.length);
    this.askedAt = tiers.map(() => new Float64Array(0));
  }

  get drives(): number {
    return ratio(Math.max(...this.work), this.period.seconds);
  }

  reserve(): void {}

  take({ kind, tier, volume, time, bytes, weight }: TapeCall): void {
    if (kind >= FOLLOW || !this.period.counts(time)) return;
    const { library, bandwidth } = this.tiers[tier];
    this.work[tier] += bytes / bandwidth;
    if (!library || kind === WRITE) return;
    if (volume >= this.askedAt[tier].length) this.askedAt[tier] = grown(this.askedAt[tier], volume + 1, -Infinity);
    const askedAt = this.askedAt[tier];
    if (time - askedAt[volume] > STILL_MOUNTED)
      this.work[tier] += weight * (library.unload + library.load + library.locate);
    askedAt[volume] = time;
  }
}
