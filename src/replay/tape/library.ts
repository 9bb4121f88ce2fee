import { NO_LABEL } from '../../trace/labels.js';
import { BusyDrives } from './busy-drives.js';
import { Drives, NO_VOLUME } from './drives.js';
import { type Jobs, NO_JOB, WRITE } from './jobs.js';
import type { LibrarySpec } from './library-spec.js';
import { type LibraryUse, Service } from './library-use.js';
import { VolumeQueues } from './volume-queues.js';
import { Winding } from './winding.js';

/** Told when a recall gets its drive, which is when its end becomes known. */
export interface RecallListener {
  started(job: number, service: Service): void;
}

/**
 * Jobs queueing for drives. It runs behind the trace: the jobs of one moment all arrive before any gets a drive, and
 * when one ends may depend on jobs that come after it.
 */
export class Library {
  private readonly drives: Drives;
  private readonly queues: VolumeQueues;
  private readonly busy: BusyDrives;
  /** Of each drive's latest job: its end, its request, and whether it wrote. */
  private readonly ends: Float64Array;
  private readonly requests: Int32Array;
  private readonly wrote: Uint8Array;
  /** In the order of position: where each drive's head is, and how many recalls it has put in order and not yet read. */
  private readonly winding: Winding | undefined;
  private readonly heads: Float64Array;
  private readonly ordered: Int32Array;
  /** The latest job's. Times are handed on in it, since V8 allocates each fraction that is passed as an argument. */
  private readonly service = new Service();
  /** When the jobs arrived that have not been offered a drive yet. */
  private arrivedAt = Infinity;
  /** Since when every drive has been at work, or Infinity. */
  private fullSince = Infinity;
  private waitingJobs = 0;
  private waitingRecalls = 0;
  private waitingWork = 0;

  constructor(
    private readonly spec: LibrarySpec,
    private readonly bandwidth: number,
    private readonly jobs: Jobs,
    private readonly use: LibraryUse,
    private readonly listener: RecallListener,
  ) {
    this.drives = new Drives(spec.drives);
    this.queues = new VolumeQueues(jobs);
    this.ends = new Float64Array(spec.drives).fill(-Infinity);
    this.busy = new BusyDrives(this.ends);
    this.requests = new Int32Array(spec.drives);
    this.wrote = new Uint8Array(spec.drives);
    this.winding = spec.order === 'position' ? new Winding(spec, bandwidth) : undefined;
    this.heads = new Float64Array(spec.drives);
    this.ordered = new Int32Array(spec.drives);
  }

  /** Queues a recall or a prefetch. Run the library until `now` first. */
  recall(kind: number, volume: number, position: number, bytes: number, request: number, now: number): number {
    const job = this.enqueue(kind, volume, position, bytes, now);
    this.jobs.request[job] = request;
    this.waitingRecalls++;
    this.waitingWork += this.spec.locate;
    return job;
  }

  /** The writes that wait for one volume are one job, which streams them. Run the library until `now` first. */
  write(volume: number, position: number, bytes: number, now: number): void {
    this.queues.reserve(volume + 1);
    const waiting = this.queues.writesOf(volume);
    if (waiting === NO_JOB) {
      const job = this.enqueue(WRITE, volume, position, bytes, now);
      this.jobs.request[job] = NO_LABEL;
      return;
    }
    const transfer = bytes / this.bandwidth;
    this.jobs.bytes[waiting] += bytes;
    this.jobs.seconds[waiting] += transfer;
    this.waitingWork += transfer;
    this.arrivedAt = now;
  }

  /** Does all that happens before `time`. */
  runUntil(time: number): void {
    for (let now = this.nextMoment(); now < time; now = this.nextMoment()) this.runMoment(now);
  }

  /** The trace has ended at `now`. The jobs that still wait are served, so that their waits count in full. */
  finish(now: number): void {
    this.runUntil(now);
    if (!Number.isNaN(now)) this.runMoment(now);
    const overtime = this.ends.reduce((all, end) => all + (end > now ? end - now : 0), 0);
    this.use.end(overtime, Math.min(this.fullSince, this.queues.oldestSince()));
    this.runUntil(Infinity);
  }

