import { FileHeap } from '../../../../replay/structures/file-heap.js';
import { grown } from '../../../../support/arrays.js';
import type { RandomStream } from '../../../../support/random.js';
import { sortValues } from '../../../../support/sort-values.js';
import { SESSION_GAP } from '../../../../support/time.js';
import { QuantileTable } from '../quantile-table.js';
import { inBand, PAUSE_BANDS, Pauses, RUSH_SECONDS } from './bands.js';
import type { SessionUsers } from './schema.js';
import type { UserQueue } from './user-queue.js';

/** A step opens at most this many times the sessions that its pauses suggest, so that one burst does not get a whole day's. */
const MOST_OPENINGS = 3;
/** A session that has waited twice its pause and this much more is over, if another is due too. */
const PATIENCE_SECONDS = 30;
/** Sessions that could not be made, or avoided, are forgiven beyond this many times what chance explains. */
const MOST_BEHIND = 20;
/** Moving a user's own events changes the miss ratios, so none is moved for sessions that are off by less than this share. */
const NEAR_ENOUGH = 0.1;
const NEARLY_ALL = 0.95;
/** How much the chance that a user goes on rises with each time that one should have, and falls once a session has had its events. */
const [CATCH_UP, SPENT] = [0.05, 0.6];

/** Says whose session each of a set's events belongs to, given their times. Users are numbered within the set. */
export class OpenSessions {
  /** The user of the last event. */
  current = -1;
  private readonly lastSeconds: Float64Array;
  private readonly eventsLeft: Int32Array;
  /** The interrupted sessions that have events left, by when the next is due. */
  private readonly paused = new FileHeap();
  private readonly isPaused: Uint8Array;
  private readonly pauseTable: QuantileTable;
  private readonly pauses = new Pauses();
  private readonly owedStays = new Float64Array(PAUSE_BANDS);
  private owedSessions = 0;
  /** When the last `mostOpened` sessions began, as a ring whose oldest is at `sessions`. */
  private readonly began: number[] = [];
  private sessions = 0;
  private now = 0;
  /** Whether, in this step, most events should be by the user of the one before. */
  private mostlyStays = false;
  private isBusy = false;
  private putOff = 0;
  /** For each event of the step: its pause, and a draw that opens a session if it is below `threshold`. */
  private bands = new Uint8Array(0);
  private draws = new Float64Array(0);
  private threshold = 0;
  /** The sessions that should have begun by this event and have not, and how many of them chance explains. */
  private behind = 0;
  private slack = 0;
  private sessionsPerChance = 0;

  constructor(
    private readonly spec: SessionUsers,
    private readonly users: number,
    readonly queue: UserQueue,
    private readonly random: RandomStream,
  ) {
    this.lastSeconds = new Float64Array(users).fill(Number.NEGATIVE_INFINITY);
    this.eventsLeft = new Int32Array(users);
    this.isPaused = new Uint8Array(users);
    this.paused.reserve(users);
    this.pauseTable = new QuantileTable(spec.pauses);
  }

  /** Picks the events of a step that open its `sessions`, each by the odds that such a pause had in the log. All but `uses` are deletes. */
  plan(ticks: Float64Array, events: number, uses: number, ticksPerSecond: number, sessions: number): void {
    this.bands = grown(this.bands, events);
    const { bands } = this;
    this.draws = grown(this.draws, events);
    const { draws } = this;
    let [likely, chances, stays] = [0, 0, 0];
    this.putOff = 0;
    for (let event = 0; event < events; event++) {
      bands[event] = this.pauses.bandAt(ticks[event] / ticksPerSecond);
      const chance = inBand(this.spec.opens, bands[event]);
      const u = this.random.next();
      draws[event] = (u * (1 - chance)) / ((1 - u) * (chance + 1e-9));
      chances += chance;
      stays += (1 - chance) * inBand(this.spec.stays, bands[event]);
      likely += Math.min(1, MOST_OPENINGS * chance);
    }
    const madeUp = Math.max(-sessions, Math.min(Math.max(1, sessions / 2), this.owedSessions));
    const count = Math.round(Math.min(events, (Math.min(sessions + madeUp, 1 + likely) * events) / (uses || 1)));
    this.threshold = count > 0 ? sortValues(draws.slice(0, events))[count - 1] : -1;
    this.owedSessions += sessions;
    this.mostlyStays = 2 * stays > events;
    this.sessionsPerChance = (sessions * events) / (uses * chances || 1);
    this.slack = 1 + Math.sqrt(sessions) / 2;
  }

