import { grown } from '../../support/arrays.js';
import { mix32 } from '../../support/random.js';

/** A file has one counter in each of four rows. All four lie in one block, which is a cache line. */
const ROWS = 4;
const ROW_LENGTH = 16;
const BLOCK = ROWS * ROW_LENGTH;
const FILES_PER_BLOCK = 4;
const MOST_USES = 15;
/** Counts are halved after this many uses for each file on the disk. */
const SAMPLE = 10;
const FEWEST_FILES = 16;
const NOT_LIVE = 0;

/**
 * TinyLFU's count-min sketch (Einziger, Friedman and Manes 2017): how often each file was used lately, never too low.
 * A disk holds no fixed number of files, so the sketch's width and its memory of the past follow `filesOnDisk`.
 */
export class FrequencySketch {
  /** The owner keeps this up to date. */
  filesOnDisk = 0;
  private counters = new Uint8Array((FEWEST_FILES / FILES_PER_BLOCK) * BLOCK);
  /** A block is halved only when it is next read, so each notes how many halvings it has had. */
  private halvingsOf = new Float64Array(FEWEST_FILES / FILES_PER_BLOCK);
  private halvings = 0;
  private uses = 0;
  /** Made from the order in which files began, since a file's number is reused and must decide nothing. */
  private hashes = new Int32Array(0);
  private begun = 0;
  /** The counters of the file that was last looked up. */
  private readonly places = new Int32Array(ROWS);

  reserve(files: number): void {
    this.hashes = grown(this.hashes, files);
  }

  /** The first use of new contents. */
  begin(file: number): void {
    this.hashes[file] = mix32(++this.begun);
    this.count(file);
  }

  forget(file: number): void {
    this.hashes[file] = NOT_LIVE;
  }

  count(file: number): void {
    while (this.filesOnDisk > this.halvingsOf.length * FILES_PER_BLOCK) this.widen();
    this.raiseTo(Math.min(this.usesOf(file) + 1, MOST_USES));
    if (++this.uses < Math.max(this.filesOnDisk, FEWEST_FILES) * SAMPLE) return;
    this.halvings++;
    this.uses = Math.floor(this.uses / 2);
  }

  /** Whether a file that wants room has earned it from the one that would leave. A tie goes to the latter. */
  favours(candidate: number, victim: number): boolean {
    return this.usesOf(candidate) > this.usesOf(victim);
  }

  usesOf(file: number): number {
    const { counters, places, halvingsOf, halvings } = this;
    const hash = this.hashes[file];
    const block = hash & (halvingsOf.length - 1);
    const start = block * BLOCK;
    if (halvingsOf[block] < halvings) {
      const shift = Math.min(halvings - halvingsOf[block], 8);
      for (let at = start; at < start + BLOCK; at++) counters[at] >>= shift;
      halvingsOf[block] = halvings;
    }
    let least = MOST_USES;
    for (let row = 0, bits = mix32(hash); row < ROWS; row++, bits >>>= 4) {
      places[row] = start + row * ROW_LENGTH + (bits & (ROW_LENGTH - 1));
      least = Math.min(least, counters[places[row]]);
    }
    return least;
  }

  /** Higher counters stay as they are, since they already count other files' uses. */
  private raiseTo(uses: number): void {
    const { counters, places } = this;
    for (let row = 0; row < ROWS; row++) if (counters[places[row]] < uses) counters[places[row]] = uses;
  }

  /** Each live file takes its count along. Starting afresh would let any newcomer displace the files on the disk. */
  private widen(): void {
    const { hashes } = this;
    const counts = Uint8Array.from(hashes, (hash, file) => (hash === NOT_LIVE ? 0 : this.usesOf(file)));
    this.counters = new Uint8Array(this.counters.length * 2);
    this.halvingsOf = new Float64Array(this.halvingsOf.length * 2).fill(this.halvings);
    for (let file = 0; file < counts.length; file++) {
      if (counts[file] === 0) continue;
      this.usesOf(file);
      this.raiseTo(counts[file]);
    }
  }
}
