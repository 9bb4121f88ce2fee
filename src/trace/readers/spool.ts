import { checkpoint } from '../../support/abort.js';
import { ChunkStore } from '../../support/chunk-store.js';
import { EventBatch, OPTIONAL_COLUMNS, type OptionalColumn } from '../batch.js';
import { Labels } from '../labels.js';
import { packBatch, unpackBatch } from '../packed-batch.js';
import { type Trace, traceOfRows } from '../trace.js';
import { appendRow } from './copy-rows.js';

const MEMORY_BYTES = 2 ** 24;

/** Rows that are kept for later, in a temporary file when they are many. */
export class Spool {
  private readonly store = new ChunkStore(MEMORY_BYTES);
  /** Shared by all readings, so they must come one after another. */
  private batch: EventBatch | undefined;

  constructor(
    private readonly labels: Labels,
    private readonly columns: ReadonlySet<OptionalColumn> = new Set(OPTIONAL_COLUMNS),
  ) {}

  add(batch: EventBatch): void {
    if (batch.length > 0) this.store.push(packBatch(batch, this.columns));
  }

  get batchCount(): number {
    return this.store.length;
  }

  /** The batches from `first` up to `end`. With `isBackwards` the last comes first; the rows of each stay in order. */
  async *batches(isBackwards = false, first = 0, end = this.batchCount): AsyncIterable<EventBatch> {
    this.batch ??= new EventBatch(this.labels);
    for (let index = first; index < end; index++) {
      await checkpoint();
      unpackBatch(this.store.at(isBackwards ? first + end - 1 - index : index), this.columns, this.batch);
      yield this.batch;
    }
  }

  close(): void {
    this.store.close();
  }
}

/** Lends `use` a trace that can be gone through again. Unlike a recording it holds no name in memory. */
export async function withSpool<T>(trace: Trace, use: (trace: Trace) => Promise<T>): Promise<T> {
  if (trace.repeatable) return use(trace);
  let spool: Spool | undefined;
  try {
    for await (const batch of trace.rows()) {
      spool ??= new Spool(batch.labels, trace.columns);
      spool.add(batch);
    }
    const kept = spool ?? new Spool(new Labels());
    return await use(traceOfRows({ ...trace, repeatable: true, rows: () => kept.batches() }));
  } finally {
    spool?.close();
  }
}

/** The same rows, the last one first. */
export async function* reversed(rows: AsyncIterable<EventBatch>, labels: Labels): AsyncIterable<EventBatch> {
  const spool = new Spool(labels);
  try {
    for await (const batch of rows) spool.add(batch);
    const turned = new EventBatch(labels);
    for await (const batch of spool.batches(true)) {
      turned.clear();
      for (let row = batch.length - 1; row >= 0; row--) appendRow(turned, batch, row);
      yield turned;
    }
  } finally {
    spool.close();
  }
}
