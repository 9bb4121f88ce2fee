import type { Write } from '../../support/output-file.js';
import { type EventBatch, OP_NAMES, OPTIONAL_COLUMNS, Op, type OptionalColumn } from '../batch.js';
import { type Labels, NO_LABEL } from '../labels.js';
import type { NameColumn } from '../names.js';
import { TextBuffer } from '../text-buffer.js';
import type { Trace } from '../trace.js';

const COMMA = 0x2c;
const NEWLINE = 0x0a;
/** Room for a row's numbers and commas. */
const ROW_BYTES = 512;
const encoder = new TextEncoder();
const OP_CELLS = OP_NAMES.map((name) => encoder.encode(`,${name},`));

export async function writeCsv(trace: Trace, write: Write): Promise<void> {
  const optional = OPTIONAL_COLUMNS.filter((column) => trace.columns.has(column));
  await write(`${['time', 'op', 'file', 'size', ...optional].join(',')}\n`);
  const formatter = new CsvFormatter(optional);
  for await (const batch of trace.rows()) await write(formatter.format(batch));
}

class CsvFormatter {
  private readonly out = new TextBuffer();
  private readonly labelCells: Uint8Array[] = [];

  constructor(private readonly optional: readonly OptionalColumn[]) {}

  format(batch: EventBatch): Uint8Array {
    const { out } = this;
    const optional = this.optional.map((column) => batch[column]);
    for (let row = 0; row < batch.length; row++) {
      const op = batch.op[row];
      out.reserve(ROW_BYTES);
      out.decimal(batch.time[row]);
      out.span(OP_CELLS[op]);
      this.name(batch.names, row);
      out.byte(COMMA);
      out.integer(batch.size[row]);
      for (const column of optional) {
        out.byte(COMMA);
        if (column instanceof Int32Array) this.label(column[row], batch.labels);
        else if (op === Op.present && !Number.isNaN(column[row])) out.decimal(column[row]);
      }
      out.byte(NEWLINE);
    }
    return out.take();
  }

  private name(names: NameColumn, row: number): void {
    if (!names.isText[row] && names.high[row] < 2 ** 21) this.out.integer(names.high[row] * 2 ** 32 + names.low[row]);
    else this.out.text(csvCell(names.text(row)));
  }

  private label(code: number, labels: Labels): void {
    if (code >= 0) this.out.integer(code);
    else if (code !== NO_LABEL) {
      this.labelCells[-code] ??= encoder.encode(csvCell(labels.text(code)));
      this.out.span(this.labelCells[-code]);
    }
  }
}

export function csvCell(text: string): string {
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
