import { checkpoint } from '../../support/abort.js';
import { grown } from '../../support/arrays.js';
import { EventBatch, Op } from '../batch.js';
import { packBatch, unpackBatch } from '../packed-batch.js';
import { appendRow } from '../readers/copy-rows.js';
import type { Trace } from '../trace.js';
import { chancePerByte, Draws, type Sampling } from './chances.js';
import { BUCKETS, bucketOf, LoadTable } from './load-table.js';

/** So many rows are held back to learn from. */
const OPENING_ROWS = 2 ** 19;
/** The names that their size has kept are marked among 2^28 bits. A name that shares a bit is thrown out later. */
const MARK_BITS = 28;

/**
 * Lets through the rows of every file that a sample may need, before their names are numbered. The trace's opening
 * shows it which files are busy and what size is large. It counts all references as they pass.
 */
export class Sieve {
  readonly draws: Draws;
  /** Each bucket's chance, and what each byte of a file earns. */
  chances: Float32Array = new Float32Array(0);
  perByte = 0;
  load = new LoadTable(0);
  events = 0;
  firstTime = Number.NaN;
  lastTime = Number.NaN;
  /** No file of a bucket is let through whose number is above this many 256ths, unless by the size on its row. */
  private readonly ceilings = new Uint8Array(BUCKETS);
  private readonly marks = new Int32Array(2 ** MARK_BITS / 32);
  private hashes = new Int32Array(0);

  constructor(private readonly sampling: Sampling) {
    this.draws = new Draws(sampling.seed);
  }

  /** The opening was all there is, so it has missed nothing. */
  get sawAllFirst(): boolean {
    return this.events <= OPENING_ROWS;
  }

  /** A second pass uses what the first has learnt of the whole trace. */
  async *rows(trace: Trace): AsyncIterable<EventBatch> {
    const isSecond = this.chances.length > 0;
    if (isSecond) this.useChances(this.load.chances(this.sampling.rate));
    this.load = new LoadTable(this.perByte);
    this.events = 0;
    let out: EventBatch | undefined;
    for await (const batch of isSecond ? trace.rows() : this.afterLearning(trace)) {
      if (batch.length === 0) continue;
      out ??= new EventBatch(batch.labels);
      if (this.events === 0) this.firstTime = batch.time[0];
      this.lastTime = batch.time[batch.length - 1];
      this.events += batch.length;
      this.load.add(batch, this.hashed(batch));
      for (let row = this.sift(batch, 0, out); out.isFull; row = this.sift(batch, row, out)) {
        yield out;
        out.clear();
      }
    }
    if (out?.length) yield out;
  }

  /** It stops when `out` is full, and gives the first row that is left. */
  private sift(batch: EventBatch, from: number, out: EventBatch): number {
    const { hashes, ceilings, draws, perByte } = this;
    const { length, size } = batch;
    for (let row = from; row < length; row++) {
      const rough = draws.roughly(hashes[row]);
      if (rough > ceilings[bucketOf(hashes[row])] && !(rough < size[row] * perByte * 256)) continue;
      if (!this.keeps(batch, row, draws.of(hashes[row]))) continue;
      appendRow(out, batch, row);
      if (out.isFull) return row + 1;
    }
    return length;
  }

  /** A file that one size has earned a place stays, whatever its later sizes. */
  private keeps({ op, size }: EventBatch, row: number, draw: number): boolean {
    const hash = this.hashes[row];
    const bucket = bucketOf(hash);
    const mark = hash >>> (32 - MARK_BITS);
    if (op[row] !== Op.delete && draw >= this.sampling.rate && draw < size[row] * this.perByte) {
      this.marks[mark >>> 5] |= 1 << mark;
      this.raiseCeiling(bucket, draw);
    }
    return draw < this.chances[bucket] || (this.marks[mark >>> 5] & (1 << mark)) !== 0;
  }

  private hashed({ length, names }: EventBatch): Int32Array {
    this.hashes = grown(this.hashes, length);
    names.hashRun(0, length, this.hashes);
    return this.hashes;
  }

  private useChances(chances: Float32Array): void {
    this.chances = chances;
    for (let bucket = 0; bucket < BUCKETS; bucket++) this.raiseCeiling(bucket, chances[bucket]);
  }

  private raiseCeiling(bucket: number, draw: number): void {
    this.ceilings[bucket] = Math.max(this.ceilings[bucket], Math.min(255, draw * 256));
  }

  /** The trace's rows, of which none is given out before the opening has been learnt from. */
  private async *afterLearning(trace: Trace): AsyncIterable<EventBatch> {
    const held: Uint8Array[] = [];
    let copy = new EventBatch(undefined, 0);
    let rows = 0;
    function* opening(): Iterable<EventBatch> {
      for (const packed of held) {
        unpackBatch(packed, trace.columns, copy);
        yield copy;
      }
    }
    for await (const batch of trace.rows()) {
      if (rows > OPENING_ROWS) {
        yield batch;
        continue;
      }
      if (batch.capacity > copy.capacity) copy = new EventBatch(batch.labels, batch.capacity);
      held.push(packBatch(batch, trace.columns));
      rows += batch.length;
      if (rows <= OPENING_ROWS) continue;
      await this.learn(opening);
      yield* opening();
      held.length = 0;
    }
    if (rows > OPENING_ROWS) return;
    await this.learn(opening);
    yield* opening();
  }

  private async learn(opening: () => Iterable<EventBatch>): Promise<void> {
    // The first name of each bucket stands for it, so that a busy file's size counts once.
    const sizes = new Float64Array(BUCKETS);
    const files = new Uint8Array(BUCKETS);
    const owners = new Int32Array(BUCKETS);
    for (const batch of opening()) {
      const hashes = this.hashed(batch);
      for (let row = 0; row < batch.length; row++) {
        const bucket = bucketOf(hashes[row]);
        if (batch.op[row] === Op.delete || (files[bucket] && owners[bucket] !== hashes[row])) continue;
        files[bucket] = 1;
        owners[bucket] = hashes[row];
        sizes[bucket] = Math.max(sizes[bucket], batch.size[row]);
      }
    }
    this.perByte = chancePerByte(sizes, files, this.sampling.rate);
    this.load = new LoadTable(this.perByte);
    for (const batch of opening()) this.load.add(batch, this.hashed(batch));
    this.useChances(this.load.chances(this.sampling.rate));
    for (const batch of opening()) {
      const hashes = this.hashed(batch);
      for (let row = 0; row < batch.length; row++) this.keeps(batch, row, this.draws.of(hashes[row]));
    }
    this.load = new LoadTable(this.perByte);
    await checkpoint();
  }
}
