import type { EventBatch } from '../batch.js';
import { rowFilter } from '../filter.js';
import { idleAt } from '../idle-at.js';
import { aboutNames, type Trace } from '../trace.js';
import { weighRow } from './weights.js';

/**
 * The files of `source` that have a weight, by id. Bills and warm-ups go by a trace's span, so it keeps that of the
 * whole, from `firstTime` to `lastTime`.
 */
export function weightedTrace(
  source: Trace,
  weights: Float64Array,
  { firstTime, lastTime }: { firstTime: number; lastTime: number },
): Trace {
  // Id 0 is for the rows that only mark a time.
  let fileCount = 1;
  const ids = Int32Array.from(weights, (weight) => (weight > 0 ? fileCount++ : 0));
  const marking = (time: number, labels?: EventBatch['labels']) => Object.assign(idleAt(time, labels), { fileCount });

  async function* keptRows(): AsyncIterable<EventBatch> {
    const filter = rowFilter(
      ({ file }, row) => ids[file[row]] !== 0,
      (copy, at, { file }, row) => {
        copy.file[at] = ids[file[row]];
        weighRow(copy, at, weights[file[row]]);
      },
    );
    for await (const batch of source.batches()) {
      const kept = filter(batch);
      kept.fileCount = fileCount;
      if (kept.length > 0) yield kept;
    }
  }

  async function* batches(): AsyncIterable<EventBatch> {
    let reached = Number.NEGATIVE_INFINITY;
    let labels: EventBatch['labels'] | undefined;
    for await (const batch of keptRows()) {
      if (!labels && batch.time[0] > firstTime) yield marking(firstTime, batch.labels);
      labels = batch.labels;
      reached = batch.time[batch.length - 1];
      yield batch;
    }
    if (!labels && firstTime < lastTime) yield marking(firstTime);
    if (reached < lastTime) yield marking(lastTime, labels);
  }

  const { name, paths, placeOf } = source;
  const columns = new Set([...source.columns, 'weight' as const]);
  return { name, columns, paths, placeOf, ...aboutNames(source), repeatable: true, batches, rows: batches };
}
