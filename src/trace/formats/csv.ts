import { InputError, quoted, suggest } from '../../support/errors.js';
import { EventBatch, LABEL_COLUMNS, OP_NAMES, OPTIONAL_COLUMNS, Op } from '../batch.js';
import type { ByteInput } from '../byte-input.js';
import { NO_LABEL } from '../labels.js';
import type { TraceReader } from './format.js';

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const COMMA = 0x2c;
const DOT = 0x2e;
const ZERO = 0x30;
const decoder = new TextDecoder();

/** filetide's own CSV. */
export const csv: TraceReader = {
  name: 'csv',
  recognises: (head) => head.includes(COMMA),
  open(input, labels) {
    const header = decoder.decode(input.head).split('\n', 1)[0].trim().split(',');
    for (const needed of ['time', 'file']) {
      if (!header.includes(needed))
        throw new InputError(`${input.name}, line 1: the header has no "${needed}" column.`);
    }
    const columns = new Set(OPTIONAL_COLUMNS.filter((column) => header.includes(column)));
    return { columns, rows: readLines(input, new LineParser(input.name, header, new EventBatch(labels))) };
  },
};

async function* readLines(input: ByteInput, parser: LineParser): AsyncIterable<EventBatch> {
  const { batch } = parser;
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of input.chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    for (let at = 0; at < end; ) {
      at = parser.parse(bytes, at);
      if (!batch.isFull) continue;
      yield batch;
      batch.clear();
    }
    rest = bytes.subarray(end);
  }
  if (rest.length > 0) parser.parse(Buffer.concat([rest, Uint8Array.of(NEWLINE)]), 0);
  if (batch.length > 0) yield batch;
}

class LineParser {
  private line = 0;
  private latest = Number.NEGATIVE_INFINITY;
  private readonly starts: Int32Array;
  private readonly cell: Record<'time' | 'op' | 'file' | 'size' | 'born' | 'seen', number>;
  private readonly labelCells: { cell: number; codes: Int32Array }[];

  constructor(
    private readonly source: string,
    private readonly header: string[],
    readonly batch: EventBatch,
  ) {
    const at = (column: string) => header.indexOf(column);
    this.starts = new Int32Array(header.length + 1);
    this.cell = {
      time: at('time'),
      op: at('op'),
      file: at('file'),
      size: at('size'),
      born: at('born'),
      seen: at('seen'),
    };
    this.labelCells = LABEL_COLUMNS.filter((name) => at(name) >= 0).map((name) => ({
      cell: at(name),
      codes: batch[name],
    }));
  }

  /** Appends the line that starts at `start`, and returns where the next one starts. */
  parse(bytes: Uint8Array, start: number): number {
    const { starts, batch, cell } = this;
    let cells = 1;
    let at = start;
    starts[0] = start;
    for (; bytes[at] !== NEWLINE; at++) if (bytes[at] === COMMA) starts[cells++] = at + 1;
    starts[cells] = bytes[at - 1] === RETURN ? at : at + 1;
    if (++this.line === 1 || at === start) return at + 1;
    if (cells !== this.header.length) throw this.fault(`it has ${cells} cells, the header ${this.header.length}.`);

    const row = batch.length++;
    const time = this.number(bytes, cell.time);
    if (time < this.latest) throw this.fault(`time ${time} is before ${this.latest}. Sort the trace by time.`);
    this.latest = time;
    batch.time[row] = time;
    const op = cell.op < 0 ? Op.read : this.op(bytes);
    batch.op[row] = op;
    batch.names.setBytes(row, bytes, starts[cell.file], starts[cell.file + 1] - 1);
    batch.size[row] = cell.size < 0 || op === Op.delete ? 1 : this.number(bytes, cell.size);
    if (op === Op.present) {
      batch.born[row] = this.isEmpty(cell.born) ? Number.NaN : this.number(bytes, cell.born);
      batch.seen[row] = this.isEmpty(cell.seen) ? Number.NaN : this.number(bytes, cell.seen);
    }
    for (const label of this.labelCells) {
      label.codes[row] = this.isEmpty(label.cell) ? NO_LABEL : batch.labels.code(this.text(bytes, label.cell));
    }
    return at + 1;
  }

  private number(bytes: Uint8Array, cell: number): number {
    const end = this.starts[cell + 1] - 1;
    let digits = 0;
    let scale = 0;
    let at = this.starts[cell];
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (bytes[at] === DOT && scale === 0) scale = 1;
      else if (digit >>> 0 > 9) break;
      else {
        digits = digits * 10 + digit;
        scale *= 10;
      }
    }
    if (at === end && digits < 2 ** 53 && !this.isEmpty(cell)) return scale > 0 ? digits / scale : digits;
    const text = this.text(bytes, cell);
    if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
    throw this.fault(`${this.header[cell]} is ${quoted(text)}, not a number.`);
  }

  private op(bytes: Uint8Array): number {
    const text = this.text(bytes, this.cell.op);
    const op = (OP_NAMES as readonly string[]).indexOf(text);
    if (op < 0) throw this.fault(`op is ${quoted(text)}.${suggest(text, OP_NAMES)}`);
    return op;
  }

  private isEmpty(cell: number): boolean {
    return cell < 0 || this.starts[cell + 1] - 1 === this.starts[cell];
  }

  private text(bytes: Uint8Array, cell: number): string {
    return decoder.decode(bytes.subarray(this.starts[cell], this.starts[cell + 1] - 1));
  }

  private fault(message: string): InputError {
    return new InputError(`${this.source}, line ${this.line}: ${message}`);
  }
}