  /** So is nobody, at -1. */
  readonly isAway = (user: number): boolean => !(this.now - this.lastSeconds[user] <= SESSION_GAP);

  hasCome(user: number): boolean {
    return this.lastSeconds[user] >= 0;
  }

  /** Moves on to an event of the step, and says whether it should open a session. That waits while the last user `isBusy`. */
  advance(event: number, seconds: number, isBusy: boolean): boolean {
    this.isBusy = isBusy;
    this.now = seconds;
    const due = this.sessionsPerChance * inBand(this.spec.opens, this.bands[event]);
    this.behind += due - (this.mostlyStays ? 0 : Math.sign(this.behind) * NEAR_ENOUGH * due);
    this.behind = Math.max(-MOST_BEHIND * this.slack, Math.min(MOST_BEHIND * this.slack, this.behind));
    if (this.draws[event] <= this.threshold && !this.isFull) this.putOff++;
    const opens = (this.putOff > 0 && !isBusy) || this.isAway(this.current);
    if (opens) this.putOff = Math.max(0, this.putOff - 1);
    return opens;
  }

  /** Above 0 if a session should begin now, below 0 if none should, and 0 if either will do. */
  wishAt(event: number, opens: boolean): number {
    if (inBand(this.spec.opens, this.bands[event]) > NEARLY_ALL) return 1;
    if (this.isFull) return -1;
    if (Math.abs(this.behind) > this.slack) return Math.sign(this.behind);
    // Where one user mostly goes on, the population's users would all come at once whenever there is room.
    return !opens && this.mostlyStays ? -1 : 0;
  }

  /** Who should open a session now. */
  newcomer(): number {
    const due = this.queue.next(this.isAway);
    if (due >= 0) return due;
    return this.isAway(this.current) ? this.random.below(this.users) : this.current;
  }

  /** Whose open session should have the event. */
  nextOpen(event: number): number {
    const { current, paused } = this;
    const band = this.bands[event];
    const spent = this.isBusy ? -1 : this.eventsLeft[current] > 0 ? 0 : SPENT;
    if (this.random.next() < inBand(this.spec.stays, band) + CATCH_UP * this.owedStays[band] - spent) return current;
    while (paused.length > 0) {
      const user = paused.leastFile;
      const pause = paused.leastKey - this.lastSeconds[user];
      const isLate = this.now > paused.leastKey + PATIENCE_SECONDS + pause;
      if (!this.isAway(user) && !isLate) return user;
      this.end(user);
      if (!this.isAway(user) && !(paused.length > 0 && paused.leastKey <= this.now)) return user;
    }
    return current;
  }

  /** Another user whose session is open, in place of one who has no event to take, or -1. */
  instead(user: number): number {
    const { paused, current } = this;
    this.end(user);
    while (paused.length > 0 && this.isAway(paused.leastFile)) this.end(paused.leastFile);
    if (paused.length > 0) return paused.leastFile;
    return user === current || this.isAway(current) ? -1 : current;
  }

  private get isFull(): boolean {
    return this.began[this.sessions] > this.now - RUSH_SECONDS;
  }

  private noteOpening(): void {
    const { mostOpened } = this.spec;
    if (!mostOpened) return;
    this.began[this.sessions] = this.now;
    this.sessions = (this.sessions + 1) % mostOpened;
  }

  private end(user: number): void {
    if (this.isPaused[user]) this.paused.remove(user);
    this.isPaused[user] = 0;
  }

  /** `goesOn` says that the user is in the middle of a run. */
  take(event: number, user: number, goesOn: boolean): void {
    const { current, eventsLeft, owedStays } = this;
    const band = this.bands[event];
    if (this.isAway(user)) {
      this.owedSessions--;
      this.behind--;
      this.noteOpening();
      eventsLeft[user] = this.queue.open(user, this.now);
    } else {
      const owed = owedStays[band] + inBand(this.spec.stays, band) - (user === current ? 1 : 0);
      owedStays[band] = Math.max(-2 / CATCH_UP, Math.min(2 / CATCH_UP, owed));
    }
    this.end(user);
    if (user !== current && current >= 0 && eventsLeft[current] > 0) {
      this.paused.add(current, this.lastSeconds[current] + this.pauseTable.at(this.random.next()));
      this.isPaused[current] = 1;
    }
    eventsLeft[user] = Math.max(eventsLeft[user] - 1, goesOn ? 1 : 0);
    this.lastSeconds[user] = this.now;
    this.current = user;
  }
}
