import { Op } from '../../../trace/batch.js';
import { QuantileTable } from './quantile-table.js';
import type { FittedClass } from './schema.js';
import { shuffled, uniformAt } from './shuffle.js';

/** What a file's key is varied by, for draws that must be unrelated. */
const [WRITES, OVERWRITES, RESIZES, NEW_SIZE, VISITS, DELETE_GAP, PHASES] = [1, 2, 3, 4, 5, 6, 7];

/** The phase of the `index`th of `gaps` gaps. */
export function phaseOf(index: number, gaps: number, phases: number): number {
  return Math.floor((index * phases) / gaps);
}

/** The first gap of a phase. */
export function phaseStart(phase: number, gaps: number, phases: number): number {
  return Math.ceil((phase * gaps) / phases);
}

/** One class's tables, and what they say of a file's `index`th event. Every draw follows from the file's key. */
export class ClassModel {
  readonly files: number;
  readonly size: QuantileTable;
  readonly events: QuantileTable;
  readonly start: QuantileTable;
  readonly span: QuantileTable;
  readonly age: QuantileTable | undefined;
  readonly idle: QuantileTable | undefined;
  readonly isPresent: boolean;
  readonly isCreated: boolean;
  readonly isDeleted: boolean;
  readonly renewed: number;
  private readonly gaps: QuantileTable[];
  private readonly deleteGap: QuantileTable | undefined;
  private readonly newSize: QuantileTable;
  private readonly writes: number;
  private readonly overwrites: number;
  private readonly resizes: readonly number[];
  private readonly visits: number;

  /** `firstSlot` counts the files of the classes before this one. */
  constructor(
    spec: FittedClass,
    readonly firstSlot: number,
  ) {
    this.files = spec.files;
    this.size = new QuantileTable(spec.size);
    this.events = new QuantileTable(spec.events);
    this.start = new QuantileTable(spec.start);
    this.span = new QuantileTable(spec.span);
    this.age = spec.age && new QuantileTable(spec.age);
    this.idle = spec.idle && new QuantileTable(spec.idle);
    this.isPresent = spec.first === 'present';
    this.isCreated = spec.first === 'create';
    this.isDeleted = spec.deleted ?? false;
    this.renewed = spec.renewed ?? 0;
    this.gaps = (spec.gaps ?? [[1]]).map((table) => new QuantileTable(table));
    this.deleteGap = spec.deleteGap && new QuantileTable(spec.deleteGap);
    this.newSize = new QuantileTable(spec.newSize ?? spec.size);
    this.writes = spec.writes ?? 0;
    this.overwrites = spec.overwrites ?? 0;
    this.resizes = spec.resizes ?? [0, 0];
    this.visits = spec.visits ?? 0;
  }

  /** The share of the class that lies below a file, in the order that `key` names. Each slice is used once. */
  rankOf(file: number, key: number): number {
    return (shuffled(file, this.files, key) + 0.5) / this.files;
  }

  /**
   * The gap after an event. A file takes one gap from each slice of its phase's table, in shuffled order, and
   * the longer its span, the higher in each slice. Its gaps then add up to about its span.
   */
  gapAfter(index: number, events: number, spanRank: number, key: number): number {
    const gaps = events - (this.deleteGap ? 2 : 1);
    if (this.deleteGap && index === gaps) return this.deleteGap.at(uniformAt(0, key + DELETE_GAP));
    const phases = this.gaps.length;
    const phase = phaseOf(index, gaps, phases);
    const first = phaseStart(phase, gaps, phases);
    const slices = phaseStart(phase + 1, gaps, phases) - first;
    return this.gaps[phase].at((shuffled(index - first, slices, key + PHASES + phase) + spanRank) / slices);
  }

  opAt(index: number, events: number, key: number): Op {
    if (this.isDeleted && index === events - 1) return Op.delete;
    if (index === 0 ? this.isCreated : happens(this.overwrites, index, key + OVERWRITES)) return Op.create;
    return happens(this.writes, index, key + WRITES) ? Op.write : Op.read;
  }

  sizeAt(index: number, before: number, key: number): number {
    const changes = index > 0 && happens(this.resizes[index === 1 ? 0 : 1], index, key + RESIZES);
    return changes ? Math.round(this.newSize.at(uniformAt(index, key + NEW_SIZE))) : before;
  }

  isVisit(index: number, key: number): boolean {
    return index > 0 && happens(this.visits, index, key + VISITS);
  }
}

function happens(chance: number, index: number, key: number): boolean {
  return chance > 0 && uniformAt(index, key) < chance;
}
