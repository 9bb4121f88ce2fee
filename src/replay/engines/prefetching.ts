import { grown } from '../../support/arrays.js';
import type { EventBatch, OptionalColumn } from '../../trace/batch.js';
import { NO_LABEL } from '../../trace/labels.js';
import type { Access, Writable } from '../policy.js';
import type { CountedPeriod } from './counted-period.js';
import type { Disk } from './disk.js';
import type { Engine } from './engine.js';
import { EventEngine } from './event-engine.js';
import type { PresentFiles } from './present-files.js';
import type { Steps } from './steps.js';
import type { RecallingStorage, Storage } from './storage.js';
import type { Tally } from './tally.js';

/** Guesses which file is wanted next. Files are a batch's dense ids. */
export interface Prefetcher {
  /** It is told of every read and write, in order. */
  observe(batch: EventBatch, row: number): void;
  /** The file was deleted, and its id will go to another. */
  forget(file: number): void;
  /** The live file that is expected after this one, or -1. */
  successorOf(file: number): number;
}

/** How to prefetch in a replay. */
export interface Prefetch {
  /** What results call it. */
  name: string;
  /** How many successors to follow from a missed file. */
  depth: number;
  /** A column without which it cannot work. */
  needs?: OptionalColumn;
  start(): Prefetcher;
}

/** Replays through `storage` with prefetching, and through its twin without, since prefetches also push useful files out. */
export function prefetchingEngine(
  prefetch: Prefetch,
  [storage, twin]: readonly [RecallingStorage, Storage],
  period: CountedPeriod,
  nightly?: number,
): Engine {
  const [engine, without] = [new Prefetching(storage, prefetch), twin].map(
    (one) => new EventEngine(one, period, nightly),
  );
  return {
    consume(batch) {
      engine.consume(batch);
      without.consume(batch);
    },
    finish() {
      const [tally] = engine.finish();
      return [{ ...tally, missesSaved: without.finish()[0].misses - tally.misses }];
    },
  };
}

const noCounts = () => ({ prefetches: 0, prefetchHits: 0, bytesPrefetched: 0, bytesPrefetchWasted: 0 });

/** Storage in which a miss also recalls the files that are expected next. */
class Prefetching implements Storage {
  readonly access: Writable<Access>;
  readonly disk: Disk | undefined;
  readonly presentOrder: 'seen' | 'born';
  private readonly prefetcher: Prefetcher;
  private counts = noCounts();
  /** The file was prefetched in the counted period and has not been referenced since. */
  private unclaimed = new Uint8Array(0);
  /** What a file's own rows said of it, for a recall that has no row. `next` is empty without look-ahead. */
  private volume = new Int32Array(0);
  private next = new Float64Array(0);

  constructor(
    private readonly storage: RecallingStorage,
    private readonly prefetch: Prefetch,
  ) {
    this.access = storage.access;
    this.disk = storage.disk;
    this.presentOrder = storage.presentOrder;
    this.prefetcher = prefetch.start();
  }

  reserve(batch: EventBatch): void {
    this.unclaimed = grown(this.unclaimed, batch.fileCount);
    this.volume = grown(this.volume, batch.fileCount, NO_LABEL);
    if (batch.next) this.next = grown(this.next, batch.fileCount * 2);
    this.storage.reserve(batch);
  }

  warm(files: Int32Array, from: number, to: number): void {
    this.storage.warm(files, from, to);
  }

  advanceTo(time: number): void {
    this.storage.advanceTo(time);
  }

  startCounting(): void {
    this.storage.startCounting();
    this.counts = noCounts();
    this.unclaimed.fill(0);
  }

  reference(batch: EventBatch, row: number): boolean {
    const { storage, counts } = this;
    const file = batch.file[row];
    const wasUnclaimed = this.unclaimed[file] === 1;
    const oldSize = storage.sizeOf(file);
    this.note(batch, row);
    this.prefetcher.observe(batch, row);
    const isHit = storage.reference(batch, row);
    if (!isHit) this.recallSuccessors(file, batch.request[row]);
    else if (wasUnclaimed) {
      counts.prefetchHits++;
      counts.bytesPrefetchWasted -= oldSize;
    }
    return isHit;
  }

  create(batch: EventBatch, row: number): void {
    this.note(batch, row);
    this.storage.create(batch, row);
  }

  discard(file: number): void {
    this.unclaimed[file] = 0;
    this.prefetcher.forget(file);
    this.storage.discard(file);
  }

  notePresent(batch: EventBatch, row: number): void {
    this.note(batch, row);
    this.storage.notePresent?.(batch, row);
  }

  place(present: PresentFiles): Steps {
    return this.storage.place(present);
  }

  finish(): Tally {
    return { ...this.storage.finish(), prefetch: this.prefetch.name, missesSaved: 0, ...this.counts };
  }

  private note({ file: files, volume, next }: EventBatch, row: number): void {
    const file = files[row];
    this.unclaimed[file] = 0;
    this.volume[file] = volume[row];
    if (!next) return;
    this.next[file * 2] = next.position[row];
    this.next[file * 2 + 1] = next.time[row];
  }

  /** Together with the missed file, they never take more than the disk. */
  private recallSuccessors(missed: number, request: number): void {
    const { storage, access, counts } = this;
    let room = (this.disk?.capacity ?? Infinity) - storage.sizeOf(missed);
    for (let step = 0, file = missed; step < this.prefetch.depth; step++) {
      file = this.prefetcher.successorOf(file);
      if (file < 0 || file === missed) return;
      const size = storage.sizeOf(file);
      if (size > room) continue;
      access.size = size;
      if (this.next.length > 0) {
        access.nextPosition = this.next[file * 2];
        access.nextTime = this.next[file * 2 + 1];
      }
      if (!storage.recallAhead(file, this.volume[file], request)) continue;
      room -= size;
      counts.prefetches++;
      counts.bytesPrefetched += size;
      counts.bytesPrefetchWasted += size;
      this.unclaimed[file] = 1;
    }
  }
}
