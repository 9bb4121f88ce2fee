import { type EventBatch, Op } from '../../batch.js';
import { rowFilter } from '../../filter.js';
import type { Cells } from '../fields/cells.js';
import type { ReadPass } from '../read-pass.js';

/**
 * A hash of a record's identity, by which a second delivery is dropped. In a log it travels in
 * `born`, which only `present` rows use, and which must be NaN on unmarked rows.
 */
export function identityOf({ bytes, words, start, end }: Cells, cell: number): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b1;
  for (let at = start[cell]; at < end[cell]; ) {
    const step = at + 4 <= end[cell] ? 4 : 1;
    const code = step === 4 ? words.getInt32(at, true) : bytes[at];
    at += step;
    low = Math.imul(((low << 15) | (low >>> 17)) ^ code, 0xcc9e2d51);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ code, 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Drops each row that has the time and the identity of an earlier one. */
export async function* withoutRedelivered(
  batches: AsyncIterable<EventBatch>,
  { log }: ReadPass,
): AsyncIterable<EventBatch> {
  const identities = new Set<number>();
  let identitiesTime = Number.NaN;

  function isRepeat({ op, born, time }: EventBatch, row: number): boolean {
    if (op[row] === Op.present || Number.isNaN(born[row])) return false;
    if (time[row] !== identitiesTime) identities.clear();
    identitiesTime = time[row];
    return identities.size === identities.add(born[row]).size;
  }

  const firstDeliveries = rowFilter((batch, row) => {
    if (!isRepeat(batch, row)) return true;
    log.leaveOut('record delivered twice');
    return false;
  });
  for await (const batch of batches) {
    const kept = firstDeliveries(batch);
    if (kept.length > 0) yield kept;
  }
}