  private enqueue(kind: number, volume: number, position: number, bytes: number, now: number): number {
    const job = this.jobs.add(kind, now, bytes / this.bandwidth);
    this.jobs.position[job] = position;
    this.jobs.bytes[job] = bytes;
    this.queues.reserve(volume + 1);
    this.queues.add(volume, job, this.spec.order !== 'arrival' && this.drives.holds(volume));
    this.waitingJobs++;
    this.waitingWork += this.jobs.seconds[job];
    this.arrivedAt = now;
    return job;
  }

  private nextMoment(): number {
    return Math.min(this.arrivedAt, this.busy.firstEnd);
  }

  private runMoment(now: number): void {
    const { busy, drives, queues } = this;
    this.arrivedAt = Infinity;
    this.service.start = now;
    do {
      while (busy.length > 0 && busy.firstEnd <= now) this.release(busy.pop());
      while (queues.hasReady && drives.hasIdle) this.start(queues.nextVolume());
    } while (busy.length > 0 && busy.firstEnd <= now);
    this.fullSince = drives.hasIdle ? Infinity : Math.min(this.fullSince, now);
    this.use.queued(now, this.waitingJobs, this.waitingRecalls, this.waitingWork);
  }

  /** Whatever the order, a request goes on with the volume that it has. */
  private release(drive: number): void {
    const volume = this.drives.volumeIn(drive);
    const next = this.queues.firstOf(volume);
    const request = this.requests[drive];
    const isSameRequest = next !== NO_JOB && request !== NO_LABEL && this.jobs.request[next] === request;
    this.drives.release(drive);
    this.queues.rest(volume, this.spec.order !== 'arrival' || isSameRequest);
  }

  private start(volume: number): void {
    const { drives, jobs, spec, service } = this;
    const drive = drives.choose(volume);
    const held = drives.volumeIn(drive);
    const isMount = held !== volume;
    const mounting = isMount ? spec.load + (held === NO_VOLUME ? 0 : spec.unload) : 0;
    if (isMount) this.heads[drive] = this.wrote[drive] = 0;
    const job = this.takeJob(volume, drive);
    const isWrite = jobs.kind[job] === WRITE;
    // A drive that has just written is at the end of the data already.
    const streams = isWrite && this.wrote[drive];
    const locating = streams ? 0 : (this.winding?.seconds(this.heads[drive], jobs.position[job]) ?? spec.locate);
    const end = service.start + (mounting + locating + jobs.seconds[job]);
    this.heads[drive] = jobs.position[job] + jobs.bytes[job];
    drives.seize(drive, volume);
    this.ends[drive] = end;
    this.busy.add(drive);
    this.requests[drive] = jobs.request[job];
    this.wrote[drive] = isWrite ? 1 : 0;
    this.waitingJobs--;
    this.waitingWork -= jobs.seconds[job];
    service.arrival = jobs.arrival[job];
    service.end = end;
    service.mounting = mounting;
    service.locating = locating;
    service.isMount = isMount;
    service.isWrite = isWrite;
    this.use.served(service);
    if (!isWrite) {
      this.waitingWork -= spec.locate;
      this.waitingRecalls--;
      this.listener.started(job, service);
    }
    jobs.free(job);
  }

  /** Recalls that come while a drive reads those that it has put in order wait for the next round, so none is put off for ever. */
  private takeJob(volume: number, drive: number): number {
    const { winding, ordered, queues, jobs } = this;
    if (winding && ordered[drive] === 0 && jobs.next[queues.firstOf(volume)] !== NO_JOB)
      ordered[drive] = this.putInOrder(volume, winding, this.heads[drive]);
    if (ordered[drive] > 0) ordered[drive]--;
    return queues.takeJob(volume);
  }

  private putInOrder(volume: number, winding: Winding, head: number): number {
    return this.queues.reorder(volume, (recalls) => winding.inOrder(recalls, this.jobs, head));
  }
}
