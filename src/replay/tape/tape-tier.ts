import { grown } from '../../support/arrays.js';
import { addLatency, emptyHistogram } from '../../support/latency-histogram.js';
import { warm } from '../../support/warm.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { Jobs, NO_JOB, RECALL } from './jobs.js';
import { Library, type RecallListener } from './library.js';
import type { LibrarySpec } from './library-spec.js';
import { type LibraryResult, LibraryUse, type Service } from './library-use.js';
import { FOLLOW, type TapeCall } from './tape-call.js';

const READY_AT = 0;
const JOB = 1;
const FIELDS = 2;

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
  /** By file, side by side: when its latest recall ends, and that recall's job. It ends at Infinity while it waits for a drive. */
  private latest = new Float64Array(0);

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
    this.latest = grown(this.latest, files * FIELDS, -Infinity);
  }

  warm(files: Int32Array, from: number, to: number): void {
    warm(this.latest, files, from, to, FIELDS);
  }

  /** If the file is on its way, a reference waits for that recall, and for no less than it would take anyway. */
  share(call: TapeCall): boolean {
    const { file, time: now } = call;
    if (!this.isOnItsWay(file, now)) return false;
    const { jobs } = this;
    const least = call.kind === FOLLOW ? call.seconds : 0;
    if (this.period.counts(now)) this.use.sharedRecalls++;
    if (this.latest[file * FIELDS + READY_AT] < Infinity) {
      this.waited(now, Math.max(least, this.latest[file * FIELDS + READY_AT] - now));
      return true;
    }
    const sharer = jobs.add(RECALL, now, least);
    const job = this.latest[file * FIELDS + JOB] | 0;
    jobs.next[sharer] = jobs.sharers[job];
    jobs.sharers[job] = sharer;
    return true;
  }

  /** For a reference that has no recall to share. */
  recall({ kind, file, volume, position, bytes, request, time }: TapeCall): void {
    this.runUntil(time);
    const job = this.library.recall(kind, volume, position, bytes, request, time);
    this.jobs.file[job] = file;
    this.latest[file * FIELDS + JOB] = job;
    this.latest[file * FIELDS + READY_AT] = Infinity;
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
    this.latest[file * FIELDS + READY_AT] = -Infinity;
  }

  finish(now: number): void {
    this.library.finish(now);
  }

  result(volumes: number, percentiles?: readonly number[]): LibraryResult {
    return this.use.result(volumes, percentiles);
  }

  started(job: number, { end }: Service): void {
    const { jobs } = this;
    const ready = end + this.latency;
    const file = jobs.file[job];
    if (this.latest[file * FIELDS + READY_AT] === Infinity && this.latest[file * FIELDS + JOB] === job)
      this.latest[file * FIELDS + READY_AT] = ready;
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
    if (this.latest[file * FIELDS + READY_AT] === Infinity) this.runUntil(now);
    return this.latest[file * FIELDS + READY_AT] > now;
  }

  private waited(arrival: number, seconds: number): void {
    if (this.period.counts(arrival)) addLatency(this.accessTimes, seconds);
  }
}
