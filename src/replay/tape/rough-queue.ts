import { grown, sum } from '../../support/arrays.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { RECALL, WRITE } from './jobs.js';
import { MOST_DRIVES, type TierOfTape } from './library-spec.js';
import { FOLLOW, type TapeCall, type TapeCalls } from './tape-call.js';
import type { WaitAllowance } from './tape-log.js';

/** A volume that was asked for within so many seconds is taken to be in a drive still. */
const STILL_MOUNTED = 3600;
const STRETCHES = 1024;

/** The libraries' work as a fluid that the drives drain. It has no chance in it, so it mostly asks for too few: a first guess. */
export class RoughQueue implements TapeCalls {
  /** For each stretch of the counted period: the seconds of work, and the recalls. */
  private readonly work = new Float64Array(STRETCHES);
  private readonly recalls = new Float64Array(STRETCHES);
  /** By tier: when each volume was last asked for. */
  private readonly askedAt: Float64Array[];
  private readonly stretch: number;

  constructor(
    private readonly tiers: readonly TierOfTape[],
    private readonly period: CountedPeriod,
  ) {
    this.askedAt = tiers.map(() => new Float64Array(0));
    this.stretch = Math.max(1, period.seconds) / STRETCHES;
  }

  reserve(): void {}

  take({ kind, tier, volume, time, bytes, weight }: TapeCall): void {
    if (kind >= FOLLOW || !this.period.counts(time)) return;
    const { library, bandwidth } = this.tiers[tier];
    const at = Math.min(STRETCHES - 1, Math.floor((time - this.period.start) / this.stretch));
    this.work[at] += bytes / bandwidth;
    if (!library || kind === WRITE) return;
    if (kind === RECALL) this.recalls[at] += weight;
    if (volume >= this.askedAt[tier].length) this.askedAt[tier] = grown(this.askedAt[tier], volume + 1, -Infinity);
    const askedAt = this.askedAt[tier];
    if (time - askedAt[volume] > STILL_MOUNTED)
      this.work[at] += weight * (library.unload + library.load + library.locate);
    askedAt[volume] = time;
  }

  /** The fewest that keep up, and keep the waits within the allowance. */
  drivesFor(allowance: WaitAllowance): number {
    let drives = Math.floor(sum(this.work) / (STRETCHES * this.stretch)) + 1;
    while (drives < MOST_DRIVES && this.isOverspent(drives, allowance)) drives++;
    return drives;
  }

  private isOverspent(drives: number, allowance: WaitAllowance): boolean {
    let [wait, late, total] = [0, 0, 0];
    for (let at = 0; at < STRETCHES; at++) {
      wait = Math.max(0, wait + this.work[at] / drives - this.stretch);
      if (wait > allowance.seconds) late += this.recalls[at];
      total += wait * this.recalls[at];
    }
    return late > allowance.late || total > allowance.total;
  }
}
