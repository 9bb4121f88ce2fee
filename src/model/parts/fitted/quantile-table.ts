import { firstAbove } from '../../../support/arrays.js';

/** A sorted sample, kept as some of its values and joined by straight lines: `[value, ranks, value, ranks, value]`. */
export class QuantileTable {
  readonly greatest: number;
  private readonly values: Float64Array;
  private readonly ranks: Float64Array;

  constructor(table: readonly number[] = [0]) {
    this.values = Float64Array.from(table.filter((_, index) => index % 2 === 0));
    this.ranks = new Float64Array(this.values.length);
    for (let knot = 1; knot < this.ranks.length; knot++) this.ranks[knot] = this.ranks[knot - 1] + table[2 * knot - 1];
    this.greatest = this.values[this.values.length - 1];
  }

  /** The value that `share` of the sample lies below. The middles of as many slices as it had values give it back. */
  at(share: number): number {
    const { values, ranks } = this;
    const rank = share * (ranks[ranks.length - 1] + 1) - 0.5;
    const above = firstAbove(ranks, rank);
    if (above === 0) return values[0];
    if (above === ranks.length) return this.greatest;
    const below = above - 1;
    return values[below] + ((values[above] - values[below]) * (rank - ranks[below])) / (ranks[above] - ranks[below]);
  }
}

export function tableFault(table: readonly number[]): string | undefined {
  if (table.length % 2 === 0) return `found a list of ${table.length}; a table is value, ranks, value, and so on.`;
  const falls = table.some((value, index) => index % 2 === 0 && value < table[index - 2]);
  return falls ? 'its values, the first, third and so on, must ascend.' : undefined;
}
