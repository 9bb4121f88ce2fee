import type { ReplayResult } from '../../replay/replay.js';
import { isOneMoment } from '../../replay/short-replay.js';
import type { HierarchyResult } from '../../replay/tiers/hierarchy-result.js';
import { groupedBy, ratio } from '../../support/arrays.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { formatNumber, formatShare, formatSize } from '../../support/units.js';
import { likely } from '../ranges.js';
import { counted, least, listed, policyLabel, realizable, sentences } from '../words.js';
import { trafficInWords } from './traffic.js';

/** More disks than this are summed up as a curve. */
const MOST_DISKS = 3;
/** A policy with up to this share more misses than the best is as good, since another week could turn their order. */
const AS_GOOD = 0.01;

export const missShare = (result: ReplayResult | HierarchyResult) =>
  formatShare(result.missRatio) + likely(result.range?.missRatio, formatShare);

/** The best policy on each of a few disks, or where the curve begins and ends. */
export function missesInWords(all: readonly ReplayResult[]): string[] {
  if (all.every((result) => isOneMoment(result))) return [listingAnswer(all)];
  if (all.every(({ references }) => references === 0) && !all.every(({ bytesSaved }) => bytesSaved))
    return ['No read or write was counted, so nothing missed. Check the trace and --warmup.'];
  if (all.length <= MOST_DISKS && all.every(({ bytesSaved }) => bytesSaved !== undefined))
    return all.map(savingInWords);
  const results = realizable(all);
  const disks = groupedBy(results, ({ capacity }) => capacity).sort(([a], [b]) => a.capacity - b.capacity);
  const { references, coldMisses } = results[0];
  const cold =
    coldMisses > 0 &&
    results.every((result) => result.coldMisses === coldMisses) &&
    `No disk gets below ${formatShare(coldMisses / references)}: those cold misses are the first use of a file.`;
  const lines = disks.length <= MOST_DISKS ? disks.map(onOneDisk) : [curveInWords(results, disks)];
  return lines.length > 1 ? lines.concat(cold || []) : [sentences(...lines, cold)];
}

function listingAnswer(results: readonly ReplayResult[]): string {
  const savings = results.flatMap((result) =>
    result.bytesSavedAtStart
      ? `${policyLabel(result)} would free ${formatSize(result.bytesSavedAtStart)} of disk at once.`
      : [],
  );
  return sentences(...savings, 'No read or write was counted, so misses and recalls are not known.');
}

function onOneDisk(results: readonly ReplayResult[]): string {
  const unit = sizeUnitOf(results[0]);
  const best = least(results, ({ missRatio }) => missRatio);
  const worse = results.filter(({ misses }) => misses > best.misses * (1 + AS_GOOD));
  const other = worse.find(({ policy }) => policy === 'lru') ?? worse.at(0);
  const asGood = results.filter((result) => result !== best && !worse.includes(result));
  const about = asGood.some(({ misses }) => misses > best.misses) ? 'about ' : '';
  const disk = unit.disk(unit.format(best.capacity) + likely(best.range?.capacity, unit.format));
  const misses = `${missShare(best)} of ${counted(best.references, 'reference')}`;
  return sentences(
    other
      ? `On ${disk}, ${policyLabel(best)} misses least: ${misses}, against ${formatShare(other.missRatio)} for ${policyLabel(other)}.`
      : `On ${disk}, ${results.length > 1 ? 'each policy' : policyLabel(best)} misses ${about}${misses}.`,
    other && asGood.length > 0 && `It is ${about}the same with ${listed(asGood.map(policyLabel))}.`,
    trafficInWords(best, results),
  );
}

function curveInWords(results: readonly ReplayResult[], disks: readonly ReplayResult[][]): string {
  const unit = sizeUnitOf(results[0]);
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
  const along = listed(points.map((point) => `${missShare(point)} on ${unit.format(point.capacity)}`));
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

/** What a policy without a fixed disk saves, and the recalls that it costs. */
function savingInWords(result: ReplayResult): string {
  const unit = sizeUnitOf(result);
  const { capacity, bytesSaved = 0, bytesSavedAtStart = 0, days } = result;
  const share = formatShare(ratio(bytesSaved, bytesSaved + capacity));
  const atOnce = bytesSavedAtStart > 0 ? `frees ${unit.disk(unit.format(bytesSavedAtStart))} at once, and ` : 'frees ';
  return sentences(
    `${policyLabel(result)} ${atOnce}${unit.format(bytesSaved)}${likely(result.range?.bytesSaved, unit.format)} on average over ${counted(days, 'day')}, or ${share} of the data.`,
    `The disk holds ${unit.format(capacity)}${likely(result.range?.capacity, unit.format)} on average.`,
    `It causes ${recallsInWords(result)}.`,
  );
}

function recallsInWords(result: ReplayResult): string {
  const unit = sizeUnitOf(result);
  const { misses, coldMisses, bytesRecalled, days } = result;
  const whole = (count: number) => formatNumber(Math.round(count));
  const daily = days >= 2 && misses > 0 ? `, or ${formatNumber(misses / days)} a day` : '';
  const cold = coldMisses > 0 ? `; ${formatNumber(coldMisses)} of them are the first use of a file` : '';
  const bytes = unit.format(bytesRecalled) + likely(result.range?.bytesRecalled, unit.format);
  return `${counted(misses, 'recall')}${likely(result.range?.misses, whole)}${daily}, of ${bytes} in all${cold}`;
}
