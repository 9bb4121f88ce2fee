import { type Channel, Thread } from '../support/thread.js';
import type { EventBatch, OptionalColumn } from '../trace/batch.js';
import { Labels } from '../trace/labels.js';
import { mergeByTime } from '../trace/readers/merge.js';
import { BatchSender, receiveBatches } from '../trace/threads/batch-channel.js';
import { GENERATOR_MODULE } from './generator-thread.js';
import type { Shard } from './site.js';
import { type Workload, workloadColumns, workloadRows } from './workload-rows.js';

/** Makes the workload on `threads` other threads, each with a range of its users, while this one consumes it. */
export async function* generateInThreads(
  workload: Workload,
  columns: ReadonlySet<OptionalColumn>,
  threads: number,
): AsyncIterable<EventBatch> {
  const { index, count } = workload.shard ?? { index: 1, count: 1 };
  const pieceOf = (piece: number): Shard | undefined =>
    threads === 1 ? workload.shard : { index: (index - 1) * threads + piece + 1, count: count * threads };
  const makers = Array.from({ length: threads }, (_, piece) =>
    Thread.start(GENERATOR_MODULE, sendRows, { ...workload, shard: pieceOf(piece) }),
  );
  try {
    const labels = new Labels();
    const pieces = makers.map((maker) => receiveBatches(maker, columns, labels));
    yield* threads === 1 ? pieces[0] : mergeByTime(pieces, labels);
  } finally {
    await Promise.all(makers.map((maker) => maker.stop()));
  }
}

export async function sendRows(workload: Workload, channel: Channel): Promise<void> {
  const sender = new BatchSender([channel], workloadColumns(workload));
  for (const batch of workloadRows(workload)) await sender.send(batch);
  await sender.end();
}
