import { checkpoint } from '../../support/abort.js';
import { ChunkStore, reusedRoom } from '../../support/chunk-store.js';
import { countAbove } from '../../support/latency-histogram.js';
import { WARM_ROWS } from '../../support/warm.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import type { Equipment } from './equipment.js';
import { RECALL } from './jobs.js';
import { FOLLOW, TapeCall, type TapeCalls } from './tape-call.js';

/** A chunk has a column of files, and then the other numbers of each call: so many, or so many for a job. */
const [SHORT, LONG] = [4, 8];
/** A play can be given up after each chunk, which holds so many calls. */
const CALLS = 4096;
const FILES_BYTES = CALLS * Int32Array.BYTES_PER_ELEMENT;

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
  /** For each chunk: its calls, its counted references, and the time of the last. */
  private readonly marks: { calls: number; references: number; time: number }[] = [];
  private readonly open = columnsOf(new Uint8Array(FILES_BYTES + CALLS * LONG * Float64Array.BYTES_PER_ELEMENT));
  private calls = 0;
  private length = 0;
  private references = 0;
  private time = Number.NaN;
  private files = 0;

  constructor(private readonly period: CountedPeriod) {}

  reserve(files: number): void {
    this.files = files;
  }

  take(call: TapeCall): void {
    if (this.calls === CALLS) this.closeChunk();
    const { files, numbers } = this.open;
    const at = this.length;
    const { kind, time } = call;
    numbers[at] = kind;
    files[this.calls++] = call.file;
    numbers[at + 1] = this.time = time;
    numbers[at + 2] = call.weight;
    if ((kind === FOLLOW || kind === RECALL) && this.period.counts(time)) this.references++;
    if (kind >= FOLLOW) {
      numbers[at + 3] = call.seconds;
      this.length += SHORT;
      return;
    }
    numbers[at + 3] = call.tier;
    numbers[at + 4] = call.volume;
    numbers[at + 5] = call.position;
    numbers[at + 6] = call.bytes;
    numbers[at + 7] = call.request;
    this.length += LONG;
  }

  /** Makes its calls again, and says whether that was all of them. It stops after a chunk if told to. */
  async play(taker: TapeCalls, stopsAfter?: (chunk: number) => boolean): Promise<boolean> {
    if (this.length > 0) this.closeChunk();
    const room = reusedRoom();
    taker.reserve(this.files);
    for (let chunk = 0; chunk < this.chunks.length; chunk++) {
      await checkpoint();
      playChunk(columnsOf(this.chunks.at(chunk, room)), this.marks[chunk].calls, taker);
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
    const { calls, references, time, length, open } = this;
    this.chunks.push(open.bytes.slice(0, FILES_BYTES + length * Float64Array.BYTES_PER_ELEMENT));
    this.marks.push({ calls, references, time });
    this.calls = this.length = this.references = 0;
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

function columnsOf(bytes: Uint8Array) {
  const { buffer, length } = bytes;
  const numbers = new Float64Array(buffer, FILES_BYTES, (length - FILES_BYTES) / Float64Array.BYTES_PER_ELEMENT);
  return { bytes, files: new Int32Array(buffer, 0, CALLS), numbers };
}

function playChunk({ files, numbers }: ReturnType<typeof columnsOf>, calls: number, taker: TapeCalls): void {
  const call = new TapeCall();
  for (let row = 0, at = 0; row < calls; row++) {
    if (row % WARM_ROWS === 0) taker.warm?.(files, row, Math.min(row + WARM_ROWS, calls));
    call.kind = numbers[at] | 0;
    call.file = files[row];
    call.time = numbers[at + 1];
    call.weight = numbers[at + 2];
    if (call.kind >= FOLLOW) {
      call.seconds = numbers[at + 3];
      at += SHORT;
    } else {
      call.tier = numbers[at + 3] | 0;
      call.volume = numbers[at + 4] | 0;
      call.position = numbers[at + 5];
      call.bytes = numbers[at + 6];
      call.request = numbers[at + 7] | 0;
      at += LONG;
    }
    taker.take(call);
  }
}
