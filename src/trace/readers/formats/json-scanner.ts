import { quoted } from '../../../support/errors.js';
import { Cells } from '../fields/cells.js';
import { WordTable } from '../fields/word-table.js';
import { skipBlanks } from '../lines.js';
import { BadRecord, FatalRecord } from '../record-faults.js';

const MAX_DEPTH = 64;
const [QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('",:\\[]{}');
const LITERAL = /^(-?\d+(\.\d+)?([eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)$/;
const ENDS_LITERAL = new Uint8Array(256);
for (const byte of Buffer.from(',]} \t\r\n')) ENDS_LITERAL[byte] = 1;

export const UNWANTED = -1;

/** A key at some depth. Its cell is looked up only once it is seen to hold a plain value. */
interface Field {
  path: string;
  cell?: number;
  inner?: WordTable<Field>;
  /** For a list of texts, such as the values of an HTTP header, the first. */
  first?: Field;
}

/**
 * Scans a line of JSON into cells. JSON.parse would round 64-bit ids and nanosecond times, and make an object a line.
 * A nested field goes by its path, as in `request.uri`.
 */
export class JsonScanner {
  readonly cells = new Cells();
  private readonly root: Field = { path: '' };
  private end = 0;

  constructor(private readonly cellOf: (path: string) => number) {}

  /** Cells that the line lacks are empty. Escapes are undone in place. */
  scan(block: Buffer, start: number, end: number): void {
    const { cells } = this;
    cells.use(block);
    this.end = end;
    for (let cell = 0; cell < cells.count; cell++) cells.set(cell, 0, 0);
    if (block[start] !== OPEN) throw this.unexpected(start, 'a JSON object');
    const after = skipBlanks(block, this.container(start, this.root, 1));
    if (after < end) throw this.unexpected(after, 'the end of the line');
  }

  private container(start: number, parent: Field | undefined, depth: number): number {
    if (depth > MAX_DEPTH) throw new FatalRecord(`it nests more than ${MAX_DEPTH} levels deep, the limit.`);
    const { bytes } = this.cells;
    const close = bytes[start] === OPEN ? CLOSE : CLOSE_LIST;
    let at = skipBlanks(bytes, start + 1);
    if (bytes[at] === close) return at + 1;
    for (let isFirst = true; ; isFirst = false) {
      let field: Field | undefined;
      if (close === CLOSE_LIST && isFirst && parent && bytes[at] === QUOTE) {
        parent.first ??= { path: `${parent.path}.0` };
        field = parent.first;
      }
      if (close === CLOSE) {
        if (bytes[at] !== QUOTE) throw this.unexpected(at, 'a name in double quotes');
        const keyEnd = this.endOfString(at + 1);
        field = parent && (parent.inner ?? this.fieldsOf(parent)).meaning(this.cells, at + 1, keyEnd);
        at = skipBlanks(bytes, keyEnd + 1);
        if (bytes[at] !== COLON) throw this.unexpected(at, 'a colon');
        at = skipBlanks(bytes, at + 1);
      }
      at = skipBlanks(bytes, this.value(at, field, depth));
      if (bytes[at] === close) return at + 1;
      if (bytes[at] !== COMMA) throw this.unexpected(at, `a comma or ${String.fromCharCode(close)}`);
      at = skipBlanks(bytes, at + 1);
    }
  }

  private value(start: number, field: Field | undefined, depth: number): number {
    const { cells } = this;
    const { bytes } = cells;
    if (bytes[start] === OPEN || bytes[start] === OPEN_LIST) return this.container(start, field, depth + 1);
    if (field) field.cell ??= this.cellOf(field.path);
    const cell = field?.cell ?? UNWANTED;
    if (cell !== UNWANTED && cells.end[cell] > 0) throw new BadRecord(`it has ${quoted(field?.path ?? '')} twice.`);
    if (bytes[start] === QUOTE) {
      const end = this.endOfString(start + 1);
      if (cell !== UNWANTED) cells.set(cell, start + 1, this.unescape(start + 1, end));
      return end + 1;
    }
    let end = start;
    while (ENDS_LITERAL[bytes[end]] === 0) end++;
    if (cell !== UNWANTED) cells.set(cell, start, end);
    if (end > start && (cell === UNWANTED || cells.decimals[cell] >= 0)) return end;
    const literal = bytes.toString('latin1', start, end);
    if (!LITERAL.test(literal)) throw this.unexpected(start, 'a JSON value');
    if (literal === 'null' || literal === 'NaN') cells.set(cell, end, end);
    return end;
  }

  private fieldsOf(parent: Field): WordTable<Field> {
    const prefix = parent === this.root ? '' : `${parent.path}.`;
    parent.inner = new WordTable((key) => ({
      path: prefix + unescaped(key),
      cell: undefined,
      inner: undefined,
      first: undefined,
    }));
    return parent.inner;
  }

  private endOfString(start: number): number {
    const { bytes } = this.cells;
    for (let at = start; at < this.end; at += bytes[at] === BACKSLASH ? 2 : 1) if (bytes[at] === QUOTE) return at;
    throw this.unexpected(this.end, 'a closing quote');
  }

  /** Returns the text's new end. */
  private unescape(start: number, end: number): number {
    const { bytes } = this.cells;
    let at = start;
    while (at < end && bytes[at] !== BACKSLASH) at++;
    return at === end ? end : start + bytes.write(unescaped(bytes.toString('utf8', start, end)), start);
  }

  private unexpected(at: number, wanted: string): BadRecord {
    const found = at < this.end ? quoted(this.cells.bytes.toString('utf8', at, this.end)) : 'the end of the line';
    return new BadRecord(`expected ${wanted}, found ${found}. JSON Lines has one whole object on each line.`);
  }
}

function unescaped(text: string): string {
  try {
    return JSON.parse(`"${text}"`);
  } catch {
    throw new BadRecord(`${quoted(text)} is not a valid JSON string.`);
  }
}
