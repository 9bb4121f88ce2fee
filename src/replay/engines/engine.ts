import { InputError } from '../../support/errors.js';
import type { EventBatch } from '../../trace/batch.js';
import type { BatchConsumer } from '../../trace/trace.js';
import type { Access, Writable } from '../policy.js';
import type { Tally } from './tally.js';

/** Replays one policy, at one capacity or several. */
export interface Engine extends BatchConsumer {
  /** Where a batch can take long: `consume` in parts. It starts at row `from`, and gives the first row that is left, which may be the same. */
  consumePart?(batch: EventBatch, from: number): number;
  /** The counts so far, if it has one capacity and the warm-up is over. They can only grow. */
  soFar?(): Tally | undefined;
  /** Ends the replay, and gives one tally for each capacity. */
  finish(): Tally[];
}

/** When the file of a `present` row was last used. A change after its last read is a use, as listings often show. */
export function lastUseOfPresent({ time, born, seen }: EventBatch, row: number): number {
  const lastUse = Number.isNaN(seen[row]) || born[row] > seen[row] ? born[row] : seen[row];
  return Number.isNaN(lastUse) ? time[row] : Math.min(lastUse, time[row]);
}

/** When the file of a `present` row was created. Without `born` that is its last use. */
export function birthOfPresent(batch: EventBatch, row: number): number {
  const lastUse = lastUseOfPresent(batch, row);
  return Number.isNaN(batch.born[row]) ? lastUse : Math.min(batch.born[row], lastUse);
}

export function blankAccess(): Writable<Access> {
  const unset = Number.NaN;
  return {
    time: unset,
    size: unset,
    lastUse: unset,
    born: unset,
    position: unset,
    nextPosition: unset,
    nextTime: unset,
  };
}

export function notOnDisk(victim: unknown, { position }: Access): InputError {
  return new InputError(`At event ${position + 1} evict() gave ${victim}, which is not a file that it holds.`);
}
