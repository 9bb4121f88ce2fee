import type { EventBatch } from '../../trace/batch.js';

/** Hands a full batch on, and then empties it to be filled again. */
export function* drained(batch: EventBatch): Iterable<EventBatch> {
  yield batch;
  batch.clear();
}
