import type { Threshold } from '../../plan/cheapest.js';
import type { Restore } from '../../replay/tiers/hierarchy-result.js';
import { formatDuration } from '../../support/units.js';
import { listed } from '../words.js';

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
