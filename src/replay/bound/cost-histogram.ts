/** Each doubling of cost has 2⁶ bins, so costs in one bin differ by under 1.6%. */
const BIN_BITS = 6;
/** A size and a count of references are each below 2⁵³. */
const DOUBLINGS = 106;
const [STRIDE, COUNT, TOTAL, LEAST] = [3, 0, 1, 2];
/** Sums beyond 2⁵³ are rounded. This much more budget keeps that from costing a hit that could be had. */
const ROUNDING = 1e-9;

const float = new DataView(new ArrayBuffer(8));

/** From the double's exponent and its first digits. A cost is a whole number, and bin 0 holds 0 alone. */
function binOf(cost: number): number {
  float.setFloat64(0, cost);
  return cost < 1 ? 0 : 1 + (float.getUint32(0) >>> (20 - BIN_BITS)) - (1023 << BIN_BITS);
}

/** What each possible hit would cost, in a fixed 160 KB however many there are. */
export class CostHistogram {
  private readonly bins = new Float64Array((1 + (DOUBLINGS << BIN_BITS)) * STRIDE);

  add(cost: number, count = 1): void {
    this.addTo(binOf(cost) * STRIDE, count, count * cost, cost);
  }

  addAll({ bins }: CostHistogram): void {
    for (let at = 0; at < bins.length; at += STRIDE) {
      if (bins[at + COUNT] > 0) this.addTo(at, bins[at + COUNT], bins[at + TOTAL], bins[at + LEAST]);
    }
  }

  /** How many the budget buys, cheapest first. The bin where it runs out is priced at its least, so never too few. */
  mostWithin(budget: number): number {
    const { bins } = this;
    let left = budget * (1 + ROUNDING);
    let count = 0;
    for (let at = 0; at < bins.length; at += STRIDE) {
      if (bins[at + TOTAL] > left) return count + Math.min(bins[at + COUNT] - 1, Math.floor(left / bins[at + LEAST]));
      left -= bins[at + TOTAL];
      count += bins[at + COUNT];
    }
    return count;
  }

  private addTo(at: number, count: number, total: number, least: number): void {
    const { bins } = this;
    if (bins[at + COUNT] === 0 || least < bins[at + LEAST]) bins[at + LEAST] = least;
    bins[at + COUNT] += count;
    bins[at + TOTAL] += total;
  }
}
