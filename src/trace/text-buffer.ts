import { grown } from '../support/arrays.js';

const ZERO = 0x30;
const DOT = 0x2e;
const BILLION = 1e9;
const encoder = new TextEncoder();

/** Text built as bytes. Numbers are written digit by digit, since a string for each costs more than making them. */
export class TextBuffer {
  private bytes = new Uint8Array(2 ** 16);
  private length = 0;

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

  /** Any finite number, in the shortest form that reads back the same. Thousandths take the fast way. */
  decimal(value: number): void {
    const thousandths = Math.round(value * 1000);
    if (value < 0 || value > 1e12 || thousandths / 1000 !== value) {
      this.text(String(value));
      return;
    }
    const whole = Math.floor(value);
    this.integer(whole);
    const fraction = (thousandths - whole * 1000) | 0;
    if (fraction === 0) return;
    this.byte(DOT);
    this.digits(fraction, 3);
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
