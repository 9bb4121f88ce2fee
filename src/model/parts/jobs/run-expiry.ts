import { Op } from '../../../trace/batch.js';
import type { EventBuffer } from '../../event-buffer.js';
import type { Site } from '../../site.js';
import type { JobOutput } from './job-output.js';
import { emit } from './run-player.js';
import { NEVER } from './run-times.js';

/** Deletes a job's runs as they expire, each owner's oldest first. */
export class RunExpiry {
  /** By owner: the oldest run that is kept, the run `keepLast` after it, and when it goes. */
  private readonly oldest: Float64Array;
  private readonly later: Float64Array;
  private readonly dueMs: Float64Array;

  constructor(
    private readonly output: JobOutput,
    private readonly firstOwner: number,
    owners: number,
    private readonly site: Site,
  ) {
    this.oldest = new Float64Array(owners);
    this.later = new Float64Array(owners);
    this.dueMs = new Float64Array(owners).fill(NEVER);
  }

  /** `slot` is the oldest run that the owner has at the start, or else the first to come. */
  start(owner: number, slot: number): void {
    const { output } = this;
    let later = slot;
    for (let run = 0; run < output.keepLast && later !== NEVER; run++) later = output.times.after(owner, later);
    this.moveTo(owner, slot, later);
  }

  fill(untilMs: number, out: EventBuffer): void {
    const { output, site, dueMs } = this;
    const { times } = output;
    for (let at = 0; at < dueMs.length; at++) {
      const owner = this.firstOwner + at;
      while (Math.max(1, dueMs[at]) < untilMs) {
        const files = output.filesOf(owner, this.oldest[at]);
        for (let member = 0; member < files.files; member++)
          emit(site, dueMs[at], Op.delete, files, member, times.isShared ? member % site.activity.length : owner, out);
        this.moveTo(owner, times.after(owner, this.oldest[at]), times.after(owner, this.later[at]));
      }
    }
  }

  private moveTo(owner: number, oldest: number, later: number): void {
    const at = owner - this.firstOwner;
    this.oldest[at] = oldest;
    this.later[at] = later;
    this.dueMs[at] = this.output.deletedMs(owner, oldest, later);
  }
}
