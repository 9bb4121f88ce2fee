import { grown } from '../../support/arrays.js';
import { addLatency, emptyHistogram } from '../../support/latency-histogram.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { Jobs, NO_JOB, RECALL } from './jobs.js';
import { Library, type RecallListener } from './library.js';
import type { LibrarySpec } from './library-spec.js';
import { type LibraryResult, LibraryUse } from './library-use.js';
import { FOLLOW, type TapeCall } from './tape-call.js';

/** What a replay asks of a library, whether it has the whole workload or a sample. */
export type Tape = Omit<TapeTier, 'started'>;

/** A tier that is a tape library: it turns the tier's reads and writes into jobs, and their ends into access times. */
export class TapeTier implements RecallListener {
  /** The library has done all that happens before this time. */
  ranUntil = -Infinity;
  private readonly use: LibraryUse;
  /** Of the references that waited for this library. */
  readonly accessTimes = emptyHistogram();
  private readonly jobs = new Jobs();
  private readonly library: Library;
  /** When each file's latest recall ends. It is Infinity while that waits for a drive, as the job in `jobOf`. */
  private readyAt = new Float64Array(0);
  private jobOf = new Int32Array(0);

  /** The tier's `latency` is added to each recall, and takes no drive. */
  constructor(
    spec: LibrarySpec,
    private readonly latency: number,
    bandwidth: number,
    private readonly period: CountedPeriod,
  ) {
    this.use = new LibraryUse(spec.drives, period);
    this.library = new Library(spec, bandwidth, this.jobs, this.use, this);
  }

  reserve(files: number): void {
    this.readyAt = grown(this.readyAt, files, -Infinity);
    this.jobOf = grown(this.jobOf, files, NO_JOB);
  }

  /** If the file is on its way, a reference waits for that recall, and for no less than it would take anyway. */
  share(call: TapeCall): boolean {
    const { file, time: now } = call;
    if (!this.isOnItsWay(file, now)) return false;
    const { jobs } = this;
    const least = call.kind === FOLLOW ? call.seconds : 0;
    if (this.period.counts(now)) this.use.sharedRecalls++;
    if (this.readyAt[file] < Infinity) {
      this.waited(now, Math.max(least, this.readyAt[file] - now));
      return true;
    }
    const sharer = jobs.add(RECALL, now, least);
    jobs.next[sharer] = jobs.sharers[this.jobOf[file]];
    jobs.sharers[this.jobOf[file]] = sharer;
    return true;
  }

  /** For a reference that has no recall to share. */
  recall({ kind, file, volume, position, bytes, request, time }: TapeCall): void {
    this.runUntil(time);
    const job = this.library.recall(kind, volume, position, bytes, request, time);
    this.jobs.file[job] = file;
    this.jobOf[file] = job;
    this.readyAt[file] = Infinity;
  }

  prefetch(call: TapeCall): void {
    if (!this.isOnItsWay(call.file, call.time)) this.recall(call);
  }

  write({ volume, position, bytes, time }: TapeCall): void {
    this.runUntil(time);
    this.library.write(volume, position, bytes, time);
  }

  /** The file's contents have ended. A recall of them goes on, for whoever waits for it. */
  forget(file: number): void {
    this.readyAt[file] = -Infinity;
    this.jobOf[file] = NO_JOB;
  }

  finish(now: number): void {
    this.library.finish(now);
  }

  result(volumes: number, percentiles?: readonly number[]): LibraryResult {
    return this.use.result(volumes, percentiles);
  }

  started(job: number, end: number): void {
    const { jobs } = this;
    const ready = end + this.latency;
    const file = jobs.file[job];
    if (this.jobOf[file] === job) {
      this.jobOf[file] = NO_JOB;
      this.readyAt[file] = ready;
    }
    if (jobs.kind[job] === RECALL) this.waited(jobs.arrival[job], ready - jobs.arrival[job]);
    for (let sharer = jobs.sharers[job]; sharer !== NO_JOB; ) {
      const next = jobs.next[sharer];
      this.waited(jobs.arrival[sharer], Math.max(jobs.seconds[sharer], ready - jobs.arrival[sharer]));
      jobs.free(sharer);
      sharer = next;
    }
  }

  private runUntil(time: number): void {
    this.ranUntil = time;
    this.library.runUntil(time);
  }

  private isOnItsWay(file: number, now: number): boolean {
    if (this.readyAt[file] === Infinity) this.runUntil(now);
    return this.readyAt[file] > now;
  }

  private waited(arrival: number, seconds: number): void {
    if (this.period.counts(arrival)) addLatency(this.accessTimes, seconds);
  }
}
