import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';

/** The disk's fields take a record's first double and the byte after it. */
export const DISK_BYTES = 9;

/**
 * One record for each file, with the disk's fields first. A policy may keep its own in the rest, since with millions
 * of files each further array that an event touches costs a wait on memory.
 */
export class FileRecords {
  doubles = new Float64Array(0);
  words = new Int32Array(0);
  bytes = new Uint8Array(0);
  /** How many files there is room for. */
  length = 0;
  /** From the end of the first record, where records are long enough to lie across two cache lines. */
  private lastWords: Int32Array | undefined = undefined;

  /** A record is `stride` doubles long. */
  constructor(private readonly stride = 2) {}

  reserve(files: number): void {
    if (files <= this.length) return;
    this.length = Math.max(files, Math.ceil(this.length * 1.5));
    this.doubles = grown(this.doubles, this.length * this.stride);
    this.words = new Int32Array(this.doubles.buffer);
    this.bytes = new Uint8Array(this.doubles.buffer);
    if (this.stride > 2) this.lastWords = this.words.subarray(this.stride * 2 - 1);
  }

  warm(files: Int32Array, from: number, to: number): void {
    warm(this.words, files, from, to, this.stride * 2);
    if (this.lastWords) warm(this.lastWords, files, from, to, this.stride * 2);
  }

  sizeOf(file: number): number {
    return this.doubles[Math.imul(file, this.stride)];
  }

  setSize(file: number, size: number): void {
    this.doubles[Math.imul(file, this.stride)] = size;
  }

  fieldOf(file: number, field: number): number {
    return this.doubles[file * this.stride + field];
  }

  setField(file: number, field: number, value: number): void {
    this.doubles[file * this.stride + field] = value;
  }

  placeOf(file: number): number {
    return this.bytes[file * this.stride * 8 + 8];
  }

  setPlace(file: number, place: number): void {
    this.bytes[file * this.stride * 8 + 8] = place;
  }
}

/** A built-in policy that helps the disk to warm what a run of coming files will need. It is no part of the public interface. */
export abstract class WarmedPolicy {
  /** Records that the disk is to share, and to warm. */
  readonly records?: FileRecords;

  warm?(files: Int32Array, from: number, to: number): void;
}
