import { Cells, MAX_CELLS, NOT_PLAIN } from '../fields/cells.js';
import { countLineEnds, endOfLine, INCOMPLETE, MAX_LINE_BYTES, startOfNextLine } from '../reading/lines.js';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const DOT = 0x2e;
const ZERO = 0x30;
const BAD_QUOTE = -2;
const SCALES = Float64Array.of(1, 10, 100, 1000, 10_000);

/** Splits delimited text into cells: quoted as in RFC 4180, and without the blanks around them. */
export class CellSplitter {
  readonly cells = new Cells();
  /** How many lines the last record spans. */
  lines = 1;
  /** What is wrong with the last record, if anything. */
  fault: string | undefined = undefined;
  private readonly delimiter: number;
  /** The delimiter in each byte of a word. */
  private readonly delimiters: number;
  private readonly endsCell = new Uint8Array(256);
  /** Cells with doubled quotes. They are undone in place, so only once the record is known to be whole. */
  private readonly escaped: number[] = [];

  constructor(delimiter: string) {
    this.delimiter = delimiter.charCodeAt(0);
    this.delimiters = this.delimiter * 0x01010101;
    for (const byte of [this.delimiter, LF, CR]) this.endsCell[byte] = 1;
    if (this.delimiter === SPACE) this.endsCell[TAB] = 1;
  }

  /** Splits the record at `from` and returns where the next starts, or `INCOMPLETE`. The block ends in a line end. */
  scan(block: Buffer, from: number, isLastBlock: boolean): number {
    const { cells, endsCell, delimiter, delimiters } = this;
    cells.use(block);
    const { bytes, words, start, end, digits, decimals } = cells;
    this.lines = 1;
    this.fault = undefined;
    for (let at = from, cell = 0; cell < MAX_CELLS; at++, cell++) {
      const first = at;
      let byte = bytes[at];
      start[cell] = first;
      if (byte === delimiter && byte !== SPACE) {
        end[cell] = at;
        decimals[cell] = NOT_PLAIN;
        continue;
      }
      let value = 0;
      let places = NOT_PLAIN;
      if ((byte - ZERO) >>> 0 <= 9) {
        let point = -1;
        for (;;) {
          const four = words.getInt32(at, true) ^ 0x30303030;
          const count = leadingDigits(four);
          if (count > 0) value = value * SCALES[count] + valueOfDigits(four << (32 - count * 8));
          at += count;
          if (count === 4) continue;
          byte = bytes[at];
          if (byte !== DOT || point >= 0) break;
          point = ++at;
        }
        if (point < at) places = point < 0 ? 0 : at - point;
      } else if (byte <= QUOTE && byte !== LF && (byte === QUOTE || this.isBlank(byte))) {
        at = this.scanPadded(cell, first, from, isLastBlock);
        if (at < 0) return this.abandon(at, from, 'a quoted cell is not closed just before a delimiter or line end.');
        if (bytes[at] === LF || bytes[at] === CR) return this.finish(cell, at);
        continue;
      }
      let isPadded = false;
      if (endsCell[byte] === 0) {
        places = NOT_PLAIN;
        do {
          let marks = 0;
          for (at -= 3; marks === 0; marks = mayEndCell(words.getInt32(at, true), delimiters)) at += 4;
          at += firstMarked(marks);
          byte = bytes[at];
        } while (endsCell[byte] === 0);
        isPadded = bytes[at - 1] <= SPACE;
      }
      end[cell] = at;
      digits[cell] = value;
      decimals[cell] = places;
      if (isPadded) this.setTrimmed(cell, first, at);
      if (byte === LF || byte === CR) return this.finish(cell, at);
    }
    return this.abandon(BAD_QUOTE, from, `it has more than ${MAX_CELLS} cells, the limit.`);
  }

  private finish(lastCell: number, lineEnd: number): number {
    this.cells.count = lastCell + 1;
    if (this.escaped.length > 0) this.undoubleQuotes();
    return startOfNextLine(this.cells.bytes, lineEnd);
  }

  private isBlank(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.delimiter !== TAB);
  }

  /** Scans a cell that starts with a blank or a quote, and returns where its delimiter is. */
  private scanPadded(cell: number, from: number, recordStart: number, isLastBlock: boolean): number {
    const { bytes } = this.cells;
    let first = from;
    while (this.isBlank(bytes[first])) first++;
    if (bytes[first] === QUOTE) {
      const after = this.scanQuoted(cell, first + 1, recordStart, isLastBlock);
      // Tab-separated logs seldom quote, so there a stray quote is part of the text.
      if (after !== BAD_QUOTE || this.delimiter !== TAB) return after;
    }
    let at = first;
    while (this.endsCell[bytes[at]] === 0) at++;
    this.setTrimmed(cell, first, at);
    return at;
  }

  private scanQuoted(cell: number, first: number, recordStart: number, isLastBlock: boolean): number {
    const { bytes } = this.cells;
    const limit = Math.min(bytes.length, recordStart + MAX_LINE_BYTES);
    let hasEscapes = false;
    let close = first;
    for (; close < limit; close++) {
      if (bytes[close] !== QUOTE) continue;
      if (bytes[close + 1] !== QUOTE) break;
      hasEscapes = true;
      close++;
    }
    if (close >= limit) return isLastBlock || limit < bytes.length ? BAD_QUOTE : INCOMPLETE;
    let after = close + 1;
    while (this.endsCell[bytes[after]] === 0 && this.isBlank(bytes[after])) after++;
    if (this.endsCell[bytes[after]] === 0) return BAD_QUOTE;
    this.cells.set(cell, first, close);
    this.lines += countLineEnds(bytes, first, close);
    if (hasEscapes) this.escaped.push(cell);
    return after;
  }

  private setTrimmed(cell: number, first: number, after: number): void {
    let end = after;
    while (end > first && this.isBlank(this.cells.bytes[end - 1])) end--;
    this.cells.set(cell, first, end);
  }

  private undoubleQuotes(): void {
    const { bytes, start, end } = this.cells;
    for (const cell of this.escaped.splice(0)) {
      let to = start[cell];
      for (let at = to; at < end[cell]; at += bytes[at] === QUOTE ? 2 : 1) bytes[to++] = bytes[at];
      end[cell] = to;
    }
  }

  /** Gives up a record that needs more text, or that is faulty: then only its first line is lost. */
  private abandon(outcome: number, from: number, fault: string): number {
    const { bytes } = this.cells;
    this.escaped.length = 0;
    if (outcome === INCOMPLETE) return INCOMPLETE;
    this.fault = fault;
    this.lines = 1;
    this.cells.count = 0;
    return startOfNextLine(bytes, endOfLine(bytes, from));
  }
}

// These work on four bytes at once, the first in the low bits. A byte is marked by its top bit, and only the first
// mark is to be trusted, since a carry can spoil those after it.

function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & (~marks + 1))) >> 3;
}

/** How many bytes from the first are 0 to 9. */
function leadingDigits(four: number): number {
  const marks = ((four + 0x76767676) | 0 | four) & 0x80808080;
  return marks === 0 ? 4 : firstMarked(marks);
}

function valueOfDigits(four: number): number {
  const pairs = (Math.imul(four, 10) + (four >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** Marks the delimiter, and control characters up to CR. */
function mayEndCell(four: number, delimiters: number): number {
  const others = four ^ delimiters;
  return (((others - 0x01010101) & ~others) | ((four - 0x0e0e0e0e) & ~four)) & 0x80808080;
}
