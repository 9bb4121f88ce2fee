import { Op } from '../../../trace/batch.js';
import type { EventBuffer } from '../../event-buffer.js';
import type { Site } from '../../site.js';
import type { WorkloadPart } from '../part.js';
import { JobEstimates } from './estimates.js';
import type { Job, Run } from './job.js';
import type { JobOutput } from './job-output.js';
import { LastReads } from './last-reads.js';
import { RunExpiry } from './run-expiry.js';
import { emit, RunPlayer } from './run-player.js';
import { NEVER } from './run-times.js';

/** A window that a quiet time has let grow must not take in more than about this much of a job's work. */
const MOST_WINDOW_EVENTS = 200_000;

/** What an owner has of a job's files at the start. */
interface Holdings {
  /** The oldest first. The last may be under way. */
  runs: Run[];
  lastReads: LastReads;
}

/** The events of one job, for the users of a shard. Each shard follows all of a shared job, and keeps its users' turns. */
export class JobPart implements WorkloadPart {
  private readonly firstOwner: number;
  /** By owner: the run that is next or under way, when its next step is due, and its player once it has begun. */
  private readonly slots: Float64Array;
  private readonly dueMs: Float64Array;
  private readonly players = new Map<number, RunPlayer>();
  private readonly expiry: RunExpiry | undefined;
  private readonly longestWindowMs: number;
  private nextMs = 0;
  private sharedHoldings: Holdings | undefined;
  private sharedReads: LastReads | undefined;

  constructor(
    private readonly job: Job,
    private readonly readers: readonly Job[],
    private readonly site: Site,
  ) {
    const { isShared, schedule } = job.times;
    const owners = isShared ? 1 : site.endUser - site.firstUser;
    this.firstOwner = isShared ? 0 : site.firstUser;
    this.slots = new Float64Array(owners);
    this.dueMs = new Float64Array(owners).fill(NEVER);
    this.expiry = job.output && new RunExpiry(job.output, this.firstOwner, owners, site);
    const events = owners * schedule.chance * new JobEstimates(job.spec, site.profile).eventsPerRun;
    const busyMs = events > MOST_WINDOW_EVENTS ? Math.max(schedule.takesMs, schedule.spreadMs) : schedule.periodMs;
    this.longestWindowMs = Math.ceil((busyMs * Math.max(MOST_WINDOW_EVENTS, owners)) / events);
  }

  /** A window looks at each owner, not at each file. */
  get liveFiles(): number {
    return this.slots.length;
  }

  get latestWindowEndMs(): number {
    return this.nextMs + this.longestWindowMs;
  }

  *start(user: number, out: EventBuffer): Iterable<void> {
    const { job, site } = this;
    const { isShared } = job.times;
    const owner = isShared ? 0 : user;
    if (!isShared || user === site.firstUser) this.moveTo(owner, job.times.firstEndingAfter(owner, -1));
    if (!job.output) return;
    const holdings = this.sharedHoldings ?? this.startHoldings(job.output, owner);
    if (isShared) this.sharedHoldings = holdings;
    const [first, stride] = isShared ? [user, site.activity.length] : [0, 1];
    for (const run of holdings.runs) {
      const { written } = run;
      for (let member = first; written && member < written.files; member += stride) {
        const born = run.msAt(run.reads + member);
        if (born >= 0) break;
        const row = emit(site, 0, Op.present, written, member, user, out);
        out.born[row] = born;
        out.seen[row] = Math.max(
          born,
          holdings.lastReads.of(written, member),
          this.sharedReads?.of(written, member) ?? born,
        );
        if (out.fillsBatch) yield;
      }
    }
  }

  fill(untilMs: number, out: EventBuffer): void {
    const { job, dueMs, players } = this;
    this.nextMs = NEVER;
    for (let at = 0; at < dueMs.length; at++) {
      const owner = this.firstOwner + at;
      while (Math.max(1, dueMs[at]) < untilMs) {
        const slot = this.slots[at];
        const user = job.times.isShared ? undefined : owner;
        const player = players.get(owner) ?? new RunPlayer(job.runOf(owner, slot), user, this.site);
        player.fill(untilMs, out);
        dueMs[at] = player.dueMs;
        if (player.dueMs !== NEVER) players.set(owner, player);
        else this.moveTo(owner, job.times.after(owner, slot));
      }
      this.nextMs = Math.min(this.nextMs, Math.max(1, dueMs[at]));
    }
    this.expiry?.fill(untilMs, out);
  }

  private moveTo(owner: number, slot: number): void {
    const at = owner - this.firstOwner;
    this.players.delete(owner);
    this.slots[at] = slot;
    this.dueMs[at] = slot === NEVER ? NEVER : this.job.times.startMs(owner, slot);
  }

  private startHoldings(output: JobOutput, owner: number): Holdings {
    const { job, site } = this;
    const { isShared } = job.times;
    const kept = Array.from(output.keptAt(owner, -1), ({ slot }) => slot).reverse();
    const slots = [...kept, this.slots[owner - this.firstOwner]];
    this.expiry?.start(owner, slots[0]);
    const runs = slots.filter((slot) => slot < 0).map((slot) => job.runOf(owner, slot));
    const lastReads = new LastReads(output);
    for (const reader of runs.length > 0 ? this.readers : []) {
      if (!reader.times.isShared)
        lastReads.add(reader, isShared ? [...site.activity.keys()] : [owner], runs[0].startMs);
    }
    this.sharedReads ??= this.readsOfSharedJobs(output);
    return { runs, lastReads };
  }

  /** A shared run reads the files of all users at once, so it is played only once. */
  private readsOfSharedJobs(output: JobOutput): LastReads {
    const lastReads = new LastReads(output);
    const readers = this.readers.filter(({ times }) => times.isShared);
    let sinceMs = 0;
    for (let at = 0; at < this.slots.length && readers.length > 0; at++) {
      const owner = this.firstOwner + at;
      for (const { slot } of output.keptAt(owner, -1)) sinceMs = Math.min(sinceMs, output.times.startMs(owner, slot));
    }
    for (const reader of readers) lastReads.add(reader, [0], sinceMs);
    return lastReads;
  }
}
