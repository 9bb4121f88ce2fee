import type { EventBatch, OptionalColumn } from '../batch.js';
import type { ByteInput } from '../byte-input.js';
import type { Labels } from '../labels.js';

/** The rows of one input, in the order it has them. */
export interface RowSource {
  columns: ReadonlySet<OptionalColumn>;
  rows: AsyncIterable<EventBatch>;
}

export interface TraceReader {
  name: string;
  /** Whether an input that starts with `head` is in this format. */
  recognises(head: Uint8Array): boolean;
  open(input: ByteInput, labels: Labels): RowSource;
}
