import { sum } from '../../../support/arrays.js';
import { fitMixture, type IntervalGroup } from './fit-mixture.js';
import { type IntervalLaw, UNINFORMED } from './interval-law.js';

/** A size class spans a factor of four. One more class pools them all. */
const POOLED = 28;
/** Intervals are grouped four to a doubling, from a millisecond up. A group keeps its count and its total. */
const GROUPS = 176;
const GROUPS_TO_A_DOUBLING = 4;
const SHORTEST = 1e-3;
const CLASS_LENGTH = GROUPS * 4;

/** With fewer intervals than this, a class takes the pooled law. */
const LEAST_INTERVALS = 100;

export function sizeClassOf(size: number): number {
  const bits = size < 2 ** 32 ? 32 - Math.clz32(size) : 64 - Math.clz32(size / 2 ** 32);
  return bits >> 1;
}

/** Idle intervals by size class and length, and the laws that they give. */
export class IntervalTable {
  private readonly laws: (IntervalLaw | undefined)[] = [];

  /** `cells` is all its state. */
  constructor(readonly cells: Float64Array = new Float64Array((POOLED + 1) * CLASS_LENGTH)) {}

  /** An interval of no length is left out: it ends in a hit under any hold time. */
  add(sizeClass: number, seconds: number, censored: boolean, weight = 1): void {
    if (!(seconds > 0)) return;
    const group = Math.min(GROUPS - 1, Math.max(0, Math.floor(Math.log2(seconds / SHORTEST) * GROUPS_TO_A_DOUBLING)));
    const cell = group * 4 + (censored ? 2 : 0);
    const { cells } = this;
    cells[sizeClass * CLASS_LENGTH + cell] += weight;
    cells[sizeClass * CLASS_LENGTH + cell + 1] += weight * seconds;
    cells[POOLED * CLASS_LENGTH + cell] += weight;
    cells[POOLED * CLASS_LENGTH + cell + 1] += weight * seconds;
  }

  /** It is fitted when first asked for, so add nothing afterwards. */
  lawOf(sizeClass: number): IntervalLaw {
    this.laws[sizeClass] ??= this.fit(sizeClass);
    return this.laws[sizeClass];
  }

  private fit(sizeClass: number): IntervalLaw {
    const groups: IntervalGroup[] = [];
    for (let cell = 0; cell < CLASS_LENGTH; cell += 2) {
      const [count, total] = this.cells.subarray(sizeClass * CLASS_LENGTH + cell);
      if (count > 0) groups.push({ seconds: total / count, count, censored: cell % 4 === 2 });
    }
    if (sum(groups.map(({ count }) => count)) < LEAST_INTERVALS) {
      return sizeClass === POOLED ? UNINFORMED : this.lawOf(POOLED);
    }
    // No return yet does not prove that there will be none, so one is supposed at the longest interval.
    const longest = groups[groups.length - 1];
    if (groups.every(({ censored }) => censored)) groups.push({ ...longest, count: 1, censored: false });
    return fitMixture(groups);
  }
}
