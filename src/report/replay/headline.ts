import type { ReplayResult } from '../../replay/replay.js';
import { isOneMoment } from '../../replay/short-replay.js';
import { type HierarchyResult, restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { groupedBy } from '../../support/arrays.js';
import { FIT_THE_LISTING } from '../../support/caution-words.js';
import { printable } from '../../support/printable.js';
import { formatSize } from '../../support/units.js';
import { counted, formatShare } from '../analyze/words.js';
import { billsCompared, isOnlyPlacement, placementInWords, savingInWords } from '../hierarchy/headline.js';
import { ifSampled, likely } from '../ranges.js';
import { formatMoney } from '../text/format-money.js';
import { formatWait } from '../text/format-wait.js';
import { restoresInWords } from '../text/restore-words.js';
import { least, listed, realizable, sentences } from '../words.js';
import { policyLabel } from './table.js';
import { trafficInWords } from './traffic.js';

/** More disks than this are summed up as a curve. */
const MOST_DISKS = 3;

const missShare = (result: ReplayResult | HierarchyResult) =>
  formatShare(result.missRatio) + likely(result.range?.missRatio, formatShare);

export function replayAnswer(results: readonly ReplayResult[]): string {
  return ifSampled(results) + missesInWords(results);
}

export function hierarchyAnswer(results: readonly HierarchyResult[]): string {
  return ifSampled(results) + costsInWords(results);
}

/** The best policy on each of a few disks, or where the curve begins and ends. */
function missesInWords(all: readonly ReplayResult[]): string {
  if (all.every((result) => isOneMoment(result))) return listingAnswer(all);
  if (all.every(({ references }) => references === 0) && !all.every(({ bytesSaved }) => bytesSaved))
    return 'No read or write was counted, so nothing missed. Check the trace and --warmup.';
  if (all.length <= MOST_DISKS && all.every(({ bytesSaved }) => bytesSaved !== undefined))
    return all.map(savingInWords).map(printable).join('\n');
  const results = realizable(all);
  const disks = groupedBy(results, ({ capacity }) => capacity).sort(([a], [b]) => a.capacity - b.capacity);
  const { references, coldMisses } = results[0];
  const cold =
    coldMisses > 0 &&
    results.every((result) => result.coldMisses === coldMisses) &&
    `No disk gets below ${formatShare(coldMisses / references)}: those cold misses are the first use of a file.`;
  const lines = disks.length <= MOST_DISKS ? disks.map(onOneDisk) : [curveInWords(results, disks)];
  return [...lines, cold || '']
    .filter(Boolean)
    .map(printable)
    .join(lines.length > 1 ? '\n' : ' ');
}

function listingAnswer(results: readonly ReplayResult[]): string {
  const savings = results.flatMap((result) =>
    result.bytesSavedAtStart
      ? `${policyLabel(result)} would free ${formatSize(result.bytesSavedAtStart)} of disk at once.`
      : [],
  );
  return printable(sentences(...savings, 'No read or write was counted, so misses and recalls are not known.'));
}

function onOneDisk(results: readonly ReplayResult[]): string {
  const best = least(results, ({ missRatio }) => missRatio);
  const worse = results.filter(({ misses }) => misses > best.misses);
  const other = worse.find(({ policy }) => policy === 'lru') ?? worse.at(0);
  const disk = formatSize(best.capacity) + likely(best.range?.capacity, formatSize);
  const misses = `${missShare(best)} of ${counted(best.references, 'reference')}`;
  return sentences(
    other
      ? `On ${disk} of disk, ${policyLabel(best)} misses least: ${misses}, against ${formatShare(other.missRatio)} for ${policyLabel(other)}.`
      : `On ${disk} of disk, ${results.length > 1 ? 'each policy' : policyLabel(best)} misses ${misses}.`,
    trafficInWords(best, results),
  );
}

function curveInWords(results: readonly ReplayResult[], disks: readonly ReplayResult[][]): string {
  const curves = groupedBy(results, ({ policy }) => policy);
  const shared = disks.filter((disk) => disk.length === curves.length);
  const wins = (curve: readonly ReplayResult[]) =>
    shared.filter((disk) =>
      disk.some((own) => curve.includes(own) && disk.every(({ misses }) => misses >= own.misses)),
    );
  const score = (curve: readonly ReplayResult[]) => (shared.length > 1 ? wins(curve) : curve).length;
  const best = least(curves, (curve) => -score(curve)).toSorted((a, b) => a.capacity - b.capacity);
  // Policies without a fixed disk have a point each.
  if (best.length === 1) return `${onOneDisk(disks[0])} ${onOneDisk(disks[disks.length - 1])}`;
  const points = [...new Set([best[0], best[Math.floor(best.length / 2)], best[best.length - 1]])];
  const middle = points[points.length >> 1];
  const along = listed(points.map((point) => `${missShare(point)} on ${formatSize(point.capacity)}`));
  const name = policyLabel(best[0]);
  return sentences(
    curves.length > 1 &&
      shared.length > 1 &&
      `${name} has the fewest misses on ${wins(best).length} of the ${shared.length} disk sizes compared.`,
    `Of ${counted(best[0].references, 'reference')}, ${name} misses ${along}.`,
    trafficInWords(
      middle,
      results.filter(({ capacity }) => capacity === middle.capacity),
    ),
  );
}

/** The cheapest of the replays, and the fastest if that is another. */
function costsInWords(all: readonly HierarchyResult[]): string {
  if (all.every(isOnlyPlacement))
    return [...all.map(placementInWords).map(printable), `Costs and recalls are not known. ${FIT_THE_LISTING}`].join(
      '\n',
    );
  const results = realizable(all);
  const fastest = least(results, ({ accessTime }) => accessTime.mean);
  const arePriced = results.every(({ cost, currency }) => cost.total > 0 && currency === fastest.currency);
  const cheapest = arePriced ? least(results, ({ costPerMonth }) => costPerMonth) : undefined;
  const described = (result: HierarchyResult, role: string | false) => {
    const { hierarchy, tiers, capacity, references, accessTime, cost, costPerMonth, currency } = result;
    const name =
      tiers[0].capacity === null ? hierarchy : `${hierarchy} with ${policyLabel(result)} on ${formatSize(capacity)}`;
    const money = `${formatMoney(costPerMonth, currency)} a month${likely(result.range?.costPerMonth, formatMoney)}`;
    const price = cost.total > 0 ? money : 'nothing at its prices';
    return sentences(
      role ? `The ${role} is ${name}, which costs ${price}.` : `${name} costs ${price}.`,
      references > 0 &&
        `Its first tier misses ${missShare(result)} of ${counted(references, 'reference')}. An access takes ` +
          `${formatWait(accessTime.mean)} on average, and the slowest ${formatWait(accessTime.max)}.`,
      restoresInWords(restoresOf(result)),
      tiers.some(({ library }) => library?.unbounded) && 'Its drives cannot keep up, so it is no option as it stands.',
    );
  };
  const isOne = !cheapest || cheapest.accessTime.mean === fastest.accessTime.mean;
  const lines = isOne
    ? [described(cheapest ?? fastest, results.length > 1 && (cheapest ? 'cheapest and fastest' : 'fastest'))]
    : [described(cheapest, 'cheapest'), described(fastest, 'fastest')];
  const comparison = arePriced && results.length === 2 ? [billsCompared(results[0], results[1])] : [];
  return [...lines, ...comparison].filter(Boolean).map(printable).join('\n');
}
