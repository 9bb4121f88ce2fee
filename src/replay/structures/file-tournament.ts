import { grown } from '../../support/arrays.js';
import type { Access } from '../policy.js';

export const NOBODY = -1;
const STALE = Number.NEGATIVE_INFINITY;

/** Numbers kept for each entrant, side by side. What they mean is up to the contest. */
const FIELDS = 4;

/**
 * A kinetic tournament (Basch, Guibas and Hershberger 1997): it finds the leading file among files whose order
 * changes as time passes. Each match records until when its result is sure, and is played again only after that
 * or when an entrant below it changes. Time must not run backward.
 */
export abstract class FileTournament {
  /** `FIELDS` numbers for each seat. */
  protected fields = new Float64Array(0);
  /** Seats are the leaves of a complete binary tree whose root is node 1; they are as many as the files entered. */
  private seats = 0;
  private seatsTaken = 0;
  private freeSeat = NOBODY;
  private seatOf = new Int32Array(0);
  /** A seat's file, or for a free seat the next free one. */
  private fileAt = new Int32Array(0);
  private winner = new Int32Array(0);
  /** Until when a node's winner is sure, and until when its own match is, if the same two meet. */
  private sureUntil = new Float64Array(0);
  private matchUntil = new Float64Array(0);
  /** Set by `play`: the last time at which its result is sure to hold. */
  protected resultHolds = 0.5;

  /** Says whether the entrant whose fields start at `first` beats the other at `now`, and sets `resultHolds`. */
  protected abstract play(first: number, second: number, now: number): boolean;

  reserve(files: number): void {
    this.seatOf = grown(this.seatOf, files, NOBODY);
  }

  has(file: number): boolean {
    return this.seatOf[file] !== NOBODY;
  }

  /** Removes everyone, and makes the tree just large enough for this many. */
  restart(entrants: number): void {
    const { winner, seatOf, fileAt, seats } = this;
    for (let seat = 0; seat < this.seatsTaken; seat++)
      if (winner[seats + seat] !== NOBODY) seatOf[fileAt[seat]] = NOBODY;
    this.seatsTaken = 0;
    this.freeSeat = NOBODY;
    this.layOut(entrants + 2);
  }

  remove(file: number): void {
    const seat = this.seatOf[file];
    this.seatOf[file] = NOBODY;
    this.fileAt[seat] = this.freeSeat;
    this.freeSeat = seat;
    this.setLeaf(seat, NOBODY);
  }

  /** The file that leads at the time of this event, or NOBODY. */
  nextVictim({ time }: Access): number {
    if (this.sureUntil[1] < time) this.replay(1, time);
    return this.winner[1] === NOBODY ? NOBODY : this.fileAt[this.winner[1]];
  }

  evict(access: Access): number {
    const file = this.nextVictim(access);
    this.remove(file);
    return file;
  }

  /** Enters the file, or marks it as changed, and says where the caller is to write its fields. */
  protected enter(file: number): number {
    let seat = this.seatOf[file];
    if (seat === NOBODY) {
      seat = this.takeSeat();
      this.seatOf[file] = seat;
      this.fileAt[seat] = file;
    }
    this.setLeaf(seat, seat);
    return seat * FIELDS;
  }

  /** For when the rules of the contest change. */
  protected forgetResults(): void {
    this.sureUntil.fill(STALE);
  }

  private takeSeat(): number {
    const seat = this.freeSeat;
    if (seat !== NOBODY) {
      this.freeSeat = this.fileAt[seat];
      return seat;
    }
    if (this.seatsTaken === this.seats) this.layOut(Math.max(2, Math.ceil(this.seats * 1.5)));
    return this.seatsTaken++;
  }

  /** A tree with no results yet. No seat that has been taken may be free. */
  private layOut(seats: number): void {
    this.seats = seats;
    this.fields = grown(this.fields, seats * FIELDS);
    this.fileAt = grown(this.fileAt, seats);
    this.winner = grown(this.winner, seats * 2).fill(NOBODY, 0, seats * 2);
    for (let seat = 0; seat < this.seatsTaken; seat++) this.winner[seats + seat] = seat;
    this.sureUntil = grown(this.sureUntil, seats).fill(STALE, 0, seats);
    this.matchUntil = grown(this.matchUntil, seats);
  }

  private setLeaf(seat: number, entrant: number): void {
    const { sureUntil } = this;
    const leaf = this.seats + seat;
    this.winner[leaf] = entrant;
    for (let node = leaf >> 1; node > 0 && sureUntil[node] !== STALE; node >>= 1) sureUntil[node] = STALE;
  }

  /** Says whether the node has another winner than before. */
  private replay(node: number, now: number): boolean {
    const { sureUntil, matchUntil, winner, seats } = this;
    const before = winner[node];
    let mustPlay = sureUntil[node] === STALE || matchUntil[node] < now;
    let until = Number.POSITIVE_INFINITY;
    for (let child = node * 2; child <= node * 2 + 1 && child < seats; child++) {
      if (sureUntil[child] < now && this.replay(child, now)) mustPlay = true;
      if (sureUntil[child] < until) until = sureUntil[child];
    }
    const left = winner[node * 2];
    const right = winner[node * 2 + 1];
    if (left === NOBODY || right === NOBODY) {
      winner[node] = left === NOBODY ? right : left;
      matchUntil[node] = Number.POSITIVE_INFINITY;
    } else if (mustPlay) {
      winner[node] = this.play(left * FIELDS, right * FIELDS, now) ? left : right;
      matchUntil[node] = this.resultHolds;
    }
    sureUntil[node] = Math.max(Math.min(until, matchUntil[node]), now);
    return winner[node] !== before;
  }
}
