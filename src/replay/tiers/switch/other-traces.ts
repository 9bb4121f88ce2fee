// The traces, beside the real one, from which a switch's first year is worked out. They keep the real one's file ids.
import { grown } from '../../../support/arrays.js';
import { type EventBatch, isReference, Op } from '../../../trace/batch.js';
import { rowFilter } from '../../../trace/filter.js';
import { idleAt } from '../../../trace/idle-at.js';
import type { Recording } from '../../../trace/recording.js';
import type { Trace } from '../../../trace/trace.js';

const [UNMET, GONE] = [-1, -2];

function traceLike({ name, columns, paths }: Trace, batches: () => AsyncIterable<EventBatch>): Trace {
  return { name, columns, paths, repeatable: true, batches, rows: batches };
}

/** Marks the trace's end, with the id `fileCount`, which no file has. */
function endAt(time: number, { labels, fileCount }: Pick<EventBatch, 'labels' | 'fileCount'>): EventBatch {
  const batch = idleAt(time, labels);
  batch.file[0] = fileCount;
  batch.fileCount = fileCount + 1;
  return batch;
}

/**
 * The trace with its last `seconds` played again and again, until `length` seconds from their start. Each time the same
 * old files are used, if they are still there, and the files that are created are new ones.
 */
export async function repeated(trace: Recording, seconds: number, length: number): Promise<Trace> {
  const lastDelete = new Float64Array(trace.fileCount).fill(-1);
  let [end, events] = [Number.NaN, 0];
  for await (const { length: rows, op, file, time } of trace.batches()) {
    for (let row = 0; row < rows; row++, events++) if (op[row] === Op.delete) lastDelete[file[row]] = events;
    if (rows > 0) end = time[rows - 1];
  }
  const start = end - seconds;
  return traceLike(trace, async function* () {
    let fileCount = trace.fileCount;
    let labels: EventBatch['labels'] | undefined;
    for await (const batch of trace.batches()) {
      labels = batch.labels;
      yield batch;
    }
    const freeIds: number[] = [];
    for (let shift = seconds; shift < length; shift += seconds) {
      const ids = new Int32Array(trace.fileCount).fill(UNMET);
      let [position, id] = [-1, 0];
      const keeps = ({ op, file, time }: EventBatch, row: number) => {
        position++;
        if (time[row] < start || time[row] + shift > start + length) return false;
        const own = file[row];
        if (ids[own] === UNMET && op[row] === Op.create) ids[own] = freeIds.pop() ?? fileCount++;
        else if (ids[own] === UNMET) ids[own] = lastDelete[own] < position ? own : GONE;
        id = ids[own];
        if (op[row] === Op.delete) ids[own] = UNMET;
        if (op[row] === Op.delete && id !== GONE) freeIds.push(id);
        return id !== GONE && op[row] !== Op.present;
      };
      const again = rowFilter(keeps, (copy, at) => {
        copy.file[at] = id;
        copy.time[at] = Math.max(end, copy.time[at] + shift);
      });
      for await (const batch of trace.batches()) {
        const copy = again(batch);
        copy.fileCount = fileCount;
        if (copy.length > 0) yield copy;
      }
    }
    if (labels) yield endAt(start + length, { labels, fileCount });
  });
}

/** The same files over the same time. A read or a write that is its file's first row stays, since it alone tells of the file. */
export function unused(trace: Trace): Trace {
  return traceLike(trace, async function* () {
    let isLive = new Uint8Array(0);
    const filter = rowFilter(
      ({ op, file }, row) => {
        const wasLive = isLive[file[row]];
        isLive[file[row]] = Number(op[row] !== Op.delete);
        return !isReference(op[row]) || !wasLive;
      },
      (copy, at, { file }, row) => {
        copy.file[at] = file[row];
      },
    );
    let end: EventBatch | undefined;
    for await (const batch of trace.batches()) {
      if (batch.length === 0) continue;
      isLive = grown(isLive, batch.fileCount);
      end = endAt(batch.time[batch.length - 1], batch);
      const kept = filter(batch);
      kept.fileCount = batch.fileCount;
      if (kept.length > 0) yield kept;
    }
    if (end) yield end;
  });
}
