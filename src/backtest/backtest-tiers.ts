// Holds the bills, recalls and waits that a part predicts against those of the whole.
import { replayHierarchyWithRanges } from '../ranges/estimates.js';
import type { RangeOptions } from '../ranges/wants-range.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import { type HierarchyChoice, loadLayouts } from '../replay/tiers/load-hierarchy.js';
import { hasFirstCapacity } from '../replay/tiers/replay-hierarchy.js';
import type { Trace } from '../trace/trace.js';
import type { BacktestFigure } from './backtest-result.js';

const FIGURES = {
  costPerMonth: ({ costPerMonth }: HierarchyResult) => costPerMonth,
  misses: ({ misses }: HierarchyResult) => misses,
  'accessTime.mean': ({ accessTime }: HierarchyResult) => accessTime.mean,
};

/** Each hierarchy's replay of the whole trace, and how it was asked for. */
export interface TierTruths {
  choice: HierarchyChoice;
  how: RangeOptions;
  replays: HierarchyResult[];
}

export async function tierTruthsOf(whole: Trace, choice: HierarchyChoice, how: RangeOptions): Promise<TierTruths> {
  return { choice, how, replays: await replayHierarchyWithRanges(whole, { ...choice, ...how, range: false }) };
}

/** What a prediction says, and the simple guess: the part's own figures, as a sum over so many parts where they add up. */
export async function tierFiguresOf(
  { choice, how, replays }: TierTruths,
  prediction: Trace,
  part: Trace,
  { users, days }: { users: number; days: number },
): Promise<BacktestFigure[]> {
  const layouts = await loadLayouts(choice);
  const times = { costPerMonth: users, misses: users * days, 'accessTime.mean': 1 };
  const figures: BacktestFigure[] = [];
  for (const [at, truth] of replays.entries()) {
    // A first tier that is a share of the data keeps the bytes that it has in the whole.
    const replayOn = async (trace: Trace, range: boolean | undefined, share = 1) => {
      const capacities = hasFirstCapacity(layouts[at]) ? [Math.round(truth.capacity * share)] : undefined;
      const hierarchies = [choice.hierarchies[at]];
      return (await replayHierarchyWithRanges(trace, { ...choice, ...how, hierarchies, capacities, range }))[0];
    };
    const [predicted, own] = [await replayOn(prediction, how.range), await replayOn(part, false, 1 / users)];
    for (const figure of Object.keys(FIGURES) as (keyof typeof FIGURES)[]) {
      const read = FIGURES[figure];
      figures.push({
        figure,
        hierarchy: truth.hierarchy,
        truth: read(truth),
        predicted: read(predicted),
        baseline: read(own) * times[figure],
        range: predicted.range?.[figure] ?? null,
      });
    }
  }
  return figures;
}
