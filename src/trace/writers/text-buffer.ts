import { grown } from '../../support/arrays.js';
import { putFourDigits, putMillionths, putWhole } from './digits.js';

const MILLION = 1e6;
const HUNDRED_MILLION = 1e8;
/** The room that `span` and `phrase` leave after themselves, for the numbers that follow. */
const SPARE_BYTES = 1024;
const encoder = new TextEncoder();

/** A text that is written often, padded to blocks of 16 bytes so that all short ones are copied alike. */
export class Phrase {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const padded = Buffer.concat([Buffer.from(text)], Math.ceil(this.length / 16) * 16);
    this.words = Int32Array.from({ length: padded.length / 4 }, (_, index) => padded.readInt32LE(index * 4));
  }
}

/** Text built as bytes. Numbers are written from a table, since a string for each costs more than making them. */
export class TextBuffer {
  private bytes = new Uint8Array(2 ** 16);
  private view = new DataView(this.bytes.buffer);
  length = 0;

  /** Makes room for `count` more bytes. Only `text`, `span`, `block` and `phrase` do so by themselves. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.bytes = grown(this.bytes, this.length + count);
    this.view = new DataView(this.bytes.buffer);
  }

  /** What has been written, valid until the next write. The buffer starts again. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  span(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start + SPARE_BYTES);
    const { bytes } = this;
    let to = this.length;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.length = to;
  }

  /** As `span`, for many bytes. */
  block(source: Uint8Array): void {
    this.reserve(source.length);
    this.bytes.set(source, this.length);
    this.length += source.length;
  }

  phrase({ words, length }: Phrase): void {
    this.reserve(length + SPARE_BYTES);
    const { view, length: start } = this;
    for (let index = 0, at = start; index < words.length; index += 4, at += 16) {
      view.setInt32(at, words[index], true);
      view.setInt32(at + 4, words[index + 1], true);
      view.setInt32(at + 8, words[index + 2], true);
      view.setInt32(at + 12, words[index + 3], true);
    }
    this.length = start + length;
  }

  text(text: string): void {
    this.span(encoder.encode(text));
  }

  /** A whole number from 0 to 2^53. */
  integer(value: number): void {
    const high = (value / HUNDRED_MILLION) | 0;
    this.length = putWhole(this.view, this.length, high, (value - high * HUNDRED_MILLION) | 0);
  }

  /** The 64-bit number that two words make. */
  words(low: number, high: number): void {
    if (high < 2 ** 21) {
      this.integer(high * 2 ** 32 + low);
      return;
    }
    // Long division by 10,000, a word at a time, keeps every step exact.
    const rest = (high % 10_000) * 2 ** 32 + low;
    this.integer(Math.floor(high / 10_000) * 2 ** 32 + Math.floor(rest / 10_000));
    this.length = putFourDigits(this.view, this.length, rest % 10_000);
  }

  /** Any finite number, in the shortest form that reads back the same. Millionths take the fast way. */
  decimal(value: number): void {
    const millionths = Math.round(value * MILLION);
    if (value < 0 || value >= 2 ** 32 || millionths / MILLION !== value) {
      this.text(String(value));
      return;
    }
    const whole = Math.floor(value);
    this.integer(whole);
    this.length = putMillionths(this.view, this.length, (millionths - whole * MILLION) | 0);
  }
}
