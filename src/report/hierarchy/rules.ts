import type { Threshold } from '../../plan/cheapest.js';
import type { LifecycleSummary, RuleSummary } from '../../replay/tiers/cloud/lifecycle-summary.js';
import type { HierarchyResult, Restore } from '../../replay/tiers/hierarchy-result.js';
import { BYTES, type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { formatDuration, formatNumber, formatSize } from '../../support/units.js';
import { type Content, grid, note, table } from '../answer.js';
import { listed } from '../words.js';

const MOST_SHOWN = 3;

function describeNames({ prefixes, suffixes }: RuleSummary): string {
  const patterns = (prefixes.length > 0 ? prefixes : ['']).flatMap((prefix) =>
    (suffixes.length > 0 ? suffixes : ['']).map((suffix) => `${prefix}*${suffix}`),
  );
  const more = patterns.length - MOST_SHOWN;
  return patterns.slice(0, MOST_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The files under each of a provider's rules, and what the rules deleted. */
export function lifecycleTable(summary: LifecycleSummary, unit: SizeUnit): [Content, string] {
  const { rules, filesUnderNoRule, namesBeginWithBucket, expired, bytesExpired } = summary;
  const rows = [
    ...rules.map((rule) => [
      rule.rule,
      describeNames(rule),
      rule.state === 'applied' ? formatNumber(rule.files) : rule.state,
    ]),
    ['(no rule)', '', formatNumber(filesUnderNoRule)],
  ];
  const titles = ['Rule', namesBeginWithBucket ? 'Names after the bucket' : 'Names', 'Files'];
  return [
    table(
      rows,
      titles.map((title, at) => ({ title, text: at < 2, cell: (row) => row[at] })),
    ),
    expired > 0
      ? `Files deleted by the rules: ${formatNumber(expired)}${unit === BYTES ? `, ${formatSize(bytesExpired)}` : ''}.`
      : '',
  ];
}

function when({ by, seconds }: Threshold): string {
  if (seconds === 0) return 'At once';
  return `${by === 'idle' ? 'Unused for' : 'Older than'} ${formatDuration(seconds ?? 0)}`;
}

/** What the rules do, and which files each of a provider's rules covers. */
export function rulesTables(thresholds: readonly Threshold[], result: HierarchyResult): Content {
  const { lifecycle } = result;
  const used = thresholds.filter(({ seconds }) => seconds !== null);
  const moves = table(used, [
    used.some(({ rule }) => rule) && { title: 'Rule', text: true, cell: ({ rule = '' }) => rule },
    { title: 'Files', text: true, cell: when },
    { title: 'Go to the tier', text: true, cell: ({ tier }) => tier || '(deleted)' },
  ]);
  if (!lifecycle || lifecycle.rules.length === 0) return grid(moves);
  const [covered, deletions] = lifecycleTable(lifecycle, sizeUnitOf(result));
  return [grid(moves, covered), note(deletions)];
}

/** Empty if no class needs a restore. A mean or a percentile can hide this wait, and a trace may never meet it. */
export function restoresInWords(restores: readonly Restore[]): string {
  const waits = restores.map(({ tier, restoreWait }) => `${formatDuration(restoreWait)} from ${tier}`);
  return waits.length > 0 ? `A read must wait for a restore: ${listed([...new Set(waits)])}.` : '';
}

/** The classes that a search left out, if any. */
export function archiveNotes(thresholds: readonly Threshold[]): string[] {
  const tiers = [...new Set(thresholds.filter(({ needsArchive }) => needsArchive).map(({ tier }) => tier))];
  return tiers.length > 0 ? [`--archive would also try ${listed(tiers)}, where a read waits for a restore.`] : [];
}

export function describeThreshold({ tier, by, seconds, fixed, needsArchive }: Threshold): string {
  const when = seconds === null ? 'never' : `at ${by} ${formatDuration(seconds)}`;
  return `${tier} ${when}${fixed && !needsArchive ? ' (fixed)' : ''}`;
}
