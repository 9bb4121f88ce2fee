import { FileTournament } from './file-tournament.js';
import type { Lines } from './lines.js';

/** A match is played again this much, relatively, before its lines cross, so that rounding never decides one. */
const MARGIN = 1e-12;

/** Finds the greatest of some lines. Its entrants are their seats. */
export class LineTournament extends FileTournament {
  constructor(private readonly lines: Lines) {
    super();
  }

  add(seat: number): void {
    const at = this.enter(seat);
    this.fields[at] = seat;
  }

  protected play(firstAt: number, secondAt: number, now: number): boolean {
    const { lines } = this;
    const first = this.fields[firstAt];
    const second = this.fields[secondAt];
    const firstMeasure = lines.measureAt(first, now);
    const secondMeasure = lines.measureAt(second, now);
    const firstWins = firstMeasure === secondMeasure ? lines.winsTie(first, second) : firstMeasure > secondMeasure;
    const gaining = (lines.slopeOf(first) - lines.slopeOf(second)) * (firstWins ? -1 : 1);
    const lead = Math.abs(firstMeasure - secondMeasure);
    if (gaining <= 0 || lead === Number.POSITIVE_INFINITY) {
      this.resultHolds = Number.POSITIVE_INFINITY;
    } else {
      const wait = (lead - MARGIN * Math.abs(firstMeasure)) / gaining;
      this.resultHolds = now + wait - MARGIN * (Math.abs(now) + Math.abs(wait));
    }
    return firstWins;
  }
}
