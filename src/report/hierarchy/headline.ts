import { type HierarchyResult, restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { likely } from '../ranges.js';
import { missShare } from '../replay/headline.js';
import {
  counted,
  formatMoney,
  formatWait,
  ifInFiles,
  least,
  listed,
  policyLabel,
  realizable,
  sentences,
} from '../words.js';
import { restoresInWords } from './rules.js';
import { egressInWords, payoffInWords } from './switching.js';

export function hierarchyHeadline(results: readonly HierarchyResult[]): string[] {
  return [...costsInWords(results), ...ifInFiles(sizeUnitOf(results[0]), true)];
}

/** The cheapest of the replays, and the fastest if that is another. */
function costsInWords(all: readonly HierarchyResult[]): string[] {
  const unit = sizeUnitOf(all[0]);
  if (all.every(isOnlyPlacement))
    return [
      ...all.map(placementInWords),
      'Costs and recalls are not known. "filetide report" prices the storage alone.',
    ];
  const results = realizable(all);
  const fastest = least(results, ({ accessTime }) => accessTime.mean);
  const arePriced = results.every(({ cost, currency }) => cost.total > 0 && currency === fastest.currency);
  const cheapest = arePriced ? least(results, ({ costPerMonth }) => costPerMonth) : undefined;
  const described = (result: HierarchyResult, role: string | false) => {
    const { hierarchy, tiers, capacity, references, accessTime, cost, costPerMonth, currency } = result;
    const named = result.policy === 'rules' ? hierarchy : `${hierarchy} with ${policyLabel(result)}`;
    const name = tiers[0].capacity === null ? named : `${named} on ${unit.format(capacity)}`;
    const money = `${formatMoney(costPerMonth, currency)} a month${likely(result.range?.costPerMonth, formatMoney)}`;
    const price = cost.total > 0 ? money : 'nothing at its prices';
    return sentences(
      role ? `The ${role} is ${name}, which costs ${price}.` : `${name} costs ${price}.`,
      payoffInWords(result),
      references > 0 &&
        `Its first tier misses ${missShare(result)} of ${counted(references, 'reference')}. An access takes ` +
          `${formatWait(accessTime.mean)} on average, and the slowest ${formatWait(accessTime.max)}.`,
      restoresInWords(restoresOf(result)),
      tiers.some(({ library }) => library?.unbounded) && 'Its drives cannot keep up, so it is no option as it stands.',
    );
  };
  const isOne = !cheapest || cheapest.accessTime.mean === fastest.accessTime.mean;
  const waitsDiffer = results.some(({ accessTime }) => accessTime.mean !== fastest.accessTime.mean);
  const role = cheapest ? `cheapest${waitsDiffer ? ' and fastest' : ''}` : 'fastest';
  const lines = isOne
    ? [described(cheapest ?? fastest, results.length > 1 && role)]
    : [described(cheapest, 'cheapest'), described(fastest, 'fastest')];
  const comparison = arePriced && results.length === 2 ? [billsCompared(results[0], results[1])] : [];
  return [...lines, ...comparison, egressInWords(all.find((result) => result.egressLeftOutPerMonth) ?? fastest)].filter(
    Boolean,
  );
}

/** What the one of two hierarchies that pays less for storage saves by that, and what it pays for its reads and moves. */
function billsCompared(one: HierarchyResult, other: HierarchyResult): string {
  const monthly = ({ costPerMonth, cost }: HierarchyResult, amount: number) => (costPerMonth * amount) / cost.total;
  const storage = (result: HierarchyResult) => monthly(result, result.cost.storage);
  const [cheaper, dearer] = [one, other].sort((a, b) => storage(a) - storage(b));
  const saving = storage(dearer) - storage(cheaper);
  const extra = cheaper.costPerMonth - dearer.costPerMonth + saving;
  if (cheaper.hierarchy === dearer.hierarchy || !(saving > 0 && extra > 0 && cheaper.days > 0)) return '';
  const daily = (count: number) => formatNumber(count / cheaper.days);
  return sentences(
    `Beside ${dearer.hierarchy}, ${cheaper.hierarchy} saves ${formatMoney(saving, cheaper.currency)} a month on storage, and pays ${formatMoney(extra, cheaper.currency)} more for reads, moves and minimums.`,
    cheaper.misses > 0 &&
      `${daily(cheaper.misses)} reads a day${likely(cheaper.range?.misses, daily)} come from below its first tier.`,
  );
}

/** Whether the trace was only a listing: it has files, and no time passed. */
export function isOnlyPlacement({ days, references, tiers }: HierarchyResult): boolean {
  return days === 0 && references === 0 && tiers.some(({ finalFiles }) => finalFiles > 0);
}

/** Where a hierarchy puts the files of a trace that is only a listing. */
function placementInWords(result: HierarchyResult): string {
  const { hierarchy, tiers } = result;
  const held = tiers.filter(({ finalFiles }) => finalFiles > 0);
  const places = held.map(({ tier, finalBytes }) => `${formatSize(finalBytes)} in ${tier}`);
  return sentences(`${hierarchy} would at once put ${listed(places)}.`, restoresInWords(restoresOf(result)));
}
