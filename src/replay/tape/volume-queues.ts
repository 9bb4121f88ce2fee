import { grown } from '../../support/arrays.js';
import { FileHeap } from '../structures/file-heap.js';
import { FileQueue, NO_FILE } from '../structures/file-queue.js';
import { type Jobs, NO_JOB, WRITE } from './jobs.js';

/** A volume's record: its first and last job, the job that holds its waiting writes, and whether a drive is at work on it. */
const FIRST = 0;
const LAST = 1;
const WRITES = 2;
const STATE = 3;
const FIELDS = 4;
const AT_REST = NO_JOB;
const IN_USE = 1;

/** Comes before any turn. */
const AT_ONCE = -1;

/** The jobs that wait for each volume, and the volume whose turn is next. A volume can be in only one drive. */
export class VolumeQueues {
  private records = new Int32Array(0);
  /** The volumes that have jobs and are not in use. Most come in the order of their turns, and need no heap. */
  private readonly inTurn = new FileQueue();
  private readonly outOfTurn = new FileHeap();

  constructor(private readonly jobs: Jobs) {}

  get hasReady(): boolean {
    return this.inTurn.oldest !== NO_FILE || this.outOfTurn.length > 0;
  }

  /** When the oldest of the volumes' queues formed; Infinity if there is none. It looks at every volume. */
  oldestSince(): number {
    let since = Infinity;
    for (let at = FIRST; at < this.records.length; at += FIELDS)
      if (this.records[at] !== NO_JOB) since = Math.min(since, this.jobs.since[this.records[at]]);
    return since;
  }

  reserve(volumes: number): void {
    if (volumes * FIELDS <= this.records.length) return;
    this.records = grown(this.records, volumes * FIELDS, NO_JOB);
    for (const ready of [this.inTurn, this.outOfTurn]) ready.reserve(Math.ceil(this.records.length / FIELDS));
  }

  firstOf(volume: number): number {
    return this.records[volume * FIELDS + FIRST];
  }

  writesOf(volume: number): number {
    return this.records[volume * FIELDS + WRITES];
  }

  /** With `goesFirst`, a volume that had no job goes ahead of the others. */
  add(volume: number, job: number, goesFirst: boolean): void {
    const { records, jobs } = this;
    const at = volume * FIELDS;
    if (records[at + FIRST] !== NO_JOB) {
      jobs.next[records[at + LAST]] = job;
      jobs.since[job] = jobs.since[records[at + LAST]];
    } else {
      jobs.since[job] = jobs.arrival[job];
      records[at + FIRST] = job;
      if (records[at + STATE] === AT_REST) {
        if (goesFirst) this.outOfTurn.add(volume, AT_ONCE);
        else this.inTurn.push(volume);
      }
    }
    records[at + LAST] = job;
    if (jobs.kind[job] === WRITE) records[at + WRITES] = job;
  }

  /** The volume whose turn it is, which is then in use until `rest`. */
  nextVolume(): number {
    const { inTurn, outOfTurn } = this;
    const isInTurn =
      outOfTurn.length === 0 ||
      (inTurn.oldest !== NO_FILE && this.jobs.turn[this.firstOf(inTurn.oldest)] < outOfTurn.leastKey);
    const volume = isInTurn ? inTurn.shift() : outOfTurn.pop();
    this.records[volume * FIELDS + STATE] = IN_USE;
    return volume;
  }

  takeJob(volume: number): number {
    const { records } = this;
    const at = volume * FIELDS;
    const job = records[at + FIRST];
    records[at + FIRST] = this.jobs.next[job];
    if (records[at + WRITES] === job) records[at + WRITES] = NO_JOB;
    return job;
  }

  /** Puts the recalls at the head of a volume's queue, up to any write, in the order that `sort` gives. Says how many. */
  reorder(volume: number, sort: (recalls: number[]) => number[]): number {
    const { records, jobs } = this;
    const recalls: number[] = [];
    let rest = this.firstOf(volume);
    for (; rest !== NO_JOB && jobs.kind[rest] !== WRITE; rest = jobs.next[rest]) recalls.push(rest);
    if (recalls.length < 2) return recalls.length;
    const sorted = sort(recalls);
    for (const [at, job] of sorted.entries()) jobs.next[job] = sorted[at + 1] ?? rest;
    records[volume * FIELDS + FIRST] = sorted[0];
    if (rest === NO_JOB) records[volume * FIELDS + LAST] = sorted[sorted.length - 1];
    return sorted.length;
  }

  rest(volume: number, goesFirst: boolean): void {
    const job = this.firstOf(volume);
    this.records[volume * FIELDS + STATE] = AT_REST;
    if (job !== NO_JOB) this.outOfTurn.add(volume, goesFirst ? AT_ONCE : this.jobs.turn[job]);
  }
}
