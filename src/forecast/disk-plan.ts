import { searchSpaceOf } from '../plan/plan.js';
import type { Answer, PlanResult } from '../plan/plan-result.js';
import type { Planner, SearchSpace } from '../plan/planner.js';
import type { PlanTarget } from '../plan/target.js';
import type { SiteYear } from './site-year.js';
import { type Dial, type Dialled, dialled, type Sizing } from './sizing.js';

/** Finds each year's disk. Where there is something to search for, `plan` answers the first year and shows the way. */
export class DiskPlan {
  private answer: Answer | undefined;

  constructor(private readonly way: Dial | ((space: SearchSpace) => Planner)) {}

  get first(): PlanResult | undefined {
    return this.answer?.result;
  }

  /** Known once the first year has been found. */
  get searches(): boolean {
    return this.answer?.searched !== undefined;
  }

  /** `lacks` says that no setting meets the target, so that there is no disk to speak of. */
  async find(year: SiteYear, target: PlanTarget, near?: Sizing): Promise<Dialled & { lacks: boolean }> {
    if (typeof this.way !== 'function') return { ...(await dialled(this.way, year, target)), lacks: false };
    if (!this.answer) {
      this.answer = await this.way(await searchSpaceOf(year.trace)).plan(target);
      const { searched, result } = this.answer;
      const { replay, reason, met } = result;
      return { setting: met ? searched?.setting : undefined, replay, reason, lacks: !met && searched !== undefined };
    }
    const { searched, result } = this.answer;
    const growth = near && result.fixedDisk && near.bytes > 0 ? year.bytes / near.bytes : 1;
    const found = await dialled(this.answer, year, target, near?.setting && near.setting * growth);
    return { ...found, lacks: found.reason !== null && searched !== undefined };
  }
}
