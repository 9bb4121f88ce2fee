import type { Recording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';

/** The two ends of what is unknown: -1 asks less of the storage, and 1 more. */
export const SIDES = [-1, 1];

/** One question's answers on the workloads that the real one might as well be. */
export interface Answers<Answer> {
  /** What chance does: on other seeds, or on halves of a real trace's sample. */
  seeds: Answer[];
  halves?: Answer[];
  /** For each unknown, with only that at either of its ends. */
  ends: Answer[][];
  /** Where the workloads were made without their sessions: the answer on the estimate's own, made likewise. */
  base?: Answer;
}

/** Margins that hold nine times in ten: of the ratios in the logarithm of their odds, and of the rest in their logarithms. */
export interface Margins {
  missRatio: number;
  byteMissRatio: number;
  misses: number;
  bytes: number;
}

/** The margins of a replay with so high a miss ratio. */
export type RateErrors = (missRatio: number) => Margins;

export interface Asking {
  /**
   * No generator can make the rates of misses and references a little higher or lower, so such a question is also asked
   * of the workload itself with a `side`, and allows for that on its own.
   */
  takesRates?: boolean;
  /** The workload's own trace, where it is at hand and so need not be generated again. */
  recorded?: Recording;
}

/** The workloads that the real one might as well be. */
export interface Ensemble {
  readonly rates: RateErrors;
  /** In a sample: about how many files one stands for. */
  readonly usualWeight: number;
  ask<Answer>(question: (trace: Trace, side: number) => Promise<Answer>, how?: Asking): Promise<Answers<Answer>>;
  /** Frees the traces that it kept from one question to the next. */
  close?(): Promise<void>;
}

export function mapAnswers<From, To>(
  { seeds, ends, halves = [], base }: Answers<From>,
  read: (answer: From) => To,
): Answers<To> {
  const all = { seeds: seeds.map(read), ends: ends.map((pair) => pair.map(read)), halves: halves.map(read) };
  return base === undefined ? all : { ...all, base: read(base) };
}

export function allAnswers<Answer>({ seeds, ends, halves = [] }: Answers<Answer>): Answer[] {
  return [...seeds, ...ends.flat(), ...halves];
}
