import { RandomStream } from '../../../../support/random.js';
import type { Op } from '../../../../trace/batch.js';
import type { LoadStep } from '../load-curve.js';
import { EventTimes } from './event-times.js';
import type { SessionModel } from './session-model.js';
import type { EventSink } from './user-set.js';

const FIELDS = 5;

/**
 * One set of users whose events keep the population's order and users, and only get their times: where the log had no
 * users and no order to keep, or in a sample, which has too few of a session's files to keep that together.
 */
export class TimedSet {
  private readonly times: EventTimes;
  private readonly share: number;
  /** The tick, operation, name, size and user of each event. */
  private waiting: number[] = [];
  private next = 0;
  private lastTick = 0;

  constructor(
    private readonly model: SessionModel,
    set: number,
    private readonly isSample: boolean,
  ) {
    const random = new RandomStream().branchFrom(model.root, set);
    this.times = new EventTimes([model.wholeLoad], model.ticksPerSecond, random);
    this.share = model.usersIn(set) / model.fitted.users;
  }

  add(tick: number, op: Op, name: number, size: number, user: number): void {
    this.waiting.push(tick, op, name, size, user);
  }

  play(step: LoadStep, sink: EventSink): void {
    const { waiting, times } = this;
    const end = Math.round(step.to * this.model.ticksPerSecond);
    if (!(waiting[this.next] < end)) return;
    const events = this.isSample ? Math.max(1, Math.round(step.events * this.share)) : this.dueBefore(end);
    times.draw(step, [events]);
    for (let turn = 0; waiting[this.next] < end; this.next += FIELDS, turn++) {
      const at = this.next;
      const place = this.isSample ? this.placeIn(step, waiting[at], events) : turn;
      this.lastTick = Math.max(this.lastTick + 1, times.ticks[place]);
      sink(this.lastTick, waiting[at + 1] as Op, waiting[at + 2], waiting[at + 3], waiting[at + 4]);
    }
    if (2 * this.next < waiting.length) return;
    this.waiting = waiting.slice(this.next);
    this.next = 0;
  }

  private dueBefore(end: number): number {
    let at = this.next;
    while (this.waiting[at] < end) at += FIELDS;
    return (at - this.next) / FIELDS;
  }

  /** The place that a sample's event has among all the set's events. */
  private placeIn(step: LoadStep, tick: number, events: number): number {
    const { load, ticksPerSecond } = this.model;
    const before = 1 - (step.endPosition - load.positionAt(tick / ticksPerSecond)) / step.events;
    return Math.max(0, Math.min(events - 1, Math.floor(before * events)));
  }
}
