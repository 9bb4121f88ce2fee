import { ratio } from '../../support/arrays.js';
import { addLatency, addRescaled, emptyHistogram } from '../../support/latency-histogram.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { CountedPeriod } from '../engines/counted-period.js';
import { Followers, FollowerWaits } from './followers.js';
import { FullRate, type LikeJobs, weightOf } from './full-rate.js';
import { Jobs, RECALL, WRITE } from './jobs.js';
import { Library } from './library.js';
import type { LibrarySpec } from './library-spec.js';
import { type LibraryResult, LibraryUse, type Service } from './library-use.js';
import { FOLLOW, type TapeCall } from './tape-call.js';
import type { Tape } from './tape-tier.js';

/** A busier library is taken as several of this load, each with its share of the drives. They wait a little longer. */
const MOST_RECALLS_A_DAY = 6000;
/** About so many recalls are queued, on typical days. Where a queue lasts into the next day, many more days are. */
const [RECALLS, RECALLS_IF_BACKLOG] = [30_000, 300_000];

/**
 * A sample smooths out the busiest hours, which no margin for chance makes up for. A queue's need of spare drives goes
 * by the root of their number, so in sizing this share of that root is left idle, where most recalls are copies.
 */
const SPARE_OF_ROOT = 0.5;

/** Shared by one library's tapes at several numbers of drives, which are given the same calls. */
export interface LearntOfSample {
  fullRate?: FullRate;
}

/** A tape library under a sample: it notes the sample's jobs, and at the end queues as many as they stand for. */
export class SampledTape implements Tape {
  readonly ranUntil = -Infinity;
  readonly accessTimes = emptyHistogram();
  private readonly recalls: LikeJobs[] = [];
  private readonly writes: LikeJobs[] = [];
  /** By file: those of its latest recall. And how many references they all stand for. */
  private readonly followers = new Map<number, Followers>();
  private following = 0;
  private sharedRecalls = 0;
  private margin = 0;
  private spareDrives = 0;
  private readonly queued = new CountedPeriod();
  private use: LibraryUse;
  /** The whole's jobs for each that was queued, and its load on a drive for each share of that which was. */
  private scale = { jobs: 1, load: 1 };

  constructor(
    private readonly spec: LibrarySpec,
    private readonly latency: number,
    private readonly bandwidth: number,
    private readonly period: CountedPeriod,
    private readonly learnt: LearntOfSample,
  ) {
    this.use = new LibraryUse(spec.drives, this.queued);
  }

  reserve(): void {}

  warm(): void {}

  /** When a recall ends is not known until the trace has, so the wait is reckoned then. */
  share({ kind, file, seconds, time, weight }: TapeCall): boolean {
    if (kind !== FOLLOW || !this.followers.get(file)?.takes(time, seconds)) return false;
    this.following += weight;
    return true;
  }

  forget(file: number): void {
    this.followers.delete(file);
  }

  recall(call: TapeCall): void {
    if (!this.period.counts(call.time)) return;
    const followers = new Followers(call.time);
    this.followers.set(call.file, followers);
    this.recalls.push(this.jobOf(call, followers));
  }

  prefetch(call: TapeCall): void {
    this.recall(call);
  }

  write(call: TapeCall): void {
    if (this.period.counts(call.time)) this.writes.push(this.jobOf(call));
  }

  finish(): void {
    const { keepsSpare, drives } = this.spec;
    this.learnt.fullRate ??= new FullRate(this.recalls, this.writes, this.period.seconds, this.spec);
    const { fullRate } = this.learnt;
    this.margin = fullRate.margin;
    if (keepsSpare && weightOf(this.recalls) > 2 * this.recalls.length)
      this.spareDrives = Math.min(drives - 1, Math.round(SPARE_OF_ROOT * Math.sqrt(drives)));
    let { waits, behind, hasAllDays } = this.queue(fullRate, RECALLS);
    const { unbounded, recallTime } = this.use.result(0);
    if (!hasAllDays && !unbounded && recallTime.max > SECONDS_PER_DAY)
      ({ waits, behind } = this.queue(fullRate, RECALLS_IF_BACKLOG));
    addRescaled(this.accessTimes, waits, weightOf(this.recalls.filter(({ kind }) => kind === RECALL)));
    // The days that were queued may have none of a few followers.
    if (behind.isEmpty)
      for (const { followers, weight } of this.recalls) behind.add(followers, ratio(waits.total, waits.count), weight);
    this.sharedRecalls = behind.addTo(this.accessTimes, this.following);
  }

  private queue(fullRate: FullRate, wanted: number) {
    const { spec, period, queued, recalls } = this;
    const libraries = Math.max(
      1,
      weightOf(recalls) / Math.max(1, period.seconds / SECONDS_PER_DAY) / MOST_RECALLS_A_DAY,
    );
    const working = spec.drives - this.spareDrives;
    const drives = Math.max(1, Math.floor(working / libraries));
    const share = Math.min(drives / working, 1 / libraries);
    const { seconds, hasAllDays, jobs: arrivals } = fullRate.jobsOf(share, wanted);
    [queued.start, queued.end] = [0, seconds];
    this.use = new LibraryUse(drives, queued);
    this.scale = { jobs: ratio(period.seconds, seconds) / share, load: drives / spec.drives / share };
    const jobs = new Jobs();
    const waits = emptyHistogram();
    const behind = new FollowerWaits();
    const followersOf: (Followers | undefined)[] = [];
    const started = (job: number, { end }: Service) => {
      const wait = end + this.latency - jobs.arrival[job];
      if (jobs.kind[job] === RECALL) addLatency(waits, wait);
      behind.add(followersOf[job], wait);
    };
    const library = new Library({ ...spec, drives }, this.bandwidth, jobs, this.use, { started });
    for (const { time, kind, volume, position, request, bytes, followers } of arrivals) {
      library.runUntil(time);
      if (kind === WRITE) library.write(volume, position, bytes, time);
      else followersOf[library.recall(kind, volume, position, bytes, request, time)] = followers;
    }
    library.finish(seconds);
    return { waits, behind, hasAllDays };
  }

  result(volumes: number, percentiles?: readonly number[]): LibraryResult {
    const queued = this.use.result(volumes, percentiles);
    return {
      ...queued,
      drives: this.spec.drives,
      recalls: Math.round(weightOf(this.recalls)),
      sharedRecalls: Math.round(this.sharedRecalls),
      mounts: Math.round(queued.mounts * this.scale.jobs),
      utilisation: queued.utilisation * (1 - this.spareDrives / this.spec.drives),
      offeredLoad: queued.offeredLoad * this.scale.load,
      ...(this.margin > 0 && { margin: this.margin }),
      ...(this.spareDrives > 0 && { spareDrives: this.spareDrives }),
    };
  }

  private jobOf(
    { kind, file, time, volume, position, request, bytes, weight }: TapeCall,
    followers?: Followers,
  ): LikeJobs {
    return {
      time: time - this.period.start,
      kind,
      file,
      volume,
      position,
      request,
      bytes: bytes / weight,
      weight,
      followers,
    };
  }
}
