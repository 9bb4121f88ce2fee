import { type EventBatch, Op } from '../../batch.js';
import type { ByteInput } from '../byte-input.js';
import { BadRecord } from '../record-faults.js';
import type { RowSink } from '../row-sink.js';
import type { TraceReader } from './format.js';

/** Little-endian: u32 seconds, u64 id, u32 size, i64 position of the id's next request. */
const RECORD_BYTES = 24;

/** libCacheSim's binary format. Every record is a read. */
export const oracleGeneral: TraceReader = {
  name: 'oracleGeneral',
  ignores: ['columns', 'timeUnit', 'ops'],
  recognises(head) {
    const records = Math.min(16, Math.floor(head.length / RECORD_BYTES));
    for (let record = 1; record <= records; record++) {
      if (!isPosition(head.readInt32LE(record * RECORD_BYTES - 4))) return false;
    }
    // The letters of UTF-32 text, which starts with this mark, would pass for positions.
    return records > 0 && !(head.readInt32LE(0) === 0xfeff && head.readInt32LE(20) > 0);
  },
  open: (input, sink) => ({
    columns: new Set(),
    order: 'time',
    hasSizes: true,
    hasRequests: false,
    rows: readRecords(input, sink),
  }),
};

/** Whether this is the high word of a position, or of "none" as -1 or the largest number. No text looks like that. */
function isPosition(highWord: number): boolean {
  return (highWord >= -1 && highWord < 256) || highWord === 0x7fffffff;
}

async function* readRecords(input: ByteInput, sink: RowSink): AsyncIterable<EventBatch> {
  function* readWhole(bytes: Uint8Array): Iterable<EventBatch> {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; ) {
      at = readUntilFull(view, at, sink);
      if (sink.batch.isFull) yield* sink.flush();
    }
  }

  // Only a record that straddles two chunks is copied.
  const straddling = new Uint8Array(RECORD_BYTES);
  let held = 0;
  for await (const chunk of input.chunks) {
    const start = held > 0 ? Math.min(chunk.length, RECORD_BYTES - held) : 0;
    straddling.set(chunk.subarray(0, start), held);
    held += start;
    if (held === RECORD_BYTES) yield* readWhole(straddling);
    else if (held > 0) continue;
    held = (chunk.length - start) % RECORD_BYTES;
    yield* readWhole(chunk.subarray(start, chunk.length - held));
    straddling.set(chunk.subarray(chunk.length - held));
  }
  if (held === 0) return;
  sink.place++;
  sink.reject(new BadRecord(`it is cut short after ${held} of ${RECORD_BYTES} bytes.`));
}

/** Reads until the batch is full or a record is bad, and says where the next one starts. */
function readUntilFull(view: DataView, start: number, sink: RowSink): number {
  const { batch } = sink;
  const first = batch.length;
  const most = Math.min((view.byteLength - start) / RECORD_BYTES, batch.capacity - first);
  const count = writeRows(view, start, batch, first, first + most) - first;
  batch.op.fill(Op.read, first, first + count);
  batch.names.isText.fill(0, first, first + count);
  sink.addWritten(count);
  if (count === most) return start + count * RECORD_BYTES;
  sink.place++;
  sink.reject(new BadRecord('its last 8 bytes are no position, so this is not an oracleGeneral record.'));
  return start + (count + 1) * RECORD_BYTES;
}

function writeRows(view: DataView, start: number, batch: EventBatch, from: number, to: number): number {
  const { time, size } = batch;
  const { low, high } = batch.names;
  for (let row = from, at = start; row < to; row++, at += RECORD_BYTES) {
    time[row] = view.getUint32(at, true);
    low[row] = view.getInt32(at + 4, true);
    high[row] = view.getInt32(at + 8, true);
    size[row] = view.getUint32(at + 12, true);
    if (!isPosition(view.getInt32(at + 20, true))) return row;
  }
  return to;
}
