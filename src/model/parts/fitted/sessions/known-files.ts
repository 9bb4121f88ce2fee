import { grown } from '../../../../support/arrays.js';
import { hashWords } from '../../../../trace/names.js';
import { NEW } from './bands.js';

export const NONE = -1;

/**
 * A record has two halves. One is a file, as its users have met it so far. The other is the schedule of events that
 * the population made under the same name. Each file follows its own schedule until it trades with another.
 */
const [LAST_USE, LAST_USER, FOLDER, SIZE, EVENTS, KIND, LAST_NEXT, USUAL_NEXT] = [0, 1, 2, 3, 4, 5, 6, 7];
const [STRENGTH, NAME, SCHEDULE, FILE, SCHEDULED_SIZE, HALVES_GONE, RUN] = [8, 9, 10, 11, 12, 13, 14];
const FIELDS = 15;
/** A usual successor gains 1 when it follows, up to the most, and loses a little when another does. At 0 that one replaces it. */
const [FIRST_STRENGTH, MOST_STRENGTH, LOSS] = [1, 8, 0.25];
/** Files trade schedules only if they differ by less than these factors. */
const [IDLE_FACTOR, EVENTS_FACTOR, SIZE_FACTOR] = [2, 3, 4];

/** What the population says of a file. */
export interface FileTraits {
  folder: number;
  /** Its events in one period. */
  events: number;
  /** Only files of one kind trade schedules, and none whose kind is `NONE`. */
  kind: number;
  /** A number that the files of a run share, or `NONE`. */
  run: number;
}

/** The files that one set of users has met, by small numbers. */
export class KnownFiles {
  private records = new Float64Array(0);
  private count = 0;
  private readonly free: number[] = [];
  /** Open addressing, since a `Map` holds only 2^24 names. */
  private places = new Int32Array(64).fill(NONE);

  /** Sizes below `smallSize` count as alike. */
  constructor(private readonly smallSize: number) {}

  find(name: number): number {
    return this.places[this.placeOf(name)];
  }

  add(name: number, size: number, { folder, events, kind, run }: FileTraits): number {
    const file = this.free.pop() ?? this.count++;
    this.records = grown(this.records, this.count * FIELDS);
    const { records } = this;
    const at = file * FIELDS;
    records[at + LAST_USE] = records[at + LAST_USER] = records[at + LAST_NEXT] = records[at + USUAL_NEXT] = NONE;
    records[at + STRENGTH] = records[at + HALVES_GONE] = 0;
    records[at + SCHEDULE] = records[at + FILE] = file;
    records[at + SIZE] = records[at + SCHEDULED_SIZE] = size;
    records[at + FOLDER] = folder;
    records[at + EVENTS] = events;
    records[at + KIND] = kind;
    records[at + RUN] = run;
    records[at + NAME] = name;
    this.places[this.placeOf(name)] = file;
    if (2 * this.count > this.places.length) this.rebuild();
    return file;
  }

  nameOf(file: number): number {
    return this.records[file * FIELDS + NAME];
  }

  folderOf(file: number): number {
    return this.records[file * FIELDS + FOLDER];
  }

  runOf(file: number): number {
    return this.records[file * FIELDS + RUN];
  }

  /** The file that follows a schedule. */
  fileOn(schedule: number): number {
    return this.records[schedule * FIELDS + FILE] | 0;
  }

  scheduleOf(file: number): number {
    return this.records[file * FIELDS + SCHEDULE] | 0;
  }

  /** The events since its last, where `position` have been made. */
  idleOf(file: number, position: number): number {
    const lastUse = this.records[file * FIELDS + LAST_USE];
    return lastUse === NONE ? NEW : position - lastUse;
  }

  lastUserOf(file: number): number {
    return this.records[file * FIELDS + LAST_USER] | 0;
  }

  setUser(file: number, user: number): void {
    this.records[file * FIELDS + LAST_USER] = user;
  }

  lastNextOf(file: number): number {
    return this.records[file * FIELDS + LAST_NEXT] | 0;
  }

  usualNextOf(file: number): number {
    return this.records[file * FIELDS + USUAL_NEXT] | 0;
  }

