import { EventBatch } from '../trace/batch.js';
import { appendRow } from '../trace/readers/copy-rows.js';
import { weighRow } from '../trace/sampling/weights.js';
import { type Trace, traceOfRows } from '../trace/trace.js';

/** The trace of a site with `factor` times the files, each used as one of these is. */
export function multiplied(trace: Trace, factor: number): Trace {
  if (factor === 1) return trace;
  async function* rows() {
    let out: EventBatch | undefined;
    for await (const batch of trace.rows()) {
      if (!out || out.capacity < batch.length) out = new EventBatch(batch.labels, batch.capacity);
      out.clear();
      for (let row = 0; row < batch.length; row++) {
        appendRow(out, batch, row);
        multiplyRow(out, row, factor);
      }
      yield out;
    }
  }
  const { name, paths, repeatable } = trace;
  return traceOfRows({ name, paths, repeatable, columns: new Set([...trace.columns, 'weight']), rows });
}

export function multiplyRow(batch: EventBatch, row: number, factor: number): void {
  const weight = batch.weight[row];
  weighRow(batch, row, factor);
  batch.weight[row] *= weight;
}
