import { grown } from '../../support/arrays.js';
import type { EventBatch } from '../batch.js';
import { mapTrace } from '../filter.js';
import type { Trace } from '../trace.js';

/**
 * In a sample each file stands for `weight` like ones, and has the size of them all. So it is replayed on the disk of
 * the whole workload and bytes add up by themselves, while counts take the weight.
 */
export function isSample({ columns }: Pick<Trace, 'columns'>): boolean {
  return columns.has('weight');
}

/** Makes a row stand for `weight` files. Their bytes are whole, so that sums of them stay exact. */
export function weighRow(batch: EventBatch, row: number, weight: number): void {
  batch.weight[row] = weight;
  batch.size[row] = Math.round(batch.size[row] * weight);
  batch.sent[row] = Math.round(batch.sent[row] * weight);
}

/** As `weighRow`, for a row that may have a weight already. */
export function multiplyRow(batch: EventBatch, row: number, factor: number): void {
  const weight = batch.weight[row];
  weighRow(batch, row, factor);
  batch.weight[row] *= weight;
}

/** The trace of a site with `factor` times the files, each used as one of these is. */
export function multiplied(trace: Trace, factor: number): Trace {
  if (factor === 1) return trace;
  const columns = new Set([...trace.columns, 'weight' as const]);
  return { ...mapTrace(trace, (copy, at) => multiplyRow(copy, at, factor)), columns };
}

/** The file's own size again. */
export function sizeOfOne(size: number, weight: number): number {
  return weight === 1 ? size : Math.round(size / weight);
}

/** Each live file's weight, for what happens to it between its rows. It takes no memory unless some file has one. */
export class FileWeights {
  private weights = new Float64Array(0);

  /** Call it row by row, since an id may pass to another file within a batch. */
  note(file: number, weight: number): void {
    if (weight === 1 && file >= this.weights.length) return;
    this.weights = grown(this.weights, file + 1, 1);
    this.weights[file] = weight;
  }

  noteRow({ file, weight }: EventBatch, row: number): void {
    this.note(file[row], weight[row]);
  }

  of(file: number): number {
    return file < this.weights.length ? this.weights[file] : 1;
  }

  sizeOfOne(file: number, size: number): number {
    return sizeOfOne(size, this.of(file));
  }
}
