import { Counts } from '../replay/tiers/histories/counts.js';
import type { HistoryBill } from '../replay/tiers/histories/history-biller.js';
import { ratio } from '../support/arrays.js';
import { DEFAULT_PERCENTILE, type PlanTarget, ROUNDING } from './target.js';
import type { Outcome } from './trials.js';

/** The days of the trace after its warm-up, and those that are billed beyond its end. */
export interface BilledDays {
  own: number;
  beyond: number;
}

/** A sum of bills, as an outcome. A target must hold in the trace's own days, and over all that are billed. */
export class BillSum implements HistoryBill, Outcome {
  cost = 0;
  readonly own = new Counts();
  readonly beyond = new Counts();

  constructor(private readonly days: BilledDays) {}

  /** `sign` is -1 to take the bill away. */
  add({ cost, own, beyond }: HistoryBill, sign = 1): this {
    this.cost += sign * cost;
    this.own.add(own, sign);
    this.beyond.add(beyond, sign);
    return this;
  }

  shortfall(target: PlanTarget): number {
    const { own, beyond, days } = this;
    const inTrace = shortfallOf(own, days.own, target);
    if (days.beyond === 0) return inTrace;
    const inAll = shortfallOf(own.copy().add(beyond, 1), days.own + days.beyond, target);
    // The answer's figures are those of the trace, so to miss the target there is worse than any later miss.
    return inTrace > 0 ? inTrace + 1 : inAll > 0 ? 2 - 1 / inAll : 0;
  }
}

function over(value: number, limit: number | undefined): number {
  return limit !== undefined && value > limit * (1 + ROUNDING) ? value / (limit || 1) : 0;
}

/** As `shortfall` for a replay. A percentile that is missed is measured by how late the late waits are. */
function shortfallOf(counts: Counts, days: number, target: PlanTarget): number {
  const { references, bytesRecalled, late } = counts;
  const mayBeLate = references * (1 - (target.percentile ?? DEFAULT_PERCENTILE) / 100);
  return Math.max(
    over(ratio(counts.misses, references), target.missRatio),
    over(ratio(bytesRecalled, counts.bytesReferenced), target.byteMissRatio),
    over(ratio(bytesRecalled, days), target.traffic),
    over(ratio(bytesRecalled + counts.bytesWrittenBack, days), target.totalTraffic),
    over(ratio(counts.waitSeconds, references), target.accessTime),
    over(late, mayBeLate) > 0 ? 1 + counts.lateSeconds / references / (target.tailAccessTime || 1) : 0,
  );
}
