import type { Tally } from './tally.js';

/** The most that a replay may count and still meet a search's target. One that counts more is given up. */
export interface Allowance {
  misses: number;
  /** How many of them no setting prevents. They are spent from the start, which ends a hopeless replay sooner. */
  coldMisses: number;
  bytesRecalled: number;
  /** Recalled or written back. */
  bytesMoved: number;
}

/** `counted` is the tally so far, if the engine can tell. */
export function isOverspent(allowance: Allowance | undefined, counted: Tally | undefined): boolean {
  if (!allowance || !counted) return false;
  const { misses, coldMisses, bytesRecalled, bytesWrittenBack } = counted;
  return (
    misses + Math.max(0, allowance.coldMisses - coldMisses) > allowance.misses ||
    bytesRecalled > allowance.bytesRecalled ||
    bytesRecalled + bytesWrittenBack > allowance.bytesMoved
  );
}
