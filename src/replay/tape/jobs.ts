import { grown } from '../../support/arrays.js';

export const NO_JOB = -1;

/** What a drive is asked to do. A prefetch is a recall that nobody waits for. */
export const RECALL = 0;
export const PREFETCH = 1;
export const WRITE = 2;

/** The jobs that wait in a library, as columns. A job's number is used again once it has been freed. */
export class Jobs {
  kind = new Uint8Array(0);
  arrival = new Float64Array(0);
  /** The time that its bytes take. For a reference that shares a recall, the least that it waits. */
  seconds = new Float64Array(0);
  /** Where on its volume it begins, or NaN, and how far it goes. */
  position = new Float64Array(0);
  bytes = new Float64Array(0);
  /** Its place in the order of arrival. */
  turn = new Float64Array(0);
  /** Since when some job has waited for its volume without a break. */
  since = new Float64Array(0);
  file = new Int32Array(0);
  request = new Int32Array(0);
  /** The job after it in whatever list it is in. */
  next = new Int32Array(0);
  /** The first of the references that wait for this recall. Each is kept as a job that never gets a drive. */
  sharers = new Int32Array(0);
  private count = 0;
  private turns = 0;
  private firstFree = NO_JOB;

  add(kind: number, arrival: number, seconds: number): number {
    let job = this.firstFree;
    if (job === NO_JOB) job = this.extend();
    else this.firstFree = this.next[job];
    this.kind[job] = kind;
    this.arrival[job] = arrival;
    this.seconds[job] = seconds;
    this.turn[job] = this.turns++;
    this.next[job] = NO_JOB;
    this.sharers[job] = NO_JOB;
    return job;
  }

  free(job: number): void {
    this.next[job] = this.firstFree;
    this.firstFree = job;
  }

  private extend(): number {
    if (this.count === this.kind.length) {
      this.kind = grown(this.kind, this.count + 1);
      const { length } = this.kind;
      this.arrival = grown(this.arrival, length);
      this.seconds = grown(this.seconds, length);
      this.position = grown(this.position, length);
      this.bytes = grown(this.bytes, length);
      this.turn = grown(this.turn, length);
      this.since = grown(this.since, length);
      this.file = grown(this.file, length);
      this.request = grown(this.request, length);
      this.next = grown(this.next, length);
      this.sharers = grown(this.sharers, length);
    }
    return this.count++;
  }
}
