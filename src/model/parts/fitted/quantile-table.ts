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

  /** How many values the sample had. */
  get size(): number {
    return Math.round(this.ranks[this.ranks.length - 1]) + 1;
  }

  /** The value that `share` of the sample lies below. The middles of as many slices as it had values give it back. */
  at(share: number): number {
    return along(this.ranks, this.values, share * (this.ranks[this.ranks.length - 1] + 1) - 0.5);
  }

  /** As `at`, but within half a unit of one of the sample's values, so never inside a wide jump between two. */
  near(share: number): number {
    const rank = share * (this.ranks[this.ranks.length - 1] + 1) - 0.5;
    const whole = Math.round(rank);
    return Math.max(0, along(this.ranks, this.values, whole) + rank - whole);
  }

  /** The inverse of `at`. */
  shareOf(value: number): number {
    return (along(this.values, this.ranks, value) + 0.5) / (this.ranks[this.ranks.length - 1] + 1);
  }
}

/** The straight lines through the points (`xs`, `ys`), at `x`. They are level beyond the ends. */
export function along(xs: Float64Array, ys: Float64Array, x: number): number {
  // As `firstAbove`, which sees too many kinds of list to be quick, and without a branch to guess.
  let above = 0;
  for (let left = xs.length; left > 1; ) {
    const half = left >> 1;
    above += half & -Number(!(xs[above + half - 1] > x));
    left -= half;
  }
  return between(xs, ys, x, above + Number(!(xs[above] > x)));
}

/** As `along`, where `above` is known to be the first of `xs` that exceeds `x`. */
export function between(xs: Float64Array, ys: Float64Array, x: number, above: number): number {
  if (above === 0) return ys[0];
  if (above === xs.length) return ys[above - 1];
  return ys[above - 1] + ((ys[above] - ys[above - 1]) * (x - xs[above - 1])) / (xs[above] - xs[above - 1]);
}
