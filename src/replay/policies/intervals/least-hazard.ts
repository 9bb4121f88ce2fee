import type { ParameterValues } from '../../../support/specs.js';
import { Op } from '../../../trace/batch.js';
import type { Access, EventPolicy } from '../../policy.js';
import { FileTournament } from '../../structures/file-tournament.js';
import { recallCostPerMegabyte } from './costs.js';
import type { IntervalHistory, IntervalLearner } from './interval-learner.js';
import { type IntervalTable, sizeClassOf } from './interval-table.js';

const LOG_COST = 0;
const LAST_USE = 1;
const SIZE_CLASS = 2;
const RANK = 3;

const MOST_TRIES = 6;

/** A file's worth is the logarithm of its scaled hazard. The least migrates; of equals, the idlest. */
export class LeastHazard extends FileTournament implements EventPolicy {
  private table: IntervalTable;
  private uses = 0;

  constructor(
    private readonly knownAt: IntervalHistory,
    private readonly costs: ParameterValues,
  ) {
    super();
    this.table = knownAt(Number.NEGATIVE_INFINITY);
  }

  insert(file: number, { size, lastUse }: Access): void {
    const at = this.enter(file);
    const { fields } = this;
    fields[at + LOG_COST] = Math.log(recallCostPerMegabyte(size, this.costs));
    fields[at + LAST_USE] = lastUse;
    fields[at + SIZE_CLASS] = sizeClassOf(size);
    fields[at + RANK] = this.uses++;
  }

  hit(file: number, access: Access): void {
    this.insert(file, access);
  }

  override nextVictim(access: Access): number {
    const table = this.knownAt(access.time);
    if (table !== this.table) this.forgetResults();
    this.table = table;
    return super.nextVictim(access);
  }

  protected play(first: number, second: number, now: number): boolean {
    const firstIsIdler = this.fields[first + RANK] < this.fields[second + RANK];
    this.resultHolds = Number.POSITIVE_INFINITY;
    if (firstIsIdler ? this.alwaysLeads(first, second) : this.alwaysLeads(second, first)) return firstIsIdler;
    const firstWorth = this.worth(first, now);
    const secondWorth = this.worth(second, now);
    const firstWins = firstWorth === secondWorth ? firstIsIdler : firstWorth < secondWorth;
    const floor = Math.min(firstWorth, secondWorth);
    this.resultHolds = this.staysAbove(firstWins ? second : first, Math.max(firstWorth, secondWorth), floor, now);
    return firstWins;
  }

  /** Under one falling hazard, an idler file that costs no more to recall is always worth less. */
  private alwaysLeads(idler: number, other: number): boolean {
    const { fields } = this;
    return (
      fields[idler + SIZE_CLASS] === fields[other + SIZE_CLASS] &&
      fields[idler + LOG_COST] <= fields[other + LOG_COST] &&
      fields[idler + LAST_USE] <= fields[other + LAST_USE]
    );
  }

  /** Worths only fall, so a result holds at least until the loser has fallen to the winner's present worth. */
  private staysAbove(at: number, worth: number, floor: number, now: number): number {
    let wait = now - this.fields[at + LAST_USE] + 1;
    for (let tries = 0; tries < MOST_TRIES && worth > floor; tries++) {
      const later = this.worth(at, now + wait);
      if (later > floor) return now + wait;
      wait *= (0.7 * (worth - floor)) / (worth - later);
    }
    return now;
  }

  private worth(at: number, time: number): number {
    const { fields } = this;
    return this.table.lawOf(fields[at + SIZE_CLASS]).logHazard(time - fields[at + LAST_USE]) + fields[at + LOG_COST];
  }
}

/** For a disk that sees only part of a trace, as a tier does: it learns from the events that it is told of. */
export class SelfTaughtLeastHazard extends LeastHazard {
  constructor(
    private readonly learner: IntervalLearner,
    knownAt: IntervalHistory,
    costs: ParameterValues,
  ) {
    super(knownAt, costs);
  }

  override reserve(files: number): void {
    super.reserve(files);
    this.learner.reserve(files);
  }

  begin(file: number, { time, lastUse, size }: Access): void {
    this.learner.record(time, lastUse < time ? Op.present : Op.create, file, size);
  }

  miss(file: number, { time, born, size }: Access): void {
    if (Number.isNaN(born)) this.learner.record(time, Op.read, file, size);
  }

  override hit(file: number, access: Access): void {
    this.miss(file, access);
    super.hit(file, access);
  }

  forget(file: number): void {
    this.learner.record(this.learner.latest, Op.delete, file, 0);
  }
}
