import { checkpoint } from '../support/abort.js';
import { ChunkStore, reusedRoom, type SharedChunks } from '../support/chunk-store.js';
import { reportPass } from '../support/running-call.js';
import { withTeam } from '../support/thread-team.js';
import { EventBatch, isReference, Op, type OptionalColumn } from './batch.js';
import { Labels } from './labels.js';
import { packBatch, unpackBatch } from './packed-batch.js';
import type { Trace } from './trace.js';

type Heading = Pick<Trace, 'name' | 'columns' | 'paths' | 'placeOf' | 'namesBeginWithBucket' | 'keptFolders'>;

/** What another thread needs to go through a recording, without a copy of its events. */
export interface SharedRecording extends Heading {
  events: number;
  fileCount: number;
  packed: SharedChunks;
  batchRows: number;
  texts: string[];
}

export type SharedFuture = SharedChunks;

/** A decoded copy of a trace, in memory or spilled to disk, that can be gone through any number of times. */
export class Recording implements Trace {
  readonly name: string;
  readonly columns: ReadonlySet<OptionalColumn>;
  readonly paths: readonly string[];
  readonly placeOf: Trace['placeOf'];
  readonly namesBeginWithBucket: boolean | undefined;
  readonly keptFolders: number | undefined;
  readonly repeatable = true;
  events = 0;
  /** Every file id is below this. */
  fileCount = 0;
  /** Tells the threads that share it. */
  onClose: (() => void) | undefined;
  /** Next references for each batch, the last batch first. */
  private future: ChunkStore | undefined;
  private lookingAhead: Promise<void> | undefined;
  private template = new EventBatch(undefined, 0);

  private constructor(
    trace: Heading,
    private readonly packed: ChunkStore,
    private readonly memoryBytes?: number,
  ) {
    this.name = trace.name;
    this.columns = trace.columns;
    this.paths = trace.paths;
    this.namesBeginWithBucket = trace.namesBeginWithBucket;
    this.keptFolders = trace.keptFolders;
    this.placeOf = trace.placeOf;
  }

  static async of(trace: Trace, memoryBytes?: number): Promise<Recording> {
    const packed = new ChunkStore(memoryBytes);
    const recording = new Recording(trace, packed, memoryBytes);
    try {
      for await (const batch of trace.batches()) {
        if (batch.capacity > recording.template.capacity) recording.template = batch;
        packed.push(packBatch(batch, trace.columns, (bytes) => packed.allocate(bytes)));
        recording.events += batch.length;
        recording.fileCount = batch.fileCount;
      }
    } catch (error) {
      recording.close();
      throw error;
    }
    return recording;
  }

  /** Another thread's recording, which that thread closes. */
  static from(shared: SharedRecording): Recording {
    const recording = new Recording(shared, ChunkStore.from(shared.packed));
    const labels = new Labels();
    for (const text of shared.texts) labels.code(text);
    recording.template = new EventBatch(labels, shared.batchRows);
    recording.events = shared.events;
    recording.fileCount = shared.fileCount;
    return recording;
  }

  shared(): SharedRecording {
    const { name, columns, paths, namesBeginWithBucket, keptFolders, events, fileCount, template } = this;
    const batches = { packed: this.packed.shared(), batchRows: template.capacity, texts: template.labels.texts };
    return { name, columns, paths, namesBeginWithBucket, keptFolders, events, fileCount, ...batches };
  }

  sharedFuture(): SharedFuture | undefined {
    return this.future?.shared();
  }

  /** Takes the owner's look-ahead, or goes without. */
  useFuture(future: SharedFuture | undefined): void {
    this.future = future && ChunkStore.from(future);
    this.lookingAhead = future && Promise.resolve();
  }

  /**
   * From now on batches carry `next`. A file has no next reference (Infinity) if it is deleted or created
   * anew first, since what it holds now is then never needed again.
   */
  lookAhead(): Promise<void> {
    this.lookingAhead ??= this.findFuture();
    return this.lookingAhead;
  }

  private async findFuture(): Promise<void> {
    const future = new ChunkStore(this.memoryBytes);
    const batch = this.emptyBatch();
    const room = reusedRoom();
    const upcoming = new Float64Array(this.fileCount * 2).fill(Number.POSITIVE_INFINITY);
    try {
      for (let index = this.packed.length - 1, position = this.events; index >= 0; index--) {
        await checkpoint();
        unpackBatch(this.packed.at(index, room), this.columns, batch);
        position -= batch.length;
        const chunk = future.allocate(batch.length * 2 * Float64Array.BYTES_PER_ELEMENT);
        findNext(batch, position, upcoming, new Float64Array(chunk.buffer, 0, batch.length * 2));
        future.push(chunk);
      }
    } catch (error) {
      future.close();
      this.lookingAhead = undefined;
      throw error;
    }
    this.future = future;
  }

  async *batches(): AsyncIterable<EventBatch> {
    const { packed, future } = this;
    const batch = this.emptyBatch();
    const room = reusedRoom();
    for (let index = 0, done = 0; index < packed.length; index++) {
      await checkpoint();
      unpackBatch(packed.at(index, room), this.columns, batch);
      // Consumers then make room for all the files at once.
      batch.fileCount = this.fileCount;
      if (future) {
        const next = new Float64Array(future.at(packed.length - 1 - index, room).buffer, 0, batch.length * 2);
        batch.next = { position: next.subarray(0, batch.length), time: next.subarray(batch.length) };
      }
      done += batch.length;
      yield batch;
      reportPass('Going through the trace', done, this.events);
    }
  }

  rows(): AsyncIterable<EventBatch> {
    return this.batches();
  }

  close(): void {
    this.onClose?.();
    this.packed.close();
    this.future?.close();
  }

  private emptyBatch(): EventBatch {
    return new EventBatch(this.template.labels, this.template.capacity);
  }
}

/** Fills `next` with the positions and then the times of next references. `upcoming` has them for each file. */
function findNext(batch: EventBatch, position: number, upcoming: Float64Array, next: Float64Array): void {
  const { length, file, op, time } = batch;
  for (let row = length - 1; row >= 0; row--) {
    const at = file[row] * 2;
    next[row] = upcoming[at];
    next[length + row] = upcoming[at + 1];
    if (op[row] === Op.present) continue;
    upcoming[at] = isReference(op[row]) ? position + row : Number.POSITIVE_INFINITY;
    upcoming[at + 1] = isReference(op[row]) ? time[row] : Number.POSITIVE_INFINITY;
  }
}

/** Lends `use` a recording of the trace, made for the occasion unless the trace is one already. Work within shares its threads. */
export function withRecording<T>(trace: Trace, use: (recording: Recording) => Promise<T>): Promise<T> {
  return withTeam(async () => {
    if (trace instanceof Recording) return use(trace);
    const recording = await Recording.of(trace);
    try {
      return await use(recording);
    } finally {
      recording.close();
    }
  });
}
