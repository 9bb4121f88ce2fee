import { firstAbove, sum } from '../../support/arrays.js';
import { power } from '../../support/random.js';
import { cumulativeShares } from './counts.js';
import type { Distribution } from './distribution.js';

const EVEN_CELLS = 2048;
/** Cells narrow by this factor towards a tail, down to the finest step of a random stream. */
const NARROWING = 0.9;
const TAIL_CELLS = 190;

/**
 * A distribution with each value's chance multiplied by `weight(value)`. Files that are alive at one moment are
 * such a sample: long-lived ones are met more often than they are created.
 */
export class Weighted {
  /** The mean of `weight` under the plain distribution. */
  readonly meanWeight: number;
  private readonly edges: number[];
  private readonly ends: Float64Array;

  constructor(
    private readonly plain: Distribution,
    weight: (value: number) => number,
  ) {
    const even = Array.from({ length: EVEN_CELLS + 1 }, (_, cell) => cell / EVEN_CELLS);
    const fine = (plain.tails ?? [1]).flatMap((tail) => [
      tail,
      ...Array.from({ length: TAIL_CELLS }, (_, cell) => tail * (1 - power(NARROWING, cell) / 16)),
    ]);
    const edges = [...new Set([...even, ...fine])].filter((edge) => edge <= 1).sort((a, b) => a - b);
    const weights = edges.slice(1).map((end, cell) => {
      const middle = Math.min((edges[cell] + end) / 2, 1 - Number.EPSILON);
      return (end - edges[cell]) * weight(plain.draw(middle));
    });
    this.edges = edges;
    this.meanWeight = sum(weights);
    this.ends = cumulativeShares(this.meanWeight > 0 ? weights : weights.fill(1));
  }

  draw(u: number): number {
    const { edges, ends } = this;
    const cell = firstAbove(ends, u);
    const start = cell === 0 ? 0 : ends[cell - 1];
    const plainU = edges[cell] + ((edges[cell + 1] - edges[cell]) * (u - start)) / (ends[cell] - start);
    return this.plain.draw(Math.min(Math.max(plainU, Number.EPSILON), 1 - Number.EPSILON));
  }
}
