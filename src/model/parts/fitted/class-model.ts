import { Op } from '../../../trace/batch.js';
import { GOLDEN_FRACTION, partlyShuffled, shuffled, uniformAt } from '../../groups/shuffle.js';
import { ClassRuns } from './class-runs.js';
import { ClassVisits } from './class-visits.js';
import { QuantileTable } from './quantile-table.js';
import { Resizes } from './resizes.js';
import type { FittedClass } from './schema.js';

/** What a file's key is varied by, for draws that must be unrelated. */
const [WRITES, OVERWRITES, DELETE_GAP, PHASES] = [1, 2, 3, 4];

/** The phase of the `index`th of `gaps` gaps. */
export function phaseOf(index: number, gaps: number, phases: number, cyclic: boolean): number {
  return cyclic ? index % phases : Math.floor((index * phases) / gaps);
}

function rankAmong(count: number, index: number, key: number, link: number): number {
  const rank = (partlyShuffled(index, count, Math.abs(link), key) + 0.5) / count;
  return link < 0 ? 1 - rank : rank;
}

/** One class's tables, and what they say of a file's `index`th event. Every draw follows from the file's key. */
export class ClassModel {
  readonly files: number;
  readonly runs: ClassRuns;
  readonly group: number | undefined;
  /** With it, the class has no use for its starts, spans and gaps. */
  readonly groupVisits: ClassVisits | undefined;
  readonly size: QuantileTable;
  private readonly events: QuantileTable;
  readonly start: QuantileTable;
  readonly span: QuantileTable;
  readonly age: QuantileTable | undefined;
  readonly idle: QuantileTable | undefined;
  readonly resizes: Resizes | undefined;
  readonly isPresent: boolean;
  readonly isCreated: boolean;
  readonly isDeleted: boolean;
  readonly isRelative: boolean;
  readonly isCommon: boolean;
  readonly renewed: number;
  readonly unshared: number;
  readonly sizeLink: number;
  readonly spanLink: number;
  private readonly clock: QuantileTable | undefined;
  private readonly gaps: QuantileTable[];
  private readonly cyclic: boolean;
  private readonly deleteGap: QuantileTable | undefined;
  private readonly writes: number;
  private readonly overwrites: number;
  private readonly visitors: number;
  private readonly visits: number;

  /** `firstSlot` counts the files of the classes before this one. */
  constructor(
    spec: FittedClass,
    readonly firstSlot: number,
    private readonly periodEvents: number,
    sharedClock: QuantileTable | undefined,
    visitTimes: readonly number[] | undefined,
  ) {
    this.files = spec.files;
    this.runs = new ClassRuns(spec.files, spec.runs);
    this.group = spec.group;
    const usesOf = (place: number) => this.eventsOf(place) - Number(this.isPresent);
    this.groupVisits = spec.attendance && visitTimes && new ClassVisits(spec, visitTimes, periodEvents, usesOf);
    this.size = new QuantileTable(spec.size);
    this.events = new QuantileTable(spec.events);
    this.start = new QuantileTable(spec.start);
    this.span = new QuantileTable(spec.span);
    this.age = spec.age && new QuantileTable(spec.age);
    this.idle = spec.idle && new QuantileTable(spec.idle);
    this.isPresent = spec.first === 'present';
    this.isCreated = spec.first === 'create';
    this.isDeleted = spec.deleted ?? false;
    this.isRelative = spec.relative ?? false;
    this.sizeLink = spec.sizeLink ?? 0;
    this.spanLink = spec.spanLink ?? 0;
    this.renewed = spec.renewed ?? 0;
    this.clock = spec.clock ? new QuantileTable(spec.clock) : sharedClock;
    this.gaps = (spec.gaps ?? [[1]]).map((table) => new QuantileTable(table));
    this.cyclic = spec.cyclic ?? false;
    this.deleteGap = spec.deleteGap && new QuantileTable(spec.deleteGap);
    this.writes = spec.writes ?? 0;
    this.overwrites = spec.overwrites ?? 0;
    this.resizes = spec.resizes && new Resizes(spec.resizes);
    this.visitors = spec.visitors ?? 0;
    this.visits = spec.visits ?? 0;
    this.unshared = spec.unshared ?? 1;
    this.isCommon = this.isPresent && (spec.common ?? false);
  }

