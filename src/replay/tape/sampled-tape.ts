import { ratio } from '../../support/arrays.js';
import { addLatency, addRescaled, emptyHistogram } from '../../support/latency-histogram.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { CountedPeriod } from '../engines/counted-period.js';
import { Followers } from './followers.js';
import { atFullRate, errorOf, type LikeJobs, weightOf } from './full-rate.js';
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
/** The truth is less than so many standard errors above an estimate nine times in ten. */
const NINE_IN_TEN = 1.28;

/** A tape library under a sample: it notes the sample's jobs, and at the end queues as many as they stand for. */
export class SampledTape implements Tape {
  readonly ranUntil = -Infinity;
  readonly accessTimes = emptyHistogram();
  private readonly recalls: LikeJobs[] = [];
  private readonly writes: LikeJobs[] = [];
  private readonly followers = new Followers();
  private sharedRecalls = 0;
  private margin = 0;
  private readonly queued = new CountedPeriod();
  private use: LibraryUse;
  /** The whole's jobs for each that was queued, and its load on a drive for each share of that which was. */
  private scale = { jobs: 1, load: 1 };

  constructor(
    private readonly spec: LibrarySpec,
    private readonly latency: number,
    private readonly bandwidth: number,
    private readonly period: CountedPeriod,
  ) {
    this.use = new LibraryUse(spec.drives, this.queued);
  }

  reserve(files: number): void {
    this.followers.reserve(files);
  }

  warm(): void {}

  /** When a recall ends is not known until the trace has, so the wait is reckoned then. */
  share({ kind, file, seconds, time, weight }: TapeCall): boolean {
    return kind === FOLLOW && this.period.counts(time) && this.followers.takes(file, seconds, time, weight);
  }

  forget(file: number): void {
    this.followers.noteRecall(file, -Infinity);
  }

  recall(call: TapeCall): void {
    this.followers.noteRecall(call.file, call.time);
    this.note(this.recalls, call);
  }

  prefetch(call: TapeCall): void {
    this.recall(call);
  }

  write(call: TapeCall): void {
    this.note(this.writes, call);
  }

  finish(): void {
    if (this.spec.allowsForChance) this.margin = NINE_IN_TEN * errorOf(this.recalls);
    let { waits, hasAllDays } = this.queue(RECALLS);
    const { unbounded, recallTime } = this.use.result(0);
    if (!hasAllDays && !unbounded && recallTime.max > SECONDS_PER_DAY) ({ waits } = this.queue(RECALLS_IF_BACKLOG));
    addRescaled(this.accessTimes, waits, weightOf(this.recalls.filter(({ kind }) => kind === RECALL)));
    this.sharedRecalls = this.followers.addWaits(this.accessTimes, waits);
  }

  private queue(wanted: number) {
    const { spec, period, queued, recalls } = this;
    const libraries = Math.max(
      1,
      weightOf(recalls) / Math.max(1, period.seconds / SECONDS_PER_DAY) / MOST_RECALLS_A_DAY,
    );
    const drives = Math.max(1, Math.floor(spec.drives / libraries));
    const share = Math.min(drives / spec.drives, 1 / libraries);
    const {
      seconds,
      hasAllDays,
      jobs: arrivals,
    } = atFullRate(recalls, this.writes, period.seconds, share, wanted, spec, this.margin);
    [queued.start, queued.end] = [0, seconds];
    this.use = new LibraryUse(drives, queued);
    this.scale = { jobs: ratio(period.seconds, seconds) / share, load: drives / spec.drives / share };
    const jobs = new Jobs();
    const waits = emptyHistogram();
    const started = (job: number, { end }: Service) => {
      if (jobs.kind[job] === RECALL) addLatency(waits, end + this.latency - jobs.arrival[job]);
    };
    const library = new Library({ ...spec, drives }, this.bandwidth, jobs, this.use, { started });
    for (const { time, kind, volume, position, request, bytes } of arrivals) {
      library.runUntil(time);
      if (kind === WRITE) library.write(volume, position, bytes, time);
      else library.recall(kind, volume, position, bytes, request, time);
    }
    library.finish(seconds);
    return { waits, hasAllDays };
  }

  result(volumes: number, percentiles?: readonly number[]): LibraryResult {
    const queued = this.use.result(volumes, percentiles);
    return {
      ...queued,
      drives: this.spec.drives,
      recalls: Math.round(weightOf(this.recalls)),
      sharedRecalls: Math.round(this.sharedRecalls),
      mounts: Math.round(queued.mounts * this.scale.jobs),
      offeredLoad: queued.offeredLoad * this.scale.load,
      ...(this.margin > 0 && { margin: this.margin }),
    };
  }

  private note(jobs: LikeJobs[], { kind, file, time, volume, position, request, bytes, weight }: TapeCall): void {
    if (!this.period.counts(time)) return;
    jobs.push({ time: time - this.period.start, kind, file, volume, position, request, bytes: bytes / weight, weight });
  }
}
