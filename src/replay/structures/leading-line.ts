import { grown } from '../../support/arrays.js';
import type { Access } from '../policy.js';
import { NOBODY } from './file-tournament.js';
import { LineTournament } from './line-tournament.js';
import { Lines } from './lines.js';
import { Shortlist } from './shortlist.js';

/** Each list is about this many times shorter than the one before, and the last has at most about `FINALISTS`. */
const SHRINK = 5;
const FINALISTS = 30;
/** Lines that are equal, or nearly, stay on a list together. Past this many a tournament is quicker than a search. */
const CROWD = 400;

/**
 * Lines in numbered seats, of which it finds the greatest as time passes. Most are far from the lead, so they are sifted
 * through ever shorter lists and only the last list is searched. To change any other line is to overwrite it.
 */
export class LeadingLine {
  readonly lines = new Lines();
  /** The first list has every seat, and each of the others is drawn from the one before. */
  private readonly lists = [new Shortlist(this.lines), new Shortlist(this.lines)];
  /** The last list that each seat is on. It stays there when its line changes, until that list is drawn up again. */
  private depths = new Uint8Array(0);
  private readonly finalists = new LineTournament(this.lines);
  private isCrowded = false;
  private arrivals = 0;
  private freeSeats = new Int32Array(0);
  private freeCount = 0;

  /** `expect` hears of the seats from which the next few leaders will come. */
  constructor(private readonly expect?: (seats: Int32Array, count: number) => void) {
    this.lists[0].floor = Number.NEGATIVE_INFINITY;
    this.lists[0].until = Number.POSITIVE_INFINITY;
  }

  takeSeat(): number {
    this.arrivals++;
    if (this.freeCount > 0) return this.freeSeats[--this.freeCount];
    const seat = this.lists[0].length;
    this.lists[0].add(seat);
    if (seat === this.depths.length) {
      this.depths = grown(this.depths, seat + 1);
      this.lines.reserve(this.depths.length);
      this.finalists.reserve(this.depths.length);
    }
    return seat;
  }

  set(seat: number, slope: number, origin: number, base: number, rank: number): void {
    const { lists } = this;
    this.lines.set(seat, slope, origin, base, rank);
    this.withdraw(seat);
    for (let depth = 1; depth < lists.length; depth++) {
      if (!lists[depth].admits(seat)) return;
      if (this.depths[seat] >= depth) continue;
      this.depths[seat] = depth;
      lists[depth].add(seat);
    }
    if (this.isCrowded) this.finalists.add(seat);
  }

  free(seat: number): void {
    this.lines.free(seat);
    if (this.lists[this.lists.length - 1].dropLast(seat)) this.depths[seat]--;
    this.withdraw(seat);
    if (this.freeCount === this.freeSeats.length) this.freeSeats = grown(this.freeSeats, this.freeCount + 1);
    this.freeSeats[this.freeCount++] = seat;
  }

  /** The seat of the greatest line at the time of this event. There must be one. */
  leader(access: Access): number {
    const { lists } = this;
    const { time } = access;
    let redrawn = 1;
    while (redrawn < lists.length && !lists[redrawn].isStale(time, this.arrivals)) redrawn++;
    for (;;) {
      if (redrawn < lists.length) this.redraw(redrawn, time);
      const last = lists[lists.length - 1];
      const { floor } = last;
      const seat = this.isCrowded ? this.finalists.nextVictim(access) : last.greatest(time);
      if (redrawn === 1 || (seat !== NOBODY && this.lines.measureAt(seat, time) >= floor)) return seat;
      // No line is left at this floor, so every list that has it is used up.
      redrawn = 1;
      while (lists[redrawn].floor < floor) redrawn++;
    }
  }

  private withdraw(seat: number): void {
    if (this.isCrowded && this.finalists.has(seat)) this.finalists.remove(seat);
  }

  private redraw(from: number, now: number): void {
    const { lists, depths, finalists } = this;
    for (let index = 0, { seats, length } = lists[from]; index < length; index++) depths[seats[index]] = from - 1;
    while (lists[0].length > FINALISTS * SHRINK ** (lists.length - 1)) lists.push(new Shortlist(this.lines));
    for (let depth = from; depth < lists.length; depth++) {
      lists[depth].drawFrom(lists[depth - 1], now, this.arrivals);
      for (let index = 0, { seats, length } = lists[depth]; index < length; index++) depths[seats[index]] = depth;
    }
    const { seats, length } = lists[lists.length - 1];
    this.isCrowded = length > CROWD;
    this.expect?.(seats, length);
    if (!this.isCrowded) return;
    finalists.restart(length);
    for (let index = 0; index < length; index++) finalists.add(seats[index]);
  }
}
