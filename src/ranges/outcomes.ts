import type { Trace } from '../trace/trace.js';
import type { Errors } from './sampling-error.js';

/** The same question's answers on other seeds, in the best and worst case that a fit leaves open, and on halves of a sample. */
export interface Outcomes<Outcome> {
  seeds: Outcome[];
  scenarios: Outcome[];
  halves?: Outcome[];
}

/** The traces that one might as well have been. */
export interface Variants {
  readonly errors: Errors;
  /** In a sample: about how many files one stands for. */
  readonly usualWeight: number;
  /**
   * Asks each in turn. `side` is -1 for the best case, 1 for the worst, and otherwise 0. At the fitted size the two
   * cases are the trace itself, and are asked only if the question `dependsOnSide`.
   */
  ask<Outcome>(
    question: (trace: Trace, side: number) => Promise<Outcome>,
    dependsOnSide?: boolean,
  ): Promise<Outcomes<Outcome>>;
}

export function mapOutcomes<From, To>(
  { seeds, scenarios, halves = [] }: Outcomes<From>,
  read: (outcome: From) => To,
): Outcomes<To> {
  return { seeds: seeds.map(read), scenarios: scenarios.map(read), halves: halves.map(read) };
}

export function allOutcomes<Outcome>({ seeds, scenarios, halves = [] }: Outcomes<Outcome>): Outcome[] {
  return [...seeds, ...scenarios, ...halves];
}
