import { remainder } from '../../../support/arrays.js';
import { mix32 } from '../../../support/random.js';
import type { EventBuffer } from '../../event-buffer.js';
import { shuffled, uniformAt } from '../../groups/shuffle.js';
import type { Site } from '../../site.js';
import type { WorkloadPart } from '../part.js';
import { ActiveFiles, type Life } from './active-files.js';
import type { ClassModel } from './class-model.js';
import { FileCatalogue } from './file-catalogue.js';
import { LoadCurve } from './load-curve.js';
import type { Fitted } from './schema.js';
import { SampledStarts, StartOrder } from './start-order.js';
import { StartingFiles } from './starting-files.js';

/** What a class's key is varied by, for orders that must be unrelated. The catalogue's come before these. */
const [SPAN, JITTER, FILE] = [4, 5, 6];

/** Starts the files of each class in the order of their first events, just before they are due. */
export class FittedPopulation implements WorkloadPart {
  readonly catalogue: FileCatalogue;
  private readonly load: LoadCurve;
  private readonly active: ActiveFiles;
  private readonly firstSet: number;
  /** For each class in each of the shard's sets of users: the runs started, their sums, and when the next may be due. */
  private readonly started: Float64Array;
  private readonly eventsStarted: Float64Array;
  private readonly visitorsStarted: Float64Array;
  private readonly nextDue: Float64Array;
  private readonly starts: StartOrder[] = [];
  private readonly sampledStarts: SampledStarts[] = [];
  private startingFiles: StartingFiles | undefined;
  private readonly life: Life = {
    classIndex: 0,
    key: 0,
    member: 0,
    positions: undefined,
    events: 0,
    period: 0,
    start: 0,
    span: 0,
    spanRank: 0,
    endTick: 0,
    eventsBefore: 0,
    visitorsBefore: 0,
    visitors: 0,
    sessionKey: 0,
  };

  constructor(
    private readonly fitted: Fitted,
    private readonly site: Site,
  ) {
    this.catalogue = new FileCatalogue(fitted, site);
    this.load = new LoadCurve(fitted.load, fitted.events);
    this.active = new ActiveFiles(fitted, site, this.catalogue, this.load);
    this.firstSet = Math.floor(site.firstUser / fitted.users);
    const queues = (Math.ceil(site.endUser / fitted.users) - this.firstSet) * fitted.classes.length;
    this.started = new Float64Array(queues);
    this.eventsStarted = new Float64Array(queues);
    this.visitorsStarted = new Float64Array(queues);
    this.nextDue = new Float64Array(queues);
  }

  get liveFiles(): number {
    return this.active.length + this.started.length;
  }

  start(user: number, out: EventBuffer): Iterable<void> {
    const set = Math.floor(user / this.fitted.users);
    if (this.startingFiles?.set !== set)
      this.startingFiles = new StartingFiles(this.catalogue, set, this.site.profile.sizeUnit ?? 1);
    return this.startingFiles.add(user, out);
  }

  fill(untilMs: number, out: EventBuffer): void {
    const untilTick = untilMs * this.load.ticksPerMs;
    this.active.playAll(untilTick, out);
    for (let queue = 0; queue < this.nextDue.length; queue++)
      while (this.nextDue[queue] < untilTick) this.startNext(queue, untilTick, out);
  }

  private startNext(queue: number, untilTick: number, out: EventBuffer): void {
    const { catalogue, life, load } = this;
    const { events } = this.fitted;
    life.classIndex = queue % catalogue.classes.length;
    const model = catalogue.classes[life.classIndex];
    const { runs } = model;
    const set = this.firstSet + Math.floor(queue / catalogue.classes.length);
    const period = Math.floor(this.started[queue] / runs.count);
    const count = (this.started[queue]++ - period * runs.count) | 0;
    // A file that comes or goes does so at one time for all who share it.
    this.starts[queue] ??= new StartOrder(
      model,
      events,
      model.hasLifeCycle || model.groupVisits ? 0 : catalogue.sharing.lagOf(model, set),
    );
    const starts = this.starts[queue];
    if (this.site.sample) {
      this.sampledStarts[queue] ??= new SampledStarts(catalogue, model, set, starts);
      this.started[queue] = period * runs.count + this.sampledStarts[queue].after(count, period);
    }
    const next = this.started[queue];
    this.nextDue[queue] = load.tickAt(
      model.positionOf(starts.earliest(remainder(next, runs.count) | 0), Math.floor(next / runs.count)),
    );

    const sharedKey = catalogue.sharedKeyOf(model, set, period);
    const key = catalogue.keyOf(model, set, period);
    const turn = starts.turnOf(count);
    const run = shuffled(turn, runs.count, sharedKey);
    const place = runs.firstOf(run);
    life.key = mix32(mix32(key + FILE) + place);
    life.events = model.eventsOf(place);
    life.visitors = model.visitorsOf(place, life.events);
    life.sessionKey = life.visitors > 0 ? catalogue.owners.sessionKeyOf(model, place, set) : 0;
    life.eventsBefore = count === 0 ? 0 : this.eventsStarted[queue];
    life.visitorsBefore = count === 0 ? 0 : this.visitorsStarted[queue];
    this.eventsStarted[queue] = life.eventsBefore + life.events - 1;
    this.visitorsStarted[queue] = life.visitorsBefore + life.visitors;
    life.spanRank = model.runRankOf(place, sharedKey + SPAN, model.spanLink);
    life.span = Math.min(model.span.at(life.spanRank), events - 1);
    life.period = period;
    life.start =
      starts.at(turn, uniformAt(turn, sharedKey + JITTER), life.span) +
      uniformAt(0, mix32(mix32(sharedKey + FILE) + place)) / 2;
    life.endTick = load.tickAt((period + 1) * events);
    life.positions = undefined;
    for (life.member = 0; place + life.member < runs.firstOf(run + 1); life.member++) {
      if (!catalogue.find(model, place + life.member, set, period)) continue;
      if (model.groupVisits) life.positions ??= this.visitsOf(model, place, set, model.hasLifeCycle ? sharedKey : key);
      else if (key !== sharedKey && model.hasLifeCycle) this.varyUse(model, place, set, key);
      this.active.add(life, untilTick, out);
    }
  }

  /** Another set of users visits a shared group at other times, and all of its classes at once. */
  private visitsOf(model: ClassModel, place: number, set: number, key: number): number[] | undefined {
    const lag = this.catalogue.sharing.lagOf(model, set, model.group);
    return model.groupVisits?.positionsOf(place, mix32(mix32(key + FILE) + place), lag);
  }

  /** Another set of users uses a file at other times, but not before it is created or after it is deleted. */
  private varyUse(model: ClassModel, place: number, set: number, key: number): void {
    const { life, catalogue } = this;
    if (model.isDeleted) {
      const end = this.load.tickAt(model.positionOf(life.start + life.span, life.period));
      if (catalogue.file.isBorrowed) life.endTick = Math.min(life.endTick, end - 1);
      return;
    }
    const room = this.fitted.events - 1;
    life.spanRank = model.runRankOf(place, key + SPAN, model.spanLink);
    const span = model.span.at(life.spanRank);
    const isReadOnce = model.isPresent && life.events === 2;
    life.span = isReadOnce
      ? (span + catalogue.sharing.lagOf(model, set)) % (room + 1)
      : Math.min(span, Math.max(0, room - life.start));
  }
}
