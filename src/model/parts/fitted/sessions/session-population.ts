import { EventBatch, type Op } from '../../../../trace/batch.js';
import { EventBuffer } from '../../../event-buffer.js';
import type { Site } from '../../../site.js';
import type { WorkloadPart } from '../../part.js';
import type { LoadStep } from '../load-curve.js';
import { FittedPopulation } from '../population.js';
import type { Fitted } from '../schema.js';
import { FAR_EVENTS } from './next-file.js';
import type { Sessions } from './schema.js';
import { SessionModel } from './session-model.js';
import { SharedLives } from './shared-lives.js';
import { hasSteps } from './step-shares.js';
import { TimedSet } from './timed-set.js';
import { type EventSink, MOST_DRIFT, UserSet } from './user-set.js';

/** A step without bursts is made in parts of so many events. */
const EVEN_STEP_EVENTS = 65_536;
/** The population looks at all its files whenever it is asked, so it is asked only so often in a period. */
const FETCHES = 256;
const WORD = 2 ** 32;
/** The bursts of more sets of users than this add up to a fairly even load, which a sample gets far more quickly. */
const MOST_SAMPLED_SETS = 16;

/** What makes the events of a `fitted` section. */
export function fittedPart(fitted: Fitted, site: Site): WorkloadPart {
  const sets = Math.ceil(site.profile.users.count / fitted.users);
  // Times of their own could put one set's reads before another's create.
  const mayClash = sets > 1 && fitted.classes.some(({ first, deleted }) => first === 'create' || deleted);
  const isEven = site.sample && (mayClash || sets > MOST_SAMPLED_SETS);
  return fitted.sessions && !isEven
    ? new SessionPopulation(fitted, fitted.sessions, site)
    : new FittedPopulation(fitted, site);
}

/** About the most events that one set of users holds at a time. Each takes as much memory as a file. */
export function heldEvents({ sessions, load, events }: Fitted): number {
  if (!sessions) return 0;
  const step = load.events.reduce((most, own) => Math.max(most, own));
  return Math.min(events, 2 * lookAheadOf(sessions) + (sessions.splits ? step : Math.min(step, EVEN_STEP_EVENTS)));
}

function lookAheadOf({ reach, users }: Sessions): number {
  return MOST_DRIFT + reach + Math.max(FAR_EVENTS, users?.ownReach ?? 0);
}

/**
 * The population says which files are used, and in about what order. This gives those events their exact times and
 * their users, and their order among their neighbours, a step of the load at a time.
 */
class SessionPopulation implements WorkloadPart {
  private readonly populations: FittedPopulation[];
  private readonly model: SessionModel;
  private readonly sets = new Map<number, UserSet | TimedSet>();
  private readonly steps: Generator<LoadStep, never>;
  private step: LoadStep;
  private readonly lookAhead: number;
  private fetchedPosition = 0;
  private readonly fetched = new EventBuffer(new Set(['user']), 0);
  private readonly batch: EventBatch;
  /** The events of the steps made so far that lie beyond the last window. */
  private readonly made = new EventBuffer(new Set(['user']), 0);
  private readonly lives: SharedLives | undefined;

