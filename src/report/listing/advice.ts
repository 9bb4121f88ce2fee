import type { ListingSummary } from '../../analyze/listing.js';
import { ratio } from '../../support/arrays.js';
import { quoted } from '../../support/errors.js';
import { formatShare, formatSize } from '../../support/units.js';
import type { Advice, KeyFigure } from '../answer.js';
import { counted } from '../words.js';
import { coldAfter } from './holdings.js';

/** The waits that a rule may be given. A longer one recalls less, so it wins unless it moves much less. */
const RULE_DAYS = [365, 180, 90, 30];
const ENOUGH = 0.75;

/** What a listing can say of a file that has lain still. */
export function coldWord({ hasAccessTimes }: ListingSummary): string {
  return hasAccessTimes ? 'unused' : 'unchanged';
}

/** The rule to set for a listing that comes without a log. */
export function listingAdvice(listing: ListingSummary): Advice {
  const { hasAccessTimes, age, bytes, files, owners } = listing;
  const measure = coldWord(listing);
  const held: KeyFigure = { label: 'Held', value: formatSize(bytes), detail: counted(files, 'file') };
  if (!hasAccessTimes && age.length === 0)
    return { headline: ['The listing has no times, so it cannot show what is cold.'], figures: [held], notes: [] };
  const most = coldAfter(listing, Math.min(...RULE_DAYS)).bytes;
  const days = RULE_DAYS.find((wait) => most > 0 && coldAfter(listing, wait).bytes >= ENOUGH * most);
  if (days === undefined) {
    const answer = `No data has been ${measure} for ${Math.min(...RULE_DAYS)} days, so there is nothing cold to move yet.`;
    return { headline: [answer], figures: [held], notes: [] };
  }
  const cold = coldAfter(listing, days);
  const share = formatShare(ratio(cold.bytes, bytes));
  const [coldest] = owners.toSorted((a, b) => (b.bytesIdle90Days ?? 0) - (a.bytesIdle90Days ?? 0));
  return {
    headline: [
      `Move files that have been ${measure} for ${days} days to cheaper storage. ` +
        `That frees ${formatSize(cold.bytes)} of ${formatSize(bytes)} (${share}).`,
    ],
    figures: [
      held,
      { label: 'To move', value: formatSize(cold.bytes), detail: counted(cold.files, 'file') },
      { label: 'Left in place', value: formatSize(bytes - cold.bytes), detail: counted(files - cold.files, 'file') },
    ],
    notes: [
      owners.length > 1 && coldest.user !== null && coldest.bytesIdle90Days
        ? `The owner with most cold data is ${quoted(coldest.user)}, with ${formatSize(coldest.bytesIdle90Days)} ${measure} for 90 days.`
        : '',
      'A listing does not show how often files are read, so it cannot count the recalls that the rule would bring.',
    ].filter(Boolean),
  };
}