  /** Whether its files come or go by an event of their own, which must happen once however many users share them. */
  get hasLifeCycle(): boolean {
    return this.isPresent || this.isCreated || this.isDeleted;
  }

  /** Files have their places in the order of their events. Those of a run have as many each. */
  eventsOf(place: number): number {
    return Math.max(1, Math.round(this.events.at(this.runs.middleOf(place) / this.files)));
  }

  /** The share of the class that lies below a file, in the order that `key` names. Each slice is used once. */
  rankOf(place: number, key: number, link = 0): number {
    return rankAmong(this.files, place, key, link);
  }

  /** As `rankOf`, for what the files of a run have in common. */
  runRankOf(place: number, key: number, link = 0): number {
    return rankAmong(this.runs.count, this.runs.runOf(place), key, link);
  }

  /** Where in the whole trace a moment of the class's own clock lies, in one period. */
  positionOf(moment: number, period: number): number {
    const { clock, periodEvents } = this;
    return period * periodEvents + (clock ? Math.min(clock.near(moment / periodEvents), periodEvents - 1) : moment);
  }

  /**
   * The gap after an event. A file takes one gap from each slice of its phase's table, in shuffled order, and
   * the longer its span, the higher in each slice. Its gaps then add up to about its span.
   */
  gapAfter(index: number, events: number, spanRank: number, key: number): number {
    const gaps = events - (this.deleteGap ? 2 : 1);
    if (this.deleteGap && index === gaps) return this.deleteGap.at(uniformAt(0, key + DELETE_GAP));
    const { cyclic } = this;
    const phases = this.gaps.length;
    if (phases === 1 && !this.isRelative)
      return this.gaps[0].at((shuffled(index, gaps, key + PHASES) + spanRank) / gaps);
    const phase = phaseOf(index, gaps, phases, cyclic);
    const first = cyclic ? phase : Math.ceil((phase * gaps) / phases);
    const slices = cyclic ? Math.ceil((gaps - phase) / phases) : Math.ceil(((phase + 1) * gaps) / phases) - first;
    const slice = shuffled(cyclic ? (index - phase) / phases : index - first, slices, key + PHASES + phase);
    // One span cannot raise every phase at once, or the gaps would add up to far more than it.
    return this.gaps[phase].at((slice + uniformAt(index, key + PHASES)) / slices);
  }

  opAt(index: number, events: number, key: number): Op {
    if (this.isDeleted && index === events - 1) return Op.delete;
    if (index === 0 ? this.isCreated : this.isOverwrite(index, events, key + OVERWRITES)) return Op.create;
    return this.writes > 0 && uniformAt(index, key + WRITES) < this.writes ? Op.write : Op.read;
  }

  /** How many of the class's first `laterEvents` events after a file's first are single visits, evenly spread. */
  visitsIn(laterEvents: number): number {
    return Math.floor(laterEvents * this.visits + 0.5);
  }

  /** How many users take a file over after its owner. */
  visitorsOf(place: number, events = this.eventsOf(place)): number {
    const turn = 0.5 + this.runs.runOf(place) * GOLDEN_FRACTION;
    return Math.floor((events - 1) * this.visitors + (turn - Math.floor(turn)));
  }

  /** How often a period needs another user for one of its files: to take it over, or for a single visit. */
  allVisits(): number {
    let [visitors, laterEvents] = [0, 0];
    for (let run = 0; this.visitors + this.visits > 0 && run < this.runs.count; run++) {
      const place = this.runs.firstOf(run);
      const events = this.eventsOf(place);
      visitors += this.visitorsOf(place, events);
      laterEvents += events - 1;
    }
    return visitors + this.visitsIn(laterEvents);
  }

  /** Each file has its share of them, so that the count of references does not depend on the seed. */
  private isOverwrite(index: number, events: number, key: number): boolean {
    const uses = events - (this.isDeleted ? 2 : 1);
    return this.overwrites > 0 && shuffled(index - 1, uses, key) + uniformAt(0, key) < this.overwrites * uses;
  }
}
