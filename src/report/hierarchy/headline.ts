import type { ReplayResult } from '../../replay/replay.js';
import { type HierarchyResult, restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { ratio } from '../../support/arrays.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { counted, formatShare } from '../analyze/words.js';
import { likely } from '../ranges.js';
import { policyLabel } from '../replay/table.js';
import { formatMoney } from '../text/format-money.js';
import { restoresInWords } from '../text/restore-words.js';
import { listed, sentences } from '../words.js';

/** What a policy without a fixed disk saves, and the recalls that it costs. */
export function savingInWords(result: ReplayResult): string {
  const { capacity, bytesSaved = 0, bytesSavedAtStart = 0, days } = result;
  const share = formatShare(ratio(bytesSaved, bytesSaved + capacity));
  const atOnce = bytesSavedAtStart > 0 ? `frees ${formatSize(bytesSavedAtStart)} of disk at once, and ` : 'frees ';
  return sentences(
    `${policyLabel(result)} ${atOnce}${formatSize(bytesSaved)}${likely(result.range?.bytesSaved, formatSize)} on average over ${counted(days, 'day')}, or ${share} of the data.`,
    `The disk holds ${formatSize(capacity)}${likely(result.range?.capacity, formatSize)} on average.`,
    `It causes ${recallsInWords(result)}.`,
  );
}

function recallsInWords(result: ReplayResult): string {
  const { misses, coldMisses, bytesRecalled, days } = result;
  const whole = (count: number) => formatNumber(Math.round(count));
  const daily = days >= 2 && misses > 0 ? `, or ${formatNumber(misses / days)} a day` : '';
  const cold = coldMisses > 0 ? `; ${formatNumber(coldMisses)} of them are the first use of a file` : '';
  const bytes = formatSize(bytesRecalled) + likely(result.range?.bytesRecalled, formatSize);
  return `${counted(misses, 'recall')}${likely(result.range?.misses, whole)}${daily}, of ${bytes} in all${cold}`;
}

/** What the one of two hierarchies that pays less for storage saves by that, and what it pays for its reads and moves. */
export function billsCompared(one: HierarchyResult, other: HierarchyResult): string {
  const monthly = ({ costPerMonth, cost }: HierarchyResult, amount: number) => (costPerMonth * amount) / cost.total;
  const storage = (result: HierarchyResult) => monthly(result, result.cost.storage);
  const [lean, plain] = [one, other].sort((a, b) => storage(a) - storage(b));
  const saving = storage(plain) - storage(lean);
  const extra = lean.costPerMonth - plain.costPerMonth + saving;
  if (lean.hierarchy === plain.hierarchy || !(saving > 0 && extra > 0 && lean.days > 0)) return '';
  const daily = (count: number) => formatNumber(count / lean.days);
  return sentences(
    `Beside ${plain.hierarchy}, ${lean.hierarchy} saves ${formatMoney(saving, lean.currency)} a month on storage, and pays ${formatMoney(extra, lean.currency)} more for reads, moves and minimums.`,
    lean.misses > 0 &&
      `${daily(lean.misses)} reads a day${likely(lean.range?.misses, daily)} come from below its first tier.`,
  );
}

/** Whether the trace was only a listing: it has files, and no time passed. */
export function isOnlyPlacement({ days, references, tiers }: HierarchyResult): boolean {
  return days === 0 && references === 0 && tiers.some(({ finalFiles }) => finalFiles > 0);
}

/** Where a hierarchy puts the files of a trace that is only a listing. */
export function placementInWords(result: HierarchyResult): string {
  const { hierarchy, tiers } = result;
  const held = tiers.filter(({ finalFiles }) => finalFiles > 0);
  const places = held.map(({ tier, finalBytes }) => `${formatSize(finalBytes)} in ${tier}`);
  return sentences(`${hierarchy} would at once put ${listed(places)}.`, restoresInWords(restoresOf(result)));
}
