import type { StorageStudy } from '../../plan/storage-study.js';
import { type HierarchyResult, librariesOf, restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { sum } from '../../support/arrays.js';
import type { Interval } from '../../support/range.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber, formatShare } from '../../support/units.js';
import type { Advice, KeyFigure } from '../answer.js';
import { keyFigure } from '../ranges.js';
import { counted, formatMoney, formatWait, sentences } from '../words.js';
import { hierarchyHeadline } from './headline.js';
import { restoresInWords } from './rules.js';
import { libraryRows, overloadInWords } from './tape-library.js';

const NEARLY_AS_FAST = 1.1;

export function costFigure({ costPerMonth, currency }: HierarchyResult, range?: Interval): KeyFigure | undefined {
  const money = (amount: number) => formatMoney(amount, currency);
  return costPerMonth > 0 ? keyFigure('Cost a month', costPerMonth, money, range) : undefined;
}

export function waitFigure({ accessTime }: HierarchyResult, range?: Interval): KeyFigure {
  const detail = `The slowest takes ${formatWait(accessTime.max)}`;
  return { ...keyFigure('Mean wait', accessTime.mean, formatWait, range), detail };
}

export function firstTierFigure(result: HierarchyResult, range?: Interval): KeyFigure {
  const [first] = result.tiers;
  const label = first.capacity === null ? `Mean held in ${first.tier}` : `Size of ${first.tier}`;
  return keyFigure(label, result.capacity, sizeUnitOf(result).format, range);
}

/** Where more drives stop paying, by the mean wait. */
function drivesInWords({ result, drives }: StorageStudy): string[] {
  const steady = drives.find(({ isGiven }) => isGiven)?.points.filter(({ unbounded }) => !unbounded) ?? [];
  const most = steady.at(-1);
  const enough = most && steady.find(({ accessTime }) => accessTime <= NEARLY_AS_FAST * most.accessTime);
  if (!most || !enough || enough === most) return [];
  return [
    `In ${result.hierarchy}, more than ${counted(enough.drives, 'drive')} ${enough.drives === 1 ? 'gains' : 'gain'} little: the mean wait is ` +
      `${formatWait(enough.accessTime)} with ${enough.drives}, and ${formatWait(most.accessTime)} with ${most.drives}.`,
  ];
}

/** What the hierarchies cost as they stand, with the figures of the cheapest. */
export function storageAdvice(storage: readonly StorageStudy[]): Advice {
  const results = storage.map(({ result }) => result);
  const [cheapest] = results.toSorted((a, b) => a.costPerMonth - b.costPerMonth);
  const { range } = cheapest;
  const cost = costFigure(cheapest, range?.costPerMonth);
  const [library] = librariesOf(cheapest);
  const searches = [
    storage.some(({ thresholds }) => thresholds.some(({ fixed }) => !fixed)) &&
      'The rules are priced as they stand: "filetide plan" finds the cheapest ones.',
    storage.some(({ drives }) => drives.length > 0) &&
      '"filetide plan --find drives" finds the fewest drives for a wait.',
  ];
  return {
    headline: hierarchyHeadline(results),
    figures: [
      cost && { ...cost, detail: results.length > 1 ? `These figures are for ${cheapest.hierarchy}` : undefined },
      firstTierFigure(cheapest, range?.capacity),
      library && {
        label: 'Drives',
        value: formatNumber(library.drives),
        detail: `${formatShare(library.utilisation)} busy`,
      },
      waitFigure(cheapest, range?.['accessTime.mean']),
    ],
    notes: [
      ...results.flatMap(libraryRows).flatMap(overloadInWords),
      ...storage.flatMap(drivesInWords),
      sentences(...searches),
    ].filter(Boolean),
  };
}

/** A listing's advice, with what it costs to keep the files where the cheapest hierarchy's rules would put them. */
export function storedAdvice(ofListing: Advice, storage: readonly StorageStudy[]): Advice {
  const costOf = ({ storedPerMonth }: StorageStudy) => sum(storedPerMonth.byTier);
  const [cheapest] = storage.filter((study) => costOf(study) > 0).sort((a, b) => costOf(a) - costOf(b));
  if (!cheapest) return ofListing;
  const { hierarchy, currency, tiers } = cheapest.result;
  const [cost, unmoved] = [costOf(cheapest), cheapest.storedPerMonth.inFirstTier].map((amount) =>
    formatMoney(amount, currency),
  );
  const against = cost === unmoved ? '' : `, against ${unmoved} if all were in ${tiers[0].tier}`;
  return {
    headline: [
      sentences(
        `${hierarchy}${storage.length > 1 ? ' costs least: it' : ''} stores these files for ${cost} a month${against}.`,
        restoresInWords(restoresOf(cheapest.result)),
      ),
    ],
    figures: [
      { label: 'Storage a month', value: cost, detail: 'without requests or recalls' },
      ...ofListing.figures.slice(0, 1),
    ],
    notes: [sentences('Going by the listing alone, without prices:', ...ofListing.headline), ...ofListing.notes],
  };
}
