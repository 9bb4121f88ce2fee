import { inBytes } from '../replay/capacities.js';
import { slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import { type HierarchyResult, librariesOf } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type LayoutOptions, replayLayouts, withTier } from '../replay/tiers/replay-hierarchy.js';
import { sum } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { together } from '../support/side-by-side.js';
import { formatDuration, formatNumber } from '../support/units.js';
import { allowingForChance, MOST_DRIVES_TRIED, searchDrives } from './drive-search.js';
import { answer, type DriveSetting } from './plan-result.js';
import type { Planner, SearchSpace } from './planner.js';
import type { Trial } from './search/attempts.js';
import { describeExcesses, figuresOf, limitsWaits, type PlanTarget, requireEvidence, shortfall } from './target.js';

/** The disks that an answer is compared with, as multiples of its own. */
const OTHER_DISKS = [0.25, 0.5, 1, 2, 4];

/** Plans a library's drives. With `showsTrade`, each answer also has the drives that other disks would need. */
export function drivesPlanner(
  { trace, peakLiveBytes }: SearchSpace,
  layout: Layout,
  options: LayoutOptions,
  showsTrade: boolean,
): Planner {
  const { capacity } = layout.tiers[0];
  const [own] = inBytes([capacity ?? 0], peakLiveBytes);
  const disks = OTHER_DISKS.map((times) => Math.min(Math.round(own * times), Math.max(own, peakLiveBytes)));
  const trade = showsTrade && own > 0 ? [...new Set(disks)] : [];
  const others = trade.filter((bytes) => bytes !== own);
  return {
    name: layout.name,
    slowEffects: slowEffectsOf(layout),
    async plan(target) {
      if (!limitsWaits(target)) {
        throw new InputError('--find drives needs a target for waits, such as --tail-access-time 10m --percentile 95.');
      }
      const otherLayouts = others.map((bytes) => withTier(layout, 0, { capacity: String(bytes) }));
      const [[{ fewest: trial, besides }], traded] = await together(
        () => searchDrives(trace, [layout], options, { target, isAnswer: true }),
        () => searchDrives(trace, otherLayouts, options, { target }),
      );
      requireEvidence(trial.result, target);
      const found = answer(target, trial.result, capacity !== undefined);
      const diskTrade = trade.map((bytes) => settingOf(traded[others.indexOf(bytes)]?.fewest ?? trial, target));
      const result = {
        ...found,
        drives: found.met ? trial.setting : null,
        reason: found.met ? null : whyNoDrivesDo(trial, target, layout),
        nearbyDrives: besides.map((other) => ({ ...settingOf(other, target), drives: other.setting })),
        diskTrade,
      };
      const capped = (drives: number) => Math.min(drives, MOST_DRIVES_TRIED);
      return {
        result,
        searched: { setting: trial.setting, field: 'drives', valueIn: (_replay, drives) => capped(drives) },
        replayOn: async (other, drives) =>
          (await replayLayouts(other, [allowingForChance(layout)], options, [capped(drives)]))[0],
      };
    },
  };
}

export function settingOf({ setting: drives, result }: Trial<HierarchyResult>, target: PlanTarget): DriveSetting {
  const met = shortfall(result, target) === 0;
  const libraries = librariesOf(result);
  const { accessTime = 0, tailAccessTime = 0 } = figuresOf(result, target.percentile);
  return {
    capacity: result.capacity,
    drives: met ? drives : null,
    met,
    missRatio: result.missRatio,
    accessTime,
    tailAccessTime,
    utilisation: Math.max(...libraries.map(({ utilisation }) => utilisation)),
    unbounded: libraries.some(({ unbounded }) => unbounded),
    costPerMonth: result.costPerMonth,
  };
}

export function whyNoDrivesDo(
  { setting: drives, result }: Trial<HierarchyResult>,
  target: PlanTarget,
  { tiers }: Layout,
): string {
  const isSorted = tiers.every(({ library }) => !library || library.order === 'position');
  const { accessTime: _mean, tailAccessTime: _tail, ...counts } = target;
  if (shortfall(result, counts) > 0) {
    return `Drives do not change what is recalled: any number gives ${describeExcesses(result, counts)}. A larger disk may do.`;
  }
  return `Even ${drives} drives give ${describeExcesses(result, target)}. ${causeOfWaits(result, isSorted)}`;
}

function causeOfWaits(result: HierarchyResult, isSorted: boolean): string {
  const libraries = librariesOf(result);
  const [{ recalls, volumes, queueWait, recallTime, unbounded }] = libraries.toSorted((a, b) => b.recalls - a.recalls);
  if (recalls === 0)
    return unbounded ? 'The writes alone are too many.' : 'Nothing is recalled, so the other tiers are too slow.';
  const waiting = sum(libraries.map((library) => library.recalls + library.sharedRecalls)) / result.references;
  const share = `${formatNumber(Math.min(waiting, 1) * 100)}% of references wait for tape`;
  const service = recallTime.mean - queueWait.mean;
  const advice = 'Allow longer, or recall less with a larger disk.';
  if (!unbounded && queueWait.mean < service / 4) {
    return `${share}, and with no queue a recall still takes ${formatDuration(service)} on average. ${advice}`;
  }
  const sorting = isSorted ? '' : ` If your system sorts a volume's recalls, set the library's order to "position".`;
  const few = volumes < MOST_DRIVES_TRIED ? `the files lie on ${volumes} volume${volumes === 1 ? '' : 's'} and ` : '';
  return (
    `${share}, and a recall queues ${formatDuration(queueWait.mean)} on average, since ${few}a volume is in one drive ` +
    `at a time. ${advice}${sorting}`
  );
}
