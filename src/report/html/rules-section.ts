import type { Threshold } from '../../plan/cheapest.js';
import type { HierarchyResult } from '../../replay/tiers/hierarchy-result.js';
import { formatDuration } from '../../support/units.js';
import { deletionsInWords, lifecycleColumns, lifecycleRows } from '../hierarchy/rules.js';
import type { Column } from '../text/table.js';
import { grid, html, type Markup, paragraph } from './markup.js';
import { table } from './table.js';

function when({ by, seconds }: Threshold): string {
  if (seconds === 0) return 'At once';
  return `${by === 'idle' ? 'Unused for' : 'Older than'} ${formatDuration(seconds ?? 0)}`;
}

/** What the rules do, and which files each of a provider's rules covers. */
export function rulesTables(thresholds: readonly Threshold[], { lifecycle }: HierarchyResult): Markup | undefined {
  const used = thresholds.filter(({ seconds }) => seconds !== null);
  const rule: Column<Threshold> = { title: 'Rule', text: true, cell: ({ rule = '' }) => rule };
  const moves = table(used, [
    ...(used.some((threshold) => threshold.rule) ? [rule] : []),
    { title: 'Files', text: true, cell: when },
    { title: 'Go to the tier', text: true, cell: ({ tier }) => tier || '(deleted)' },
  ]);
  if (!lifecycle || lifecycle.rules.length === 0) return grid(moves);
  const covered = table(lifecycleRows(lifecycle), lifecycleColumns(lifecycle));
  return html`${grid(moves, covered)}${paragraph(deletionsInWords(lifecycle), 'note')}`;
}
