// What every replay means by a hit, a dirty file and traffic. The warm-up is in counted-period.ts, a resize in disk.ts.
import { Op } from '../../trace/batch.js';
import type { Tally } from './tally.js';

/** Where a file is, seen from a disk. A clean file has a current copy below the disk, a dirty one has none. */
export const UNKNOWN = 0;
export const MIGRATED = 1;
export const CLEAN = 2;
export const DIRTY = 3;

/** A reference to such a file is a hit, whatever size it gives. */
export function isOnDisk(place: number): boolean {
  return place >= CLEAN;
}

/** Whether the operation leaves the copies below out of date. A read does not, even if it shows a new size. */
export function makesDirty(op: number): boolean {
  return op !== Op.read;
}

/** A file's place after any operation but a delete, if the disk takes it. */
export function placeAfter(op: number, before: number): number {
  return makesDirty(op) || before === DIRTY ? DIRTY : CLEAN;
}

/** Counts a read or a write of a file that was in `place`. */
export function countReference(tally: Tally, size: number, place: number, weight = 1): void {
  tally.references += weight;
  tally.bytesReferenced += size;
  if (isOnDisk(place)) return;
  tally.misses += weight;
  tally.bytesRecalled += size;
  if (place === UNKNOWN) tally.coldMisses += weight;
}

/** Counts a file that leaves the disk from `place`, or new contents that pass it by. */
export function countMigration(tally: Tally, size: number, place: number): void {
  tally.bytesMigrated += size;
  if (place === DIRTY) tally.bytesWrittenBack += size;
}
