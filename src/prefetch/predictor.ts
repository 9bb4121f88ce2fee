import type { Parameter, ParameterValues } from '../support/specs.js';
import type { Generations } from './file-slots.js';

/** What a predictor keeps about the successors of each file. Files are dense ids. */
export interface SuccessorTable {
  /** `next` was referenced straight after `file`. */
  learn(file: number, next: number): void;
  /** A live file, or `NO_FILE` for no prediction. */
  successorOf(file: number): number;
  /** Drops what was learnt about what follows `file`. */
  forget(file: number): void;
}

/** A way to guess which file is referenced next. */
export interface Predictor {
  readonly name: string;
  readonly description: string;
  readonly source: string;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** A fault among the parameters together. */
  fault?(parameters: ParameterValues): string | undefined;
  /** Successors are kept in `FileSlots` on `generations`, so that a deleted one is never mistaken for another. */
  create(generations: Generations, parameters: ParameterValues): SuccessorTable;
}
