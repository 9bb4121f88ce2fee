import type { ChosenPredictor } from './choose-predictors.js';
import { FileSlots, Generations, NO_FILE } from './file-slots.js';
import type { SuccessorTable } from './predictor.js';

/** A predictor at work on one trace. Files are a batch's dense ids. */
export class SuccessorModel {
  readonly generations = new Generations();
  private readonly table: SuccessorTable;
  /** The file that each stream referenced last. */
  private readonly latest = new FileSlots(this.generations);

  constructor({ predictor, parameters }: ChosenPredictor) {
    this.table = predictor.create(this.generations, parameters);
  }

  /** Call it for every read and write. A file succeeds the one before it in the same stream, numbered from 0. */
  observe(file: number, stream = 0): void {
    const before = this.latest.get(stream);
    if (before !== NO_FILE) this.table.learn(before, file);
    this.latest.set(stream, file);
  }

  /** Call it for every delete, before the id is used again. The file is then no one's successor, and has none. */
  forget(file: number): void {
    this.table.forget(file);
    this.generations.retire(file);
  }

  /** The live file that is expected after `file`, which may be `file` itself; `NO_FILE` (-1) for no prediction. */
  successorOf(file: number): number {
    return this.table.successorOf(file);
  }
}
