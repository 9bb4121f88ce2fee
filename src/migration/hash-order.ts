import { grown } from '../support/arrays.js';
import { RadixSorter } from '../support/radix-sort.js';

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
  private readonly sorter = new RadixSorter();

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
  }

  delete(file: number): void {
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
    const waiting: number[] = [];
    for (let file = state.indexOf(WAITING); file >= 0; file = state.indexOf(WAITING, file + 1)) waiting.push(file);
    const hashes = new Float64Array(waiting.length);
    for (let at = 0; at < waiting.length; at++) hashes[at] = hash[waiting[at]];
    return this.sorter.sort(hashes, waiting.length).map((at) => waiting[at]);
  }
}
