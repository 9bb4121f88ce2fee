import { grown } from '../support/arrays.js';

const ZERO = 0x30;
const DOT = 0x2e;
const MILLION = 1e6;
const BILLION = 1e9;
const encoder = new TextEncoder();

/** Text built as bytes. Numbers are written digit by digit, since a string for each costs more than making them. */
export class TextBuffer {
  private bytes = new Uint8Array(2 ** 16);
  private length = 0;

  get size(): number {
    return this.length;
  }

  /** Makes room for `count` more bytes. Only `text` and `span` do so by themselves. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = grown(this.bytes, this.length + count);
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

  /** Writes part of `source`, and leaves as much room as there was before. */
  span(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start + 1024);
    const { bytes } = this;
    let to = this.length;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.length = to;
  }

  text(text: string): void {
    this.span(encoder.encode(text));
  }

  /** A whole number from 0 to 2^53. */
  integer(value: number): void {
    if (value < 2 ** 31) {
      this.digits(value | 0, digitCount(value));
      return;
    }
    const billions = Math.floor(value / BILLION);
    this.digits(billions, digitCount(billions));
    this.digits((value - billions * BILLION) | 0, 9);
  }

  /** The 64-bit number that two words make. */
  words(low: number, high: number): void {
    if (high < 2 ** 21) {
      this.integer(high * 2 ** 32 + low);
      return;
    }
    // Long division by a million, a word at a time, keeps every step exact.
    const rest = (high % MILLION) * 2 ** 32 + low;
    this.integer(Math.floor(high / MILLION) * 2 ** 32 + Math.floor(rest / MILLION));
    this.digits(rest % MILLION, 6);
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
    const fraction = (millionths - whole * MILLION) | 0;
    if (fraction === 0) return;
    this.byte(DOT);
    if (fraction % 1000 === 0) this.digits(fraction / 1000, 3);
    else this.digits(fraction, 6);
    while (this.bytes[this.length - 1] === ZERO) this.length--;
  }

  private digits(value: number, count: number): void {
    const { bytes, length } = this;
    let rest = value | 0;
    for (let at = length + count - 1; at >= length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.length = length + count;
  }
}

function digitCount(value: number): number {
  let count = 1;
  for (let bound = 10; value >= bound; bound *= 10) count++;
  return count;
}
