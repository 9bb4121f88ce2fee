import { InputError } from '../../support/errors.js';
import { EventBatch } from '../batch.js';
import type { ByteInput } from '../byte-input.js';
import type { TraceReader } from './format.js';

/** Little-endian: u32 seconds, u64 id, u32 size, i64 position of the id's next request. */
const RECORD_BYTES = 24;

/** libCacheSim's binary format. Every record is a read. */
export const oracleGeneral: TraceReader = {
  name: 'oracleGeneral',
  // The top bytes of a position are all 0, or all 0xff for "none"; no text has that.
  recognises: (head) => head.length >= RECORD_BYTES && head[22] === head[23] && (head[23] === 0 || head[23] === 0xff),
  open: (input, labels) => ({ columns: new Set(), rows: readRecords(input, new EventBatch(labels)) }),
};

async function* readRecords(input: ByteInput, batch: EventBatch): AsyncIterable<EventBatch> {
  let rest: Uint8Array = new Uint8Array(0);
  let records = 0;
  let latest = 0;
  for await (const chunk of input.chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    while (at + RECORD_BYTES <= bytes.length) {
      batch.length = Math.min(batch.capacity, Math.floor((bytes.length - at) / RECORD_BYTES));
      for (let row = 0; row < batch.length; row++, at += RECORD_BYTES) {
        const time = view.getUint32(at, true);
        if (time < latest) {
          throw new InputError(`${input.name}, record ${records + row + 1}: time ${time} is before ${latest}.`);
        }
        latest = time;
        batch.time[row] = time;
        batch.names.setWords(row, view.getUint32(at + 4, true), view.getUint32(at + 8, true));
        batch.size[row] = view.getUint32(at + 12, true);
      }
      records += batch.length;
      yield batch;
    }
    rest = bytes.subarray(at);
  }
  if (rest.length > 0) {
    throw new InputError(
      `${input.name}, record ${records + 1}: cut short after ${rest.length} of ${RECORD_BYTES} bytes.`,
    );
  }
}