  constructor(
    private readonly fitted: Fitted,
    spec: Sessions,
    private readonly site: Site,
  ) {
    const populationOf = populationsOf(fitted, site);
    const [first, end] = [Math.floor(site.firstUser / fitted.users), Math.ceil(site.endUser / fitted.users)];
    const own = populationOf(first, end);
    this.model = new SessionModel(fitted, spec, site, own.catalogue);
    // A shard follows the first set's habits, and must know when earlier sets create and delete the files that it uses.
    const earlier = Math.min(first, this.model.sharesLifeCycles ? first : 1);
    this.populations = earlier > 0 ? [own, populationOf(0, earlier)] : [own];
    this.lookAhead = lookAheadOf(spec);
    if (this.model.sharesLifeCycles && end > 1)
      this.lives = new SharedLives(8 * this.lookAhead, fitted.users, this.keep);
    const onCreate = (name: number, user: number) => this.lives?.expect(name, user);
    const leader = new UserSet(this.model, 0, undefined, onCreate);
    const setOf = (set: number) => (set === 0 ? leader : new UserSet(this.model, set, leader.files, onCreate));
    const isSample = site.sample !== undefined;
    const isOnlyTimed = isSample || !(spec.users || spec.byOp || this.lives || hasSteps(spec));
    for (let set = 0; set < end; set = set + 1 < earlier ? set + 1 : Math.max(set + 1, first))
      this.sets.set(set, isOnlyTimed ? new TimedSet(this.model, set, isSample) : setOf(set));
    this.steps = this.model.load.steps(spec.splits ? Number.POSITIVE_INFINITY : EVEN_STEP_EVENTS);
    this.step = this.steps.next().value;
    this.batch = new EventBatch(site.labels);
  }

  /** The files are looked at by the step, whatever the windows. */
  get liveFiles(): number {
    return this.made.length;
  }

  start(user: number, out: EventBuffer): Iterable<void> {
    return this.populations[0].start(user, out);
  }

  fill(untilMs: number, out: EventBuffer): void {
    const { made, lives } = this;
    for (; this.step.from * 1000 < untilMs; this.step = this.steps.next().value) {
      const { from, events, endPosition } = this.step;
      this.fetchFor(this.step);
      lives?.beginStep(Math.ceil(from * this.model.ticksPerSecond), endPosition - events, endPosition);
      for (const set of this.sets.values()) set.play(this.step, lives?.add ?? this.keep);
    }
    const { time, op, name, size, labels, length } = made;
    made.length = 0;
    for (let row = 0; row < length; row++)
      (time[row] < untilMs ? out : made).add(time[row], op[row] as Op, name[row], size[row], labels.user[row]);
  }

  private readonly keep: EventSink = (tick, op, name, size, user) => {
    const { firstUser, endUser } = this.site;
    if (user >= firstUser && user < endUser) this.made.add(tick / this.model.load.ticksPerMs, op, name, size, user);
  };

  /** A period takes no event from the next, so that it ends with the files that the population leaves. */
  private fetchFor(step: LoadStep): void {
    const { endPosition } = step;
    const { load } = this.model;
    const { events } = this.fitted;
    const most = this.model.periodEndOf(step);
    if (this.fetchedPosition >= Math.min(most, endPosition + this.lookAhead)) return;
    this.fetchedPosition = Math.min(most, endPosition + this.lookAhead + Math.max(this.lookAhead, events / FETCHES));
    const untilMs =
      this.fetchedPosition === events
        ? this.fitted.load.to * 1000
        : load.tickAt(this.fetchedPosition) / load.ticksPerMs;
    for (const population of this.populations) population.fill(untilMs, this.fetched);
    for (const batch of this.fetched.drainInto(this.batch)) this.deal(batch);
    this.deal(this.batch);
    this.batch.clear();
  }

  private deal({ length, time, op, names, size, user }: EventBatch): void {
    const { ticksPerSecond } = this.model;
    for (let row = 0; row < length; row++) {
      const name = names.high[row] * WORD + names.low[row];
      const set = this.sets.get(Math.floor(user[row] / this.fitted.users));
      set?.add(Math.round(time[row] * ticksPerSecond), op[row] as Op, name, size[row], user[row]);
    }
  }
}

/** Populations for ranges of whole sets of users, which all name their files alike. */
function populationsOf(fitted: Fitted, site: Site): (firstSet: number, endSet: number) => FittedPopulation {
  let space: number | undefined;
  const claimNames: Site['claimNames'] = (naming) => (space ??= site.claimNames(naming));
  return (firstSet, endSet) => {
    const [firstUser, endUser] = [firstSet * fitted.users, Math.min(endSet * fitted.users, site.profile.users.count)];
    return new FittedPopulation(fitted, Object.assign(Object.create(site), { firstUser, endUser, claimNames }));
  };
}
