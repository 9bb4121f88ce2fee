// What a tier bills a file for, and how it serves one. The replay and the bill of a file's history both go by this.
// `ownSize` is that of one file, and `bytes` are those of all the `files` that it stands for in a sample.
import type { Layout, Tier } from './layout.js';

/** The bytes by which a small file is rounded up. */
export function paddingOf(tier: Tier, ownSize: number): number {
  return ownSize < tier.minimumBillableSize ? tier.minimumBillableSize - ownSize : 0;
}

export function isMonitored(tier: Tier, ownSize: number, monitoring: Layout['monitoring']): boolean {
  return tier.isMonitored && ownSize >= monitoring.minimumSize;
}

/** The byte-seconds that are left at `now` of a minimum stay that began at `since`. */
export function unservedStay(tier: Tier, since: number, now: number, bytes: number, files: number): number {
  const seconds = since + tier.minimumStay - now;
  return seconds > 0 ? seconds * Math.max(bytes, tier.minimumBillableSize * files) : 0;
}

/** Where the new contents of a file in `place` go. */
export function homeOfNewContents({ tiers, newFilesIn }: Layout, place: number): number {
  return place > 0 && tiers[place].keepsOverwrites ? place : newFilesIn;
}

/** An answer without the contents, such as "not modified", needs no restore. */
export function sparesRestore(action: Tier['onRead'], sent: number, size: number): boolean {
  return action === 'restore' && sent === 0 && size > 0;
}

/** The seconds until a restored copy can be read, or -1 once it is gone. It lasts its time from when it can be read. */
export function waitForCopy(tier: Tier, askedAt: number, now: number): number {
  const readyAt = askedAt + tier.latency;
  return now <= readyAt + tier.restoreFor ? Math.max(0, readyAt - now) : -1;
}

/** A copy's days are billed from the request, so that a restore near the trace's end is not free. */
export function copyBilledUntil(tier: Tier, askedAt: number, now: number): number {
  return Math.min(now, askedAt + tier.restoreFor);
}
