import { ratio } from '../../support/arrays.js';
import { addLatency, emptyHistogram } from '../../support/latency-histogram.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { summariseWaits, type WaitSummary } from './wait-summary.js';

/** What the drives' work is spent on, as shares of it. Mounting is loading and unloading; the last two are streaming. */
export interface DriveTime {
  mounting: number;
  locating: number;
  reading: number;
  writing: number;
}

/** A library's part in a replay, after the warm-up. */
export interface LibraryResult {
  drives: number;
  /** The volumes that the trace's files were put on. */
  volumes: number;
  /** The recalls that took a drive, prefetches included. */
  recalls: number;
  /** The references that waited for a recall which was already on its way. */
  sharedRecalls: number;
  mounts: number;
  /** The share of the drives' time that was spent at work. */
  utilisation: number;
  /** The work that they were given, as a share of their time. It can exceed 1. */
  offeredLoad: number;
  /** The part of that work which was writing. */
  writeShare: number;
  driveTime: DriveTime;
  /** Only where drives are sized on a sample: the share of further recalls that they were given, to allow for chance. */
  margin?: number;
  /** Likewise: those of the drives that were left idle, to allow for the peaks that a sample smooths out. */
  spareDrives?: number;
  /** The most recalls that waited for a drive at once. */
  longestQueue: number;
  /** The queue grows without end, so a longer trace would give longer waits. */
  unbounded: boolean;
  /** The seconds that the drives still needed at the trace's end. */
  backlog: number;
  /** Seconds from a recall's arrival until it has a drive, and until its file is read. */
  queueWait: WaitSummary;
  recallTime: WaitSummary;
}

/** A job has the drive from `start` to `end`, and spends the first seconds `mounting` and `locating`. */
export class Service {
  arrival = Number.NaN;
  start = Number.NaN;
  end = Number.NaN;
  mounting = Number.NaN;
  locating = Number.NaN;
  isMount = false;
  isWrite = false;
}

/** A backlog, or a trace, of fewer jobs' time than this is a burst and shows no trend. */
const JOBS_FOR_A_TREND = 10;
const LEAST_GROWTH = 0.01;

/** Counts what a library does. A job counts if it arrives after the warm-up, however late it ends. */
export class LibraryUse {
  sharedRecalls = 0;
  private mounts = 0;
  private longestQueue = 0;
  private jobs = 0;
  private work = 0;
  private writing = 0;
  private readonly spent: DriveTime = { mounting: 0, locating: 0, reading: 0, writing: 0 };
  private lastEnd = -Infinity;
  /** Drive time after the warm-up, and the part of it that lies beyond the trace's end. */
  private busy = 0;
  private overtime = 0;
  private readonly queueWaits = emptyHistogram();
  private readonly recallTimes = emptyHistogram();
  /** The work that waits, when there last was none, and its sum over the time since. */
  private waiting = 0;
  private waitingSince = Number.NaN;
  private waitingSum = 0;
  private summedTo = Number.NaN;
  private hasEnded = false;
  private wasGrowing = false;

  constructor(
    private readonly drives: number,
    private readonly period: CountedPeriod,
  ) {}

  served({ arrival, start, end, isMount, isWrite, mounting, locating }: Service): void {
    const { period, spent } = this;
    this.busy += Math.max(0, end - Math.max(start, period.start));
    if (this.hasEnded) this.overtime += Math.max(0, end - Math.max(start, period.start));
    if (end > this.lastEnd) this.lastEnd = end;
    if (!period.counts(arrival)) return;
    this.jobs++;
    this.work += end - start;
    spent.mounting += mounting;
    spent.locating += locating;
    if (isWrite) spent.writing += Math.max(0, end - start - mounting - locating);
    else spent.reading += Math.max(0, end - start - mounting - locating);
    if (isMount) this.mounts++;
    if (isWrite) this.writing += end - start;
    else {
      addLatency(this.queueWaits, start - arrival);
      addLatency(this.recallTimes, end - arrival);
    }
  }

  /** From `now` on, this many jobs wait, of which so many are recalls, with this much work. */
  queued(now: number, jobs: number, recalls: number, work: number): void {
    if (this.hasEnded) return;
    if (recalls > this.longestQueue && this.period.counts(now)) this.longestQueue = recalls;
    if (jobs === 0) this.waitingSince = Number.NaN;
    else if (Number.isNaN(this.waitingSince)) {
      this.waitingSince = now;
      this.waitingSum = 0;
    } else this.waitingSum += this.waiting * (now - this.summedTo);
    this.summedTo = now;
    this.waiting = work;
  }

  /**
   * The trace is over, and the jobs in the drives need `overtime` more seconds between them. In a large library some job
   * always waits, so a queue grows only if the drives, or one volume, have had no rest: since `pressedSince`.
   */
  end(overtime: number, pressedSince: number): void {
    const { end, seconds } = this.period;
    const busySeconds = end - this.waitingSince;
    const mean = (this.waitingSum + this.waiting * (end - this.summedTo)) / busySeconds;
    this.wasGrowing = Math.min(busySeconds, end - pressedSince) >= seconds / 2 && this.waiting >= mean;
    this.overtime = overtime;
    this.hasEnded = true;
  }

  result(volumes: number, percentiles?: readonly number[]): LibraryResult {
    const { drives, sharedRecalls, mounts, longestQueue } = this;
    const { end, seconds } = this.period;
    const backlog = this.lastEnd > end ? this.lastEnd - end : 0;
    const trend = JOBS_FOR_A_TREND * ratio(this.work, this.jobs);
    const shareOf = (use: keyof DriveTime) => ratio(this.spent[use], this.work);
    return {
      drives,
      volumes,
      recalls: this.recallTimes.count,
      sharedRecalls,
      mounts,
      utilisation: Math.min(1, ratio(this.busy - this.overtime, drives * seconds)),
      offeredLoad: ratio(this.work, drives * seconds),
      writeShare: ratio(this.writing, this.work),
      driveTime: {
        mounting: shareOf('mounting'),
        locating: shareOf('locating'),
        reading: shareOf('reading'),
        writing: shareOf('writing'),
      },
      longestQueue,
      unbounded: this.wasGrowing && seconds > trend && backlog > Math.max(trend, seconds * LEAST_GROWTH),
      backlog,
      queueWait: summariseWaits(this.queueWaits, percentiles),
      recallTime: summariseWaits(this.recallTimes, percentiles),
    };
  }
}
