import type { EventBatch, OptionalColumn } from '../../batch.js';
import type { ByteInput } from '../byte-input.js';
import type { RowSink } from '../row-sink.js';

/** How an input's rows follow each other. Those of a listing get their time only once all have been seen. */
export type RowOrder = 'time' | 'newest first' | 'untimed' | 'listing';

export interface SourceTraits {
  columns: ReadonlySet<OptionalColumn>;
  order: RowOrder;
  hasSizes: boolean;
  namesBeginWithBucket?: boolean;
  /** Whether it is a listing in which nothing marks a folder. */
  mayHideFolders?: boolean;
  /** Whether its rows are requests that `settleRequests` must see. */
  hasRequests: boolean;
  /** Whether its rows carry the identities by which a second delivery is known. */
  hasIdentities?: boolean;
  /** Whether it may hold renames, or deletes of whole folders. */
  hasMoves?: boolean;
}

export interface RowSource extends SourceTraits {
  /** Adds each record to the sink, and yields from `sink.flush()` whenever its batch is full. */
  rows: AsyncIterable<EventBatch>;
}

export interface TraceReader {
  name: string;
  /** Options that have no bearing on it. */
  ignores?: readonly ('columns' | 'timeUnit' | 'ops')[];
  /** Whether an input that starts with `head` is in this format. */
  recognises(head: Buffer): boolean;
  open(input: ByteInput, sink: RowSink): RowSource | Promise<RowSource>;
}
