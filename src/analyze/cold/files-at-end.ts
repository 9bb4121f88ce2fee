import { grown } from '../../support/arrays.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import type { BatchConsumer } from '../../trace/trace.js';

/** `row` is the file's last. `idleTime` is NaN where the trace does not tell it. */
export type Visit = (batch: EventBatch, row: number, idleTime: number) => void;

const NEVER = Number.NEGATIVE_INFINITY;

/** The files that are there when a trace ends. Feed it the trace once; later passes can then visit each of them. */
export class FilesAtEnd implements BatchConsumer {
  private hasListing = false;
  private hasReads = false;
  private hasAccessTimes = false;
  private end = 0;
  private isBareListing = true;
  private rows = 0;
  /** The place of each file's last row, from 1. It is 0 once the file is deleted. */
  private lastRow = new Float64Array(0);
  private lastUse = new Float64Array(0);

  consume({ length, time, op, file, born, seen, fileCount }: EventBatch): void {
    this.lastRow = grown(this.lastRow, fileCount);
    this.lastUse = grown(this.lastUse, fileCount, NEVER);
    const { lastRow, lastUse, rows } = this;
    for (let row = 0; row < length; row++) {
      const id = file[row];
      lastRow[id] = op[row] === Op.delete ? 0 : rows + row + 1;
      this.hasListing ||= op[row] === Op.present;
      if (op[row] !== Op.present) {
        lastUse[id] = op[row] === Op.delete ? NEVER : time[row];
        this.isBareListing = false;
        this.hasReads ||= op[row] === Op.read;
      } else if (!Number.isNaN(seen[row])) {
        // A write is a use, though it leaves the access time as it was.
        lastUse[id] = Math.max(lastUse[id], seen[row], Number.isNaN(born[row]) ? NEVER : born[row]);
        if (seen[row] !== born[row]) this.hasAccessTimes = true;
      }
    }
    this.rows += length;
    if (length > 0) this.end = time[length - 1];
  }

  /** Whether a read would show however long ago it was, as it does not before a log that is added to a listing. */
  get showsReads(): boolean {
    return this.hasListing ? this.hasAccessTimes : this.hasReads;
  }

  /** For one more pass through the same trace. */
  visiting(visit: Visit): BatchConsumer {
    let rows = 0;
    return {
      consume: (batch) => {
        const { length, file } = batch;
        const { lastRow } = this;
        for (let row = 0; row < length; row++)
          if (lastRow[file[row]] === rows + row + 1) visit(batch, row, this.idleTime(batch, row));
        rows += length;
      },
    };
  }

  private idleTime({ time, file, born }: EventBatch, row: number): number {
    // Without a log, nothing is known of a file after it was listed.
    const now = this.isBareListing ? time[row] : this.end;
    const used = this.lastUse[file[row]];
    if (used !== NEVER) return now - used;
    return this.hasAccessTimes ? Number.NaN : now - born[row];
  }
}
