import { grown } from '../../support/arrays.js';
import type { RadixSorter } from '../../support/radix-sort.js';

const ABSENT = 0;
const WAITING = 1;
const LISTED = 2;

/** The live files in the order of their names' hashes, so that a stable sort by any measure breaks ties by hash. */
export class HashOrder {
  hash = new Int32Array(0);
  private state = new Uint8Array(0);
  private listed = new Int32Array(0);
  private spare = new Int32Array(0);
  private listedCount = 0;
  private waitingCount = 0;

  /** It borrows a sorter, whose buffers are as long as the files are many. */
  constructor(private readonly sorter: RadixSorter) {}

  reserve(files: number): void {
    this.hash = grown(this.hash, files);
    this.state = grown(this.state, files);
  }

  has(file: number): boolean {
    return this.state[file] !== ABSENT;
  }

  add(file: number, hash: number): void {
    this.hash[file] = hash;
    this.state[file] = WAITING;
    this.waitingCount++;
  }

  delete(file: number): void {
    if (this.state[file] === WAITING) this.waitingCount--;
    this.state[file] = ABSENT;
  }

  /** The live files, valid until the next call. Only those added since the last call need sorting. */
  files(): Int32Array {
    const { hash, state, listed, listedCount } = this;
    const added = this.waitingFiles();
    const merged = grown(this.spare, listedCount + added.length);
    let count = 0;
    let next = 0;
    for (let place = 0; place < listedCount; place++) {
      const file = listed[place];
      if (state[file] !== LISTED) continue;
      while (next < added.length && hash[added[next]] < hash[file]) merged[count++] = added[next++];
      merged[count++] = file;
    }
    while (next < added.length) merged[count++] = added[next++];
    for (const file of added) state[file] = LISTED;
    this.spare = listed;
    this.listed = merged;
    this.listedCount = count;
    return merged.subarray(0, count);
  }

  private waitingFiles(): Uint32Array {
    const { state, hash } = this;
    const waiting = new Int32Array(this.waitingCount);
    const hashes = new Float64Array(this.waitingCount);
    for (let at = 0, file = -1; at < waiting.length; at++) {
      file = state.indexOf(WAITING, file + 1);
      waiting[at] = file;
      hashes[at] = hash[file];
    }
    this.waitingCount = 0;
    const order = this.sorter.sort(hashes, waiting.length);
    for (let at = 0; at < order.length; at++) order[at] = waiting[order[at]];
    return order;
  }
}
