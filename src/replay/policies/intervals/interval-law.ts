/** How long a file stays idle until its next reference, which may never come. Times are in seconds. */
export interface IntervalLaw {
  /** The logarithm of the rate at which files that have been idle this long are referenced. It falls with `idle`. */
  logHazard(idle: number): number;
  /** The chance of a next reference that comes later than this. */
  returnsAfter(idle: number): number;
  /** The mean time on the disk of a file that is held for this long at most. */
  meanStay(hold: number): number;
}

/** Until there is something to learn from: a file is expected to stay idle for as long as it has been. */
export const UNINFORMED: IntervalLaw = {
  logHazard: (idle) => -Math.log1p(idle),
  returnsAfter: (idle) => 1 / (1 + idle),
  meanStay: (hold) => Math.log1p(hold),
};

/** An improper mixture of exponentials (Olken 1983, §4): what the weights leave of 1 is the chance of no return. */
export class ExponentialMixture implements IntervalLaw {
  readonly never: number;
  private readonly slowest: number;

  constructor(
    readonly weights: readonly number[],
    readonly rates: readonly number[],
  ) {
    this.never = weights.reduce((rest, weight) => rest - weight, 1);
    this.slowest = Math.min(...rates);
  }

  logHazard(idle: number): number {
    const { weights, rates, slowest } = this;
    // The slowest decay is factored out, so that long idle times do not underflow.
    let density = 0;
    let returning = 0;
    for (let part = 0; part < rates.length; part++) {
      const share = weights[part] * Math.exp((slowest - rates[part]) * idle);
      density += share * rates[part];
      returning += share;
    }
    return Math.log(density / (this.never + returning * Math.exp(-slowest * idle))) - slowest * idle;
  }

  returnsAfter(idle: number): number {
    const { weights, rates } = this;
    let chance = 0;
    for (let part = 0; part < rates.length; part++) chance += weights[part] * Math.exp(-rates[part] * idle);
    return chance;
  }

  meanStay(hold: number): number {
    const { weights, rates } = this;
    let stay = this.never * hold;
    for (let part = 0; part < rates.length; part++) {
      stay -= (weights[part] * Math.expm1(-rates[part] * hold)) / rates[part];
    }
    return stay;
  }
}
