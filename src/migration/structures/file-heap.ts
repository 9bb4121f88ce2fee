import { grown } from '../../support/arrays.js';
import { WARM_ROWS, warm } from '../../support/warm.js';

/** Four children a node halve the depth, and a node's children share a cache line. */
const ARITY = 4;

/** Files by least key. Equal keys leave in the order in which they were set. */
export class FileHeap {
  length = 0;
  private stamp = 0;
  /** Key and stamp of each node, side by side. */
  private keys = new Float64Array(0);
  private files = new Int32Array(0);
  private nodeOf = new Int32Array(0);
  private readonly upcoming = new Int32Array(WARM_ROWS * 2);

  reserve(files: number): void {
    this.nodeOf = grown(this.nodeOf, files);
  }

  /** Warms each file's node, and the children that an update compares it with. */
  warm(files: Int32Array, from: number, to: number): void {
    const { nodeOf, upcoming, length } = this;
    if (length === 0) return;
    const count = to - from;
    for (let at = 0; at < count; at++) {
      const node = Math.min(nodeOf[files[from + at]], length - 1);
      upcoming[at] = node;
      upcoming[count + at] = Math.min(node * ARITY + 2, length - 1);
    }
    warm(this.keys, upcoming, 0, count * 2, 2);
  }

  /** The least key. The heap must not be empty. */
  get leastKey(): number {
    return this.keys[0];
  }

  get leastFile(): number {
    return this.files[0];
  }

  add(file: number, key: number): void {
    if (++this.length > this.files.length) {
      this.files = grown(this.files, this.length);
      this.keys = grown(this.keys, this.files.length * 2);
    }
    this.place(this.length - 1, file, key, this.stamp++);
  }

  /** A turn among equal keys, for an update that is made later. */
  nextStamp(): number {
    return this.stamp++;
  }

  update(file: number, key: number, stamp = this.stamp++): void {
    this.place(this.nodeOf[file], file, key, stamp);
  }

  remove(file: number): void {
    const last = --this.length;
    const node = this.nodeOf[file];
    if (node !== last) this.place(node, this.files[last], this.keys[last * 2], this.keys[last * 2 + 1]);
  }

  /** Removes the file with the least key and returns it. */
  pop(): number {
    const file = this.files[0];
    this.remove(file);
    return file;
  }

  /** Puts a file into the hole at `start`, moving the hole up or down until the order holds. */
  private place(start: number, file: number, key: number, stamp: number): void {
    const { keys, length } = this;
    let hole = start;
    while (hole > 0) {
      const parent = ((hole - 1) / ARITY) | 0;
      if (this.precedes(parent, key, stamp)) break;
      this.move(parent, hole);
      hole = parent;
    }
    for (let first = hole * ARITY + 1; first < length && hole >= start; first = hole * ARITY + 1) {
      let least = first;
      for (let child = first + 1; child < first + ARITY && child < length; child++) {
        if (this.precedes(child, keys[least * 2], keys[least * 2 + 1])) least = child;
      }
      if (!this.precedes(least, key, stamp)) break;
      this.move(least, hole);
      hole = least;
    }
    keys[hole * 2] = key;
    keys[hole * 2 + 1] = stamp;
    this.files[hole] = file;
    this.nodeOf[file] = hole;
  }

  private precedes(node: number, key: number, stamp: number): boolean {
    const own = this.keys[node * 2];
    return own < key || (own === key && this.keys[node * 2 + 1] < stamp);
  }

  private move(from: number, to: number): void {
    const { keys, files } = this;
    keys[to * 2] = keys[from * 2];
    keys[to * 2 + 1] = keys[from * 2 + 1];
    files[to] = files[from];
    this.nodeOf[files[to]] = to;
  }
}
