import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../../support/time.js';
import type { EventBatch } from '../../batch.js';
import { NOT_YET_DATED } from '../fields/record-times.js';

/** Outliers follow a silence of so many days at least, and so many times the pause between the last days of use. */
const SILENCE = { days: 30, pauses: 8 };
/** Real use leaves reads of older files in so many hours, or any times on so many days, with no longer pause than this. */
const REAL_USE = { readHours: 3, days: 5, pauseDays: 90 };

interface Day {
  newest: number;
  /** The files whose last time is in it. */
  files: number;
  /** A bit for each hour in which a file was read that is older than a silence. */
  readHours: number;
}

/** The time from a log's first event to its last. */
export interface Span {
  start: number;
  end: number;
}

/**
 * Dates a listing by the times in it. The newest may come from a wrong clock, such as a camera's, and would make all
 * other files look cold. But a cold tree has a few newer times too, so a late few count if they look like use.
 */
export class ListingDate {
  futureFiles = 0;
  private files = 0;
  private readonly days = new Map<number, Day>();
  private readonly tomorrow = Date.now() / 1000 + SECONDS_PER_DAY;

  consume({ born, seen, length }: EventBatch): void {
    for (let row = 0; row < length; row++) {
      if (born[row] > this.tomorrow || seen[row] > this.tomorrow) this.futureFiles++;
      const changed = this.dayOf(born[row]);
      const used = seen[row] === born[row] ? changed : this.dayOf(seen[row]);
      const last = changed && !(used && seen[row] > born[row]) ? changed : used;
      if (!last) continue;
      last.files++;
      this.files++;
      if (used && !(seen[row] - born[row] < SILENCE.days * SECONDS_PER_DAY))
        used.readHours |= 1 << (Math.floor(seen[row] / SECONDS_PER_HOUR) % 24);
    }
  }

  /** The newest time that can be believed, and how many files have a later one. A log bears out the times near it. */
  estimate(log: Span): { time: number; outliers: number; newest: number } {
    const days = [...this.days.values()].sort((a, b) => b.newest - a.newest);
    const newest = days[0]?.newest ?? NOT_YET_DATED;
    const few = Math.min(this.files / 6, Math.sqrt(this.files));
    const silence = SILENCE.days * SECONDS_PER_DAY;
    let found = { time: newest, outliers: 0, newest };
    let [files, readHours, daysOfUse] = [0, 0, 0];
    for (let at = 0; at + 1 < days.length; at++) {
      const [day, before] = [days[at], days[at + 1]];
      files += day.files;
      readHours += day.readHours.toString(2).replaceAll('0', '').length;
      const isLogged = day.newest > log.start - silence && day.newest < log.end + silence;
      if (files > few || readHours >= REAL_USE.readHours || ++daysOfUse >= REAL_USE.days || isLogged) break;
      const pause = day.newest - before.newest;
      const earlier = days.slice(at + 2, at + 2 + SILENCE.pauses);
      const usualPause = (before.newest - (earlier.at(-1) ?? before).newest) / Math.max(1, earlier.length);
      if (pause > Math.max(silence, SILENCE.pauses * usualPause))
        found = { time: before.newest, outliers: files, newest };
      if (pause > REAL_USE.pauseDays * SECONDS_PER_DAY) [readHours, daysOfUse] = [0, 0];
    }
    return found;
  }

  /** None for a time that is missing, or in the future. */
  private dayOf(time: number): Day | undefined {
    if (!(time <= this.tomorrow)) return undefined;
    const number = Math.floor(time / SECONDS_PER_DAY) | 0;
    let day = this.days.get(number);
    if (!day) {
      day = { newest: time, files: 0, readHours: 0 };
      this.days.set(number, day);
    }
    if (time > day.newest) day.newest = time;
    return day;
  }
}
