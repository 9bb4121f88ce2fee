import { type EventBatch, isNumberColumn, OP_NAMES, type OptionalColumn, opWith } from '../batch.js';
import { type Labels, NO_LABEL } from '../labels.js';
import type { NameColumn } from '../names.js';
import { PlainRows } from './plain-rows.js';
import { Phrase, TextBuffer } from './text-buffer.js';
import { optionalColumnsOf, type TraceWriter } from './writer.js';

const COMMA = 0x2c;
const NEWLINE = 0x0a;
const QUOTE = 0x22;
const SPACE = 0x20;
/** Room for a row's numbers and commas. */
const ROW_BYTES = 512;
const OP_CELLS = OP_NAMES.map((name) => new Phrase(`,${name},`));

export const csvWriter: TraceWriter = {
  extensions: ['.csv'],
  async write(trace, write) {
    const formatter = new CsvFormatter(optionalColumnsOf(trace));
    await write(formatter.header);
    for await (const batch of trace.rows()) await write(formatter.format(batch));
    return [];
  },
};

export class CsvFormatter {
  readonly header: string;
  private readonly out = new TextBuffer();
  private readonly labelCells: Phrase[] = [];
  private readonly plainRows: PlainRows | undefined;

  constructor(private readonly optional: readonly OptionalColumn[]) {
    this.header = `${['time', 'op', 'file', 'size', ...optional].join(',')}\n`;
    this.plainRows = PlainRows.start(optional, this.out);
  }

  /** The batch's lines, valid until the next call. */
  format(batch: EventBatch): Uint8Array {
    const { out, plainRows } = this;
    // One shape for both kinds of column keeps the loop below monomorphic.
    const optional = this.optional.map((name) =>
      isNumberColumn(name)
        ? { codes: undefined, numbers: batch[name], onOp: opWith(name) }
        : { codes: batch[name], numbers: undefined, onOp: -1 },
    );
    plainRows?.startBatch();
    for (let row = 0; row < batch.length; row++) {
      if (plainRows && !batch.names.isText[row]) row = plainRows.write(batch, row);
      if (row === batch.length) break;
      const op = batch.op[row];
      out.reserve(ROW_BYTES);
      out.decimal(batch.time[row]);
      out.phrase(OP_CELLS[op]);
      this.name(batch.names, row);
      out.byte(COMMA);
      out.integer(batch.size[row] || 0);
      for (let index = 0; index < optional.length; index++) {
        const { codes, numbers, onOp } = optional[index];
        out.byte(COMMA);
        if (codes) this.label(codes[row], batch.labels);
        else if (op === onOp && !Number.isNaN(numbers[row])) out.decimal(numbers[row]);
      }
      out.byte(NEWLINE);
    }
    return out.take();
  }

  private name({ isText, low, high, bytes }: NameColumn, row: number): void {
    if (!isText[row]) this.out.words(low[row], high[row]);
    else if (needsQuotes(bytes, low[row], low[row] + high[row])) this.quote(bytes, low[row], low[row] + high[row]);
    else this.out.span(bytes, low[row], low[row] + high[row]);
  }

  private quote(bytes: Uint8Array, start: number, end: number): void {
    const { out } = this;
    out.reserve(2 * (end - start) + ROW_BYTES);
    out.byte(QUOTE);
    for (let at = start; at < end; at++) {
      if (bytes[at] === QUOTE) out.byte(QUOTE);
      out.byte(bytes[at]);
    }
    out.byte(QUOTE);
  }

  private label(code: number, labels: Labels): void {
    if (code >= 0) this.out.integer(code);
    else if (code !== NO_LABEL) {
      if (!this.labelCells[-code]) {
        const cell = csvCell(labels.text(code));
        this.labelCells[-code] = new Phrase(cell);
        this.plainRows?.learn(code, cell);
      }
      this.out.phrase(this.labelCells[-code]);
    }
  }
}

function needsQuotes(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end || bytes[start] === SPACE || bytes[end - 1] === SPACE) return true;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte <= COMMA && (byte === COMMA || byte === QUOTE || byte < SPACE)) return true;
  }
  return false;
}

export function csvCell(text: string): string {
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
