import { addLatency, emptyHistogram, type LatencyHistogram } from '../../support/latency-histogram.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { PREFETCH, RECALL, WRITE } from './jobs.js';
import type { TierOfTape } from './library-spec.js';
import { type LearntOfSample, SampledTape } from './sampled-tape.js';
import { FOLLOW, type TapeCall, type TapeCalls } from './tape-call.js';
import { type Tape, TapeTier } from './tape-tier.js';

/** A hierarchy's libraries at one number of drives, and the access times that come of it. */
export class Equipment implements TapeCalls {
  /** By tier. */
  readonly tapes: readonly (Tape | undefined)[];
  private readonly all: readonly Tape[];
  /** Of the references that found their file no longer on its way. */
  private readonly direct = emptyHistogram();

  /** `drives` are given to every library; undefined leaves each its own. Only a sample has `learnt`, by tier. */
  constructor(
    tiers: readonly TierOfTape[],
    drives: number | undefined,
    private readonly period: CountedPeriod,
    learnt?: readonly LearntOfSample[],
  ) {
    this.tapes = tiers.map(({ library, latency, bandwidth }, at) => {
      if (!library) return undefined;
      const spec = { ...library, drives: drives ?? library.drives };
      return learnt
        ? new SampledTape(spec, latency, bandwidth, period, learnt[at])
        : new TapeTier(spec, latency, bandwidth, period);
    });
    this.all = this.tapes.flatMap((tape) => tape ?? []);
  }

  /** Of the references whose wait is known so far. */
  get accessTimes(): LatencyHistogram[] {
    return [this.direct, ...this.all.map(({ accessTimes }) => accessTimes)];
  }

  /** A reference whose wait is not known yet was still waiting at this time. */
  get waitingAt(): number {
    return Math.min(...this.all.map(({ ranUntil }) => ranUntil));
  }

  reserve(files: number): void {
    for (const tape of this.all) tape.reserve(files);
  }

  warm(files: Int32Array, from: number, to: number): void {
    for (const tape of this.all) tape.warm(files, from, to);
  }

  take(call: TapeCall): void {
    const { kind } = call;
    if (kind === FOLLOW) {
      if (!this.shares(call) && this.period.counts(call.time)) addLatency(this.direct, call.seconds, call.weight);
    } else if (kind === RECALL) {
      if (!this.shares(call)) this.tapes[call.tier]?.recall(call);
    } else if (kind === PREFETCH) this.tapes[call.tier]?.prefetch(call);
    else if (kind === WRITE) this.tapes[call.tier]?.write(call);
    else for (const tape of this.all) tape.forget(call.file);
  }

  finish(now: number): void {
    for (const tape of this.all) tape.finish(now);
  }

  private shares(call: TapeCall): boolean {
    const { all } = this;
    for (let at = 0; at < all.length; at++) if (all[at].share(call)) return true;
    return false;
  }
}