  noteStep(file: number, next: number): void {
    const { records } = this;
    const at = file * FIELDS;
    records[at + LAST_NEXT] = next;
    const change = records[at + USUAL_NEXT] === next ? 1 : -LOSS;
    records[at + STRENGTH] = Math.min(MOST_STRENGTH, records[at + STRENGTH] + change);
    if (records[at + STRENGTH] > 0) return;
    records[at + USUAL_NEXT] = next;
    records[at + STRENGTH] = FIRST_STRENGTH;
  }

  /** Plays a schedule's event, and gives its file's size: the file's own, until the schedule changes size. */
  use(schedule: number, size: number, user: number, position: number): number {
    const { records } = this;
    const at = this.fileOn(schedule) * FIELDS;
    if (size !== records[schedule * FIELDS + SCHEDULED_SIZE])
      records[at + SIZE] = records[schedule * FIELDS + SCHEDULED_SIZE] = size;
    records[at + LAST_USE] = position;
    records[at + LAST_USER] = user;
    return records[at + SIZE];
  }

  /** Whether `file` has been used, and could trade schedules at all. */
  mayTrade(file: number): boolean {
    const at = file * FIELDS;
    return this.records[at + KIND] !== NONE && this.records[at + LAST_USE] !== NONE;
  }

  /** Whether a disk could hardly tell `file` from the one on `schedule`: they are about as idle, busy and large. */
  areAlike(file: number, schedule: number, position: number): boolean {
    const { records, smallSize } = this;
    const at = file * FIELDS;
    const other = this.fileOn(schedule) * FIELDS;
    return (
      isWithin(position - records[at + LAST_USE], position - records[other + LAST_USE], IDLE_FACTOR) &&
      records[other + LAST_USE] !== NONE &&
      records[at + KIND] === records[other + KIND] &&
      this.suits(at, schedule * FIELDS, smallSize) &&
      this.suits(other, records[at + SCHEDULE] * FIELDS, smallSize)
    );
  }

  /** Gives `file` a schedule, and its own to the file that had that. */
  trade(file: number, schedule: number): void {
    const { records } = this;
    const [own, other] = [this.scheduleOf(file), this.fileOn(schedule)];
    records[file * FIELDS + SCHEDULE] = schedule;
    records[schedule * FIELDS + FILE] = file;
    records[other * FIELDS + SCHEDULE] = own;
    records[own * FIELDS + FILE] = other;
  }

  /** A schedule has ended with the delete of its file. */
  end(schedule: number): void {
    const file = this.fileOn(schedule);
    this.records[file * FIELDS + KIND] = NONE;
    this.records[file * FIELDS + SCHEDULE] = NONE;
    this.release(schedule);
    this.release(file);
  }

  /** It is the schedule's first file that is compared, so that no number of trades takes a file far from its like. */
  private suits(file: number, schedule: number, smallSize: number): boolean {
    const { records } = this;
    return (
      isWithin(records[file + EVENTS], records[schedule + EVENTS], EVENTS_FACTOR) &&
      isWithin(records[file + SIZE] + smallSize, records[schedule + SCHEDULED_SIZE] + smallSize, SIZE_FACTOR)
    );
  }

  private release(record: number): void {
    if (++this.records[record * FIELDS + HALVES_GONE] < 2) return;
    const { places } = this;
    const mask = places.length - 1;
    const hole = this.placeOf(this.nameOf(record));
    places[hole] = NONE;
    for (let place = (hole + 1) & mask; places[place] !== NONE; place = (place + 1) & mask) {
      const moved = places[place];
      places[place] = NONE;
      places[this.placeOf(this.nameOf(moved))] = moved;
    }
    this.free.push(record);
  }

  private placeOf(name: number): number {
    const { places, records } = this;
    const mask = places.length - 1;
    let place = hashWords(name >>> 0, (name / 2 ** 32) | 0) & mask;
    while (places[place] !== NONE && records[places[place] * FIELDS + NAME] !== name) place = (place + 1) & mask;
    return place;
  }

  private rebuild(): void {
    const { places } = this;
    this.places = new Int32Array(2 * places.length).fill(NONE);
    for (let place = 0; place < places.length; place++)
      if (places[place] !== NONE) this.places[this.placeOf(this.nameOf(places[place]))] = places[place];
  }
}

function isWithin(one: number, other: number, factor: number): boolean {
  return one <= factor * other && other <= factor * one;
}
