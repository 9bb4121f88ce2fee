import { grown } from '../../support/arrays.js';
import { NOBODY } from './file-tournament.js';
import type { Lines } from './lines.js';

/** A list is drawn up to last until as many files have arrived as this share of the longer one. */
const TURNOVER = 1 / 8;
/** Its floor is the third greatest of this many lines, taken evenly from the longer list. */
const SAMPLE = 32;

/**
 * The seats whose lines may reach `floor` by the time `until`. While some line is at the floor or above, the greatest of
 * all is therefore on the list. The floor and the time are guesses, which decide only how soon it is drawn up again.
 */
export class Shortlist {
  seats = new Int32Array(0);
  length = 0;
  /** NaN, which no line reaches, until it is first drawn up. */
  floor = Number.NaN;
  until = Number.NEGATIVE_INFINITY;
  private since = Number.NEGATIVE_INFINITY;
  /** Seconds for each arrival, and the time and count from which it is next measured. Evictions are too bursty for this. */
  private pace = 0;
  private timedFrom = Number.NaN;
  private arrivalsBefore = 0;
  /** Past either of these, the guesses were so far off that the list is longer than it need be. */
  private mostArrivals = 0;
  private mostSeats = 0;

  constructor(private readonly lines: Lines) {}

  isStale(now: number, arrivals: number): boolean {
    return now > this.until || arrivals > this.mostArrivals || this.length > this.mostSeats;
  }

  admits(seat: number): boolean {
    return this.lines.greatestBetween(seat, this.since, this.until) >= this.floor;
  }

  add(seat: number): void {
    if (this.length === this.seats.length) this.seats = grown(this.seats, this.length + SAMPLE);
    this.seats[this.length++] = seat;
  }

  drawFrom(longer: Shortlist, now: number, arrivals: number): void {
    const turnover = Math.max(longer.length * TURNOVER, SAMPLE);
    if (now > this.until || arrivals - this.arrivalsBefore > turnover) {
      this.pace = (now - this.timedFrom) / Math.max(arrivals - this.arrivalsBefore, 1) || 0;
      this.timedFrom = now;
      this.arrivalsBefore = arrivals;
    }
    this.since = now;
    this.until = Math.min(longer.until, now + this.pace * turnover);
    this.floor = Math.max(longer.floor, this.guessFloor(longer));
    this.seats = grown(this.seats, longer.length);
    this.length = this.sift(longer);
    this.mostArrivals = arrivals + 4 * turnover;
    this.mostSeats = 4 * (this.length + turnover);
  }

  /** The seat of the greatest line, or NOBODY. It is moved to the end, from where `dropLast` can take it. */
  greatest(now: number): number {
    const { lines, seats, length } = this;
    let leading = -1;
    let most = Number.NEGATIVE_INFINITY;
    for (let index = 0; index < length; index++) {
      const measure = lines.measureAt(seats[index], now);
      if (!(measure >= most)) continue;
      if (measure > most || leading < 0 || lines.winsTie(seats[index], seats[leading])) leading = index;
      most = measure;
    }
    if (leading < 0) return NOBODY;
    const leader = seats[leading];
    seats[leading] = seats[length - 1];
    seats[length - 1] = leader;
    return leader;
  }

  /** Takes the seat off the list if it is the last one there, and says whether it was. */
  dropLast(seat: number): boolean {
    if (this.length === 0 || this.seats[this.length - 1] !== seat) return false;
    this.length--;
    return true;
  }

  /**
   * Says how many seats it took. Which lines pass is anyone's guess, so they are counted without a branch, and four at a
   * time, so that the compiler's checks on the arrays are shared.
   */
  private sift({ seats, length }: Shortlist): number {
    const { lines, since, until, floor, seats: into } = this;
    let kept = 0;
    let index = 0;
    for (; index < length % 4; index++) {
      if (lines.greatestBetween(seats[index], since, until) >= floor) into[kept++] = seats[index];
    }
    for (; index < length; index += 4) {
      const first = seats[index];
      const second = seats[(index + 1) | 0];
      const third = seats[(index + 2) | 0];
      const fourth = seats[(index + 3) | 0];
      const afterOne = (kept + Number(lines.greatestBetween(first, since, until) >= floor)) | 0;
      const afterTwo = (afterOne + Number(lines.greatestBetween(second, since, until) >= floor)) | 0;
      const afterThree = (afterTwo + Number(lines.greatestBetween(third, since, until) >= floor)) | 0;
      into[kept] = first;
      into[afterOne] = second;
      into[afterTwo] = third;
      into[afterThree] = fourth;
      kept = (afterThree + Number(lines.greatestBetween(fourth, since, until) >= floor)) | 0;
    }
    return kept;
  }

  /** A measure that about a tenth of the lines stay above for as long as the list lasts. */
  private guessFloor({ seats, length }: Shortlist): number {
    let first = Number.NEGATIVE_INFINITY;
    let second = first;
    let third = first;
    for (let index = 0, step = Math.ceil(length / SAMPLE); index < length; index += step) {
      const least = this.lines.greatestBetween(seats[index], this.until, this.since);
      if (!(least > third)) continue;
      third = Math.min(second, least);
      second = Math.max(second, Math.min(first, least));
      first = Math.max(first, least);
    }
    return third;
  }
}
