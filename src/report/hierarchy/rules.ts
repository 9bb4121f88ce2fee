import type { LifecycleSummary, RuleSummary } from '../../replay/tiers/cloud/lifecycle-summary.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { paragraph } from '../analyze/words.js';
import type { Screen } from '../text/screen.js';
import { type Column, textTable } from '../text/table.js';

const MOST_SHOWN = 3;

function describeNames({ prefixes, suffixes }: RuleSummary): string {
  const patterns = (prefixes.length > 0 ? prefixes : ['']).flatMap((prefix) =>
    (suffixes.length > 0 ? suffixes : ['']).map((suffix) => `${prefix}*${suffix}`),
  );
  const more = patterns.length - MOST_SHOWN;
  return patterns.slice(0, MOST_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function lifecycleRows({ rules, filesUnderNoRule }: LifecycleSummary): string[][] {
  return [
    ...rules.map((rule) => [
      rule.rule,
      describeNames(rule),
      rule.state === 'applied' ? formatNumber(rule.files) : rule.state,
    ]),
    ['(no rule)', '', formatNumber(filesUnderNoRule)],
  ];
}

export function lifecycleColumns({ namesBeginWithBucket }: LifecycleSummary): Column<string[]>[] {
  const titles = ['Rule', namesBeginWithBucket ? 'Names after the bucket' : 'Names', 'Files'];
  return titles.map((title, at) => ({ title, text: at < 2, cell: (row) => row[at] }));
}

export function deletionsInWords({ expired, bytesExpired }: LifecycleSummary): string {
  return expired > 0 ? `Files deleted by the rules: ${formatNumber(expired)}, ${formatSize(bytesExpired)}.` : '';
}

/** The files under each of a provider's rules, and what the rules deleted. */
export function lifecycleTable(summary: LifecycleSummary, screen: Screen): string {
  return textTable(lifecycleRows(summary), lifecycleColumns(summary), screen) + paragraph(deletionsInWords(summary));
}
