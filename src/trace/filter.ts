// The one way to leave rows out of a trace, or to change them.
import { EventBatch } from './batch.js';
import { appendRow } from './readers/copy-rows.js';
import { aboutNames, type Trace, traceOfRows } from './trace.js';

/** Asked once for each row, in order. */
export type RowFilter = (batch: EventBatch, row: number) => boolean;
/** Changes row `at` of `copy`, which has just been copied from `row` of `batch`. */
export type RowMap = (copy: EventBatch, at: number, batch: EventBatch, row: number) => void;

/** Gives, for one batch after another, the rows that pass `keeps` as `map` changes them. It refills one batch. */
export function rowFilter(keeps: RowFilter, map?: RowMap): (batch: EventBatch) => EventBatch {
  let copy = new EventBatch(undefined, 0);
  return (batch) => {
    if (copy.capacity < batch.capacity || copy.labels !== batch.labels)
      copy = new EventBatch(batch.labels, batch.capacity);
    copy.clear();
    for (let row = 0; row < batch.length; row++) {
      if (!keeps(batch, row)) continue;
      appendRow(copy, batch, row);
      map?.(copy, copy.length - 1, batch, row);
    }
    return copy;
  };
}

/** The rows that pass. `position` counts the rows of the whole trace from 0. */
export function filterTrace(
  trace: Trace,
  keeps: (batch: EventBatch, row: number, position: number) => boolean,
  map?: RowMap,
): Trace {
  async function* rows() {
    let position = 0;
    const filter = rowFilter((batch, row) => keeps(batch, row, position++), map);
    for await (const batch of trace.rows()) {
      const kept = filter(batch);
      if (kept.length > 0) yield kept;
    }
  }
  const { name, columns, paths, repeatable } = trace;
  return traceOfRows({ name, columns, paths, repeatable, ...aboutNames(trace), rows });
}

/** About this share of the files, chosen by name, so that two traces of one site keep the same ones. */
export function someFiles(trace: Trace, share: number): Trace {
  return share < 1 ? filterTrace(trace, ({ names }, row) => names.hash(row) >>> 0 < share * 2 ** 32) : trace;
}

/** `map` must leave names and operations as they are. The files then keep their ids, and no name is looked up again. */
export function mapTrace(trace: Trace, map: RowMap): Trace {
  async function* batches() {
    const mapped = rowFilter(() => true, map);
    for await (const batch of trace.batches()) {
      const copy = mapped(batch);
      copy.file.set(batch.file.subarray(0, batch.length));
      copy.fileCount = batch.fileCount;
      yield copy;
    }
  }
  return { ...filterTrace(trace, () => true, map), batches };
}
