import type { EventBatch } from '../../trace/batch.js';
import type { FileWeights } from '../../trace/sampling/weights.js';
import type { Access, Writable } from '../policy.js';
import type { Disk } from './disk.js';
import type { PresentFiles } from './present-files.js';
import type { Steps } from './steps.js';
import type { Tally } from './tally.js';

/** What `EventEngine` replays through: a hierarchy, or the plain disk that is its two-tier case. */
export interface Storage {
  /** The event in hand, which the engine keeps up to date. */
  readonly access: Writable<Access>;
  /** The first tier, if it has a capacity. */
  readonly disk: Disk | undefined;
  readonly presentOrder: 'seen' | 'born';
  /** Only in a sample. The engine keeps them up to date. */
  readonly weights?: FileWeights | undefined;
  /** The counts so far, unless some are known only at the end. */
  readonly tally?: Tally;
  /** Gets ready for a batch. */
  reserve(batch: EventBatch): void;
  /** Brings what a run of coming files will need into the processor's cache. */
  warm(files: Int32Array, from: number, to: number): void;
  /** Does whatever falls due before `time`. */
  advanceTo(time: number): void;
  /** The warm-up is over: throws the counts so far away. */
  startCounting(): void;
  /** A read or a write. Says whether it was a hit. */
  reference(batch: EventBatch, row: number): boolean;
  create(batch: EventBatch, row: number): void;
  /** The file's contents end, if it has any. */
  discard(file: number): void;
  /** A `present` row, whose file `place` brings in later. */
  notePresent?(batch: EventBatch, row: number): void;
  place(present: PresentFiles): Steps;
  finish(): Tally;
}

/** Storage from which a file can be recalled ahead of need. */
export interface RecallingStorage extends Storage {
  /** A live file's size. */
  sizeOf(file: number): number;
  /** Recalls a file as a read would, but it is no reference. Says whether that did anything. */
  recallAhead(file: number, volume: number, request: number): boolean;
}
