import { grown } from '../../support/arrays.js';
import { EventBatch, isReference } from '../../trace/batch.js';
import { FileIds } from '../../trace/file-ids.js';
import { Labels, NO_LABEL } from '../../trace/labels.js';
import type { BatchConsumer } from '../../trace/trace.js';

/** Counts requests and volumes. A request is the references with one `request` and one `user`, wherever they lie. */
export class RequestTally implements BatchConsumer {
  labels = new Labels();
  /** References by volume code. */
  readonly volumeReferences = new Map<number, number>();
  /** Requests by user code, and the time of each user's latest. */
  readonly users = new Map<number, { requests: number; lastTime: number }>();
  /** By request id. Ids of rows that are in no request keep 0 files. */
  private files = new Uint32Array(0);
  private volumes = new Uint32Array(0);
  /** Seconds since the user's request before; NaN for a first one. */
  private gaps = new Float64Array(0);
  private visited = new Uint8Array(0);
  private readonly requestIds = new PairIds();
  private readonly visitIds = new PairIds();

  consume(batch: EventBatch): void {
    const { length, op, time, user, request, volume } = batch;
    const ids = this.requestIds.of(length, request, user);
    const visits = this.visitIds.of(length, ids, volume);
    this.labels = batch.labels;
    this.files = grown(this.files, this.requestIds.count);
    this.volumes = grown(this.volumes, this.requestIds.count);
    this.gaps = grown(this.gaps, this.requestIds.count, Number.NaN);
    this.visited = grown(this.visited, this.visitIds.count);
    for (let row = 0; row < length; row++) {
      if (!isReference(op[row])) continue;
      const hasVolume = volume[row] !== NO_LABEL;
      if (hasVolume) this.volumeReferences.set(volume[row], (this.volumeReferences.get(volume[row]) ?? 0) + 1);
      if (request[row] === NO_LABEL) continue;
      if (this.files[ids[row]]++ === 0 && user[row] !== NO_LABEL) this.begin(ids[row], user[row], time[row]);
      if (hasVolume && !this.visited[visits[row]]) this.volumes[ids[row]]++;
      this.visited[visits[row]] = 1;
    }
  }

  /** The files and the volumes of each request, in one order. */
  perRequest(): { files: Uint32Array; volumes: Uint32Array } {
    const isRequest = (_: number, id: number) => this.files[id] > 0;
    return { files: this.files.filter(isRequest), volumes: this.volumes.filter(isRequest) };
  }

  /** Seconds from each request to its user's next. */
  userGaps(): Float64Array {
    return this.gaps.filter((gap) => gap >= 0);
  }

  private begin(id: number, user: number, time: number): void {
    const record = this.users.get(user) ?? { requests: 0, lastTime: Number.NaN };
    this.gaps[id] = time - record.lastTime;
    record.requests++;
    record.lastTime = time;
    this.users.set(user, record);
  }
}

/** Numbers pairs of codes from 0, in order of first sight. A trace can hold more requests than a Map has room for. */
class PairIds {
  private readonly table = new FileIds();
  /** The table numbers file names, so each pair is put to it as the two words of one. */
  private pairs = new EventBatch(undefined, 0);

  /** Every id so far is below this. */
  get count(): number {
    return this.pairs.fileCount;
  }

  /** The id of each of the first `length` pairs. The result is overwritten by the next call. */
  of(length: number, first: Int32Array, second: Int32Array): Int32Array {
    if (this.pairs.capacity < length) this.pairs = new EventBatch(undefined, first.length);
    const { pairs } = this;
    pairs.length = length;
    for (let row = 0; row < length; row++) pairs.names.setWords(row, first[row], second[row]);
    this.table.assign(pairs);
    return pairs.file;
  }
}
