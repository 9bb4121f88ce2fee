import { checkpoint } from '../../support/abort.js';
import { ChunkStore, reusedRoom } from '../../support/chunk-store.js';
import { countAbove } from '../../support/latency-histogram.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import type { Equipment } from './equipment.js';
import { RECALL } from './jobs.js';
import { FOLLOW, TapeCall, type TapeCalls } from './tape-call.js';

/** The numbers that any call takes, and a job. */
const [SHORT, LONG] = [5, 9];
/** A play can be given up after each chunk, which holds so many numbers. */
const CHUNK = 2 ** 15;

/** A play that has come this far is finished, since the result of a near miss is often wanted later. */
const WORTH_FINISHING = 0.8;

/** The most that the logged references may wait and still meet a target: so many for over `seconds`, and so long in all. */
export interface WaitAllowance {
  seconds: number;
  late: number;
  total: number;
}

/**
 * What a replay asked of its libraries. Waits never change where files go, so it is the same at any number of drives,
 * and trying another takes only a play of it. A long one spills to disk, so close it.
 */
export class TapeLog implements TapeCalls {
  private readonly chunks = new ChunkStore();
  /** For each chunk: its counted references, and the time of its last call. */
  private readonly marks: { references: number; time: number }[] = [];
  private readonly open = new Float64Array(CHUNK);
  private length = 0;
  private references = 0;
  private time = Number.NaN;
  private files = 0;

  constructor(private readonly period: CountedPeriod) {}

  reserve(files: number): void {
    this.files = files;
  }

  take(call: TapeCall): void {
    if (this.length + LONG > CHUNK) this.closeChunk();
    const { open, length: at } = this;
    const { kind, time } = call;
    open[at] = kind;
    open[at + 1] = call.file;
    open[at + 2] = this.time = time;
    open[at + 3] = call.weight;
    if ((kind === FOLLOW || kind === RECALL) && this.period.counts(time)) this.references++;
    if (kind >= FOLLOW) {
      open[at + 4] = call.seconds;
      this.length += SHORT;
      return;
    }
    open[at + 4] = call.tier;
    open[at + 5] = call.volume;
    open[at + 6] = call.position;
    open[at + 7] = call.bytes;
    open[at + 8] = call.request;
    this.length += LONG;
  }

  /** Makes its calls again, and says whether that was all of them. It stops after a chunk if told to. */
  async play(taker: TapeCalls, stopsAfter?: (chunk: number) => boolean): Promise<boolean> {
    if (this.length > 0) this.closeChunk();
    const room = reusedRoom();
    taker.reserve(this.files);
    for (let chunk = 0; chunk < this.chunks.length; chunk++) {
      await checkpoint();
      const { buffer, byteOffset, length } = this.chunks.at(chunk, room);
      playChunk(new Float64Array(buffer, byteOffset, length / Float64Array.BYTES_PER_ELEMENT), taker);
      if (stopsAfter?.(chunk)) return false;
    }
    return true;
  }

  /** As `play`, but it gives up once the waits are sure to exceed the allowance. */
  playWithin(equipment: Equipment, allowance: WaitAllowance): Promise<boolean> {
    let references = 0;
    return this.play(equipment, (chunk) => {
      references += this.marks[chunk].references;
      return chunk < WORTH_FINISHING * this.chunks.length && this.isOverspent(equipment, chunk, references, allowance);
    });
  }

  close(): void {
    this.chunks.close();
  }

  private closeChunk(): void {
    this.chunks.push(new Uint8Array(this.open.slice(0, this.length).buffer));
    this.marks.push({ references: this.references, time: this.time });
    this.length = this.references = 0;
  }

  /** Those of the references that still wait are taken to be the latest, which gives them the least that they can have waited. */
  private isOverspent(equipment: Equipment, last: number, references: number, allowance: WaitAllowance): boolean {
    const { accessTimes, waitingAt } = equipment;
    let [waiting, late, total] = [references, 0, 0];
    for (const known of accessTimes) {
      waiting -= known.count;
      late += countAbove(known, allowance.seconds);
      total += known.total;
    }
    for (let chunk = last; chunk >= 0 && waiting > 0; chunk--) {
      const count = Math.min(waiting, this.marks[chunk].references);
      const seconds = Math.max(0, waitingAt - this.marks[chunk].time);
      if (seconds > allowance.seconds) late += count;
      total += count * seconds;
      waiting -= count;
    }
    return late > allowance.late || total > allowance.total;
  }
}

function playChunk(numbers: Float64Array, taker: TapeCalls): void {
  const call = new TapeCall();
  for (let at = 0; at < numbers.length; ) {
    call.kind = numbers[at] | 0;
    call.file = numbers[at + 1] | 0;
    call.time = numbers[at + 2];
    call.weight = numbers[at + 3];
    if (call.kind >= FOLLOW) {
      call.seconds = numbers[at + 4];
      at += SHORT;
    } else {
      call.tier = numbers[at + 4] | 0;
      call.volume = numbers[at + 5] | 0;
      call.position = numbers[at + 6];
      call.bytes = numbers[at + 7];
      call.request = numbers[at + 8] | 0;
      at += LONG;
    }
    taker.take(call);
  }
}
