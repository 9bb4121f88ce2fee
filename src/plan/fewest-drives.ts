import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import { type PlanTarget, requireEvidence, shortfall } from './target.js';

/** Numbers of drives in one pass. Each holds its own columns for every file. */
const WIDTH = 8;
/** Beyond what the largest libraries hold. */
export const MOST_DRIVES_TRIED = 256;
const LADDER = [16, 32, 64, 128, MOST_DRIVES_TRIED];

export interface DrivesTrial {
  drives: number;
  result: HierarchyResult;
}

/**
 * Finds the fewest drives that meet a target. One more drive can change which volumes stay mounted, and so make a
 * percentile a little worse. So a ladder only shows that some number will do, and then every smaller one is tried.
 */
export class FewestDrivesSearch {
  private readonly tried = new Map<number, HierarchyResult>();

  constructor(private readonly replayEach: (driveCounts: number[]) => Promise<HierarchyResult[]>) {}

  /** The fewest that meet the target, or else the most that were tried. */
  async find(target: PlanTarget): Promise<DrivesTrial> {
    const meets = ({ result }: DrivesTrial) => shortfall(result, target) === 0;
    const few = await this.trials(countsFrom(1, Infinity));
    requireEvidence(few[0].result, target);
    const ladder = few.some(meets) ? few : await this.trials(LADDER);
    const enough = ladder.find(meets);
    if (!enough) return ladder[ladder.length - 1];
    for (let first = WIDTH + 1; first < enough.drives; first += WIDTH) {
      const fewer = (await this.trials(countsFrom(first, enough.drives))).find(meets);
      if (fewer) return fewer;
    }
    return enough;
  }

  async trials(driveCounts: readonly number[]): Promise<DrivesTrial[]> {
    const untried = driveCounts.filter((drives) => !this.tried.has(drives));
    const results = untried.length > 0 ? await this.replayEach(untried) : [];
    for (const [at, drives] of untried.entries()) this.tried.set(drives, results[at]);
    return driveCounts.flatMap((drives) => {
      const result = this.tried.get(drives);
      return result ? { drives, result } : [];
    });
  }
}

function countsFrom(first: number, end: number): number[] {
  return Array.from({ length: Math.min(WIDTH, end - first) }, (_, at) => first + at);
}
