import { grown } from '../../support/arrays.js';
import { isReference, Op } from '../../trace/batch.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { CLEAN, countMigration, countReference, isOnDisk, MIGRATED, placeAfter, UNKNOWN } from '../engines/rules.js';
import { Tally } from '../engines/tally.js';
import type { SentEvents } from './event-lines.js';

export type Verdict = 'hit' | 'miss' | 'ok';

/** An answer that cannot be true. The message completes "the engine answered …, but". */
export class WrongAnswer extends Error {}

/** Keeps its own record of the disk from an engine's answers, holds each answer against it, and does the counting. */
export class Audit {
  readonly tally: Tally;
  /** Where the counts of the event in hand go: `tally`, or nowhere that matters. */
  private counts: Tally;
  private readonly uncounted = new Tally(0);
  private used = 0;
  private state = new Uint8Array(0);
  private size = new Float64Array(0);
  /** The file that the event in hand brought in clean. If it leaves at once, it only passed the disk by. */
  private passing = -1;
  /** The run of `present` rows in hand, if it is not the opening one, and its files so far. They leave with no traffic. */
  private run = 0;
  private readonly runFiles = new Set<number>();

  constructor(
    private readonly capacity: number,
    private readonly period: CountedPeriod,
  ) {
    this.tally = new Tally(capacity);
    this.counts = this.tally;
  }

  /** The first word of the answer to an event. */
  begin(events: SentEvents, at: number, verdict: Verdict): void {
    const op = events.op[at];
    const file = events.file[at];
    const size = events.size[at];
    if (file >= this.state.length) {
      this.state = grown(this.state, file + 1);
      this.size = grown(this.size, file + 1);
    }
    const wasHeld = isOnDisk(this.state[file]);
    checkVerdict(verdict, isReference(op), wasHeld, file);
    const run = op === Op.present ? events.run[at] : 0;
    if (run !== this.run) this.runFiles.clear();
    if (run > 0) this.runFiles.add(file);
    this.run = run;
    const isOpening = op === Op.present && run === 0;
    this.counts = !isOpening && this.period.counts(events.time[at]) ? this.tally : this.uncounted;
    if (isReference(op)) countReference(this.counts, size, this.state[file]);
    const after = placeAfter(op, this.state[file]);
    this.passing = after === CLEAN && !wasHeld ? file : -1;
    this.used += size - (wasHeld ? this.size[file] : 0);
    this.size[file] = size;
    this.state[file] = op === Op.delete ? UNKNOWN : after;
  }

  /** A file that the answer says left the disk. */
  leave(file: number): void {
    if (!isOnDisk(this.state[file])) throw new WrongAnswer(`file ${file} is not on its disk, so it cannot leave.`);
    const size = this.size[file];
    this.used -= size;
    if (file !== this.passing && !this.runFiles.has(file)) countMigration(this.counts, size, this.state[file]);
    this.state[file] = MIGRATED;
  }

  end(): void {
    if (this.used <= this.capacity) return;
    throw new WrongAnswer(`that leaves ${this.used} bytes on a disk of ${this.capacity}.`);
  }
}

function checkVerdict(verdict: Verdict, isReferenced: boolean, wasHeld: boolean, file: number): void {
  if (!isReferenced) {
    if (verdict !== 'ok') throw new WrongAnswer('only a read or a write can hit or miss. Answer "ok".');
  } else if (verdict === 'ok') throw new WrongAnswer('a read or a write needs "hit" or "miss".');
  else if (wasHeld !== (verdict === 'hit')) {
    throw new WrongAnswer(
      `file ${file} is ${wasHeld ? 'on its disk: no answer said that it left' : 'not on its disk'}.`,
    );
  }
}
