import { grown } from '../../support/arrays.js';
import { WARM_ROWS } from '../../support/warm.js';
import type { Access, EventPolicy } from '../policy.js';
import { FileRecords, WarmedPolicy } from './file-records.js';
import { LeadingLine } from './leading-line.js';

/** After the disk's fields comes a word for the file's seat, counted from 1 so that 0 is none. */
const WORDS = 4;
const SEAT = 3;

/**
 * A policy whose measure is a line in time, `base + slope × (now − origin)`. The greatest measure migrates; of
 * equals the steepest, and then the lowest rank, which unless given is the order of use.
 */
export abstract class LinearPolicy extends WarmedPolicy implements EventPolicy {
  override readonly records = new FileRecords();
  private readonly contest = new LeadingLine((seats, count) => this.warmVictims(seats, count));
  private fileAt = new Int32Array(0);
  private uses = 0;
  private readonly upcoming = new Int32Array(WARM_ROWS);

  /** Calls `setLine` for a file that has arrived or been used. */
  abstract insert(file: number, access: Access): void;

  reserve(files: number): void {
    this.records.reserve(files);
  }

  override warm(files: Int32Array, from: number, to: number): void {
    const { upcoming } = this;
    const { words } = this.records;
    for (let at = from; at < to; at++) upcoming[at - from] = Math.max(words[files[at] * WORDS + SEAT] - 1, 0);
    this.contest.lines.warm(upcoming, to - from);
  }

  hit(file: number, access: Access): void {
    this.insert(file, access);
  }

  nextVictim(access: Access): number {
    return this.fileAt[this.contest.leader(access)];
  }

  evict(access: Access): number {
    const file = this.nextVictim(access);
    this.remove(file);
    return file;
  }

  remove(file: number): void {
    const { words } = this.records;
    this.contest.free(words[file * WORDS + SEAT] - 1);
    words[file * WORDS + SEAT] = 0;
  }

  protected setLine(file: number, slope: number, origin: number, base = 0, rank = this.uses++): void {
    const seat = this.records.words[file * WORDS + SEAT] - 1;
    this.contest.set(seat < 0 ? this.takeSeat(file) : seat, slope, origin, base, rank);
  }

  private warmVictims(seats: Int32Array, all: number): void {
    const { upcoming, fileAt } = this;
    const count = Math.min(all, WARM_ROWS);
    for (let index = 0; index < count; index++) upcoming[index] = fileAt[seats[index]];
    this.records.warm(upcoming, 0, count);
  }

  private takeSeat(file: number): number {
    const seat = this.contest.takeSeat();
    if (seat === this.fileAt.length) this.fileAt = grown(this.fileAt, seat + 1);
    this.fileAt[seat] = file;
    this.records.words[file * WORDS + SEAT] = seat + 1;
    return seat;
  }
}
