import { slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type LayoutOptions, replayLayouts, withTier } from '../replay/tiers/replay-hierarchy.js';
import { InputError } from '../support/errors.js';
import { FILES, sizeUnitOf } from '../support/size-unit.js';
import { formatDecimalSize } from '../support/units.js';
import { allowingForChance, searchDrives } from './drive-search.js';
import { settingOf } from './drives-planner.js';
import { answer, type SizeSetting } from './plan-result.js';
import type { Planner, SearchSpace } from './planner.js';
import { describeExcesses, limitsWaits, requireEvidence, shortfall } from './target.js';

/** Each is tried, since more is not always better: the files that stay take the room of the others. */
const SIZES = [0, 1e6, 1e7, 3e7, 1e8, 3e8, 1e9, 3e9, 1e10];

/** Plans the least size of file that goes to the first library, for the disk and the drives that there are. */
export function minimumSizePlanner({ trace }: SearchSpace, layout: Layout, options: LayoutOptions): Planner {
  const tape = layout.tiers.findIndex(({ library }) => library);
  if (tape === 0 || layout.provider)
    throw new InputError(`--find minimum-size needs a disk in front of a library, as in disk-lto9.`);
  const drives = options.drives ?? layout.tiers[tape].library?.drives ?? 1;
  const layouts = SIZES.map((minimumSize) => withTier(layout, tape, { minimumSize }));
  const fits = ({ tiers }: HierarchyResult) => !tiers[tape].smallFiles;
  return {
    name: layout.name,
    slowEffects: slowEffectsOf(layout),
    async plan(target) {
      if (!limitsWaits(target))
        throw new InputError(
          '--find minimum-size needs a target for waits, such as --tail-access-time 10m --percentile 95.',
        );
      const tried = (await searchDrives(trace, layouts, options, { target, given: drives })).map(
        ({ fewest, besides: [{ result }] }) => ({
          result,
          fewest: fits(result) ? settingOf(fewest, target).drives : null,
        }),
      );
      requireEvidence(tried[0].result, target);
      if (sizeUnitOf(tried[0].result) === FILES)
        throw new InputError('--find minimum-size needs the sizes of the files, and the log has none.');
      const sizeTrade = tried.map(({ result, fewest }, at): SizeSetting => {
        const setting = settingOf({ setting: drives, result }, target);
        const met = setting.met && fits(result);
        return { ...setting, minimumSize: SIZES[at], fits: fits(result), met, drives: fewest };
      });
      // Of equals the least size wins, and nothing is too small for the first.
      const lacks = tried.map(({ result }) => (fits(result) ? shortfall(result, target) : Infinity));
      const best = lacks.indexOf(Math.min(...lacks));
      const found = answer(target, tried[best].result, layout.tiers[0].capacity !== undefined);
      const nearest = best === 0 ? 'with every file going to tape' : `at ${formatDecimalSize(SIZES[best])}`;
      return {
        result: {
          ...found,
          reason: found.met ? null : `The nearest is ${describeExcesses(found.replay, target)}, ${nearest}.`,
          minimumSize: found.met ? SIZES[best] : null,
          sizeTrade,
        },
        replayOn: async (other) => (await replayLayouts(other, [allowingForChance(layouts[best])], options))[0],
      };
    },
  };
}
