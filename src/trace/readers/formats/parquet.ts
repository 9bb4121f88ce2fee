import { InputError, quoted } from '../../../support/errors.js';
import { type EventBatch, LABEL_COLUMNS } from '../../batch.js';
import { unpackingFault } from '../damaged-input.js';
import { formatWithFields } from '../descriptions/recognise.js';
import type { Format } from '../descriptions/schema.js';
import { Cells } from '../fields/cells.js';
import { SAMPLE_ROWS, type Table } from '../fields/columns.js';
import { openTable, type TableReader } from '../fields/table-reader.js';
import { ROLES } from '../options.js';
import type { ParquetFile } from '../parquet/file.js';
import type { RowSink } from '../row-sink.js';
import type { TraceReader } from './format.js';

/** Apache Parquet. Its columns are found and read like those of delimited text. */
export const parquet: TraceReader = {
  name: 'parquet',
  // A page header or the footer follows the magic; a text that starts with these letters has no such byte.
  recognises: (head) =>
    /^PAR1[^ -\xff]/.test(head.toString('latin1', 0, 5).padEnd(5, '\0')) ||
    (head.toString('latin1', 0, 4) === 'PARE' && head.subarray(4, 8).includes(0)),
  async open(input, sink) {
    const { openParquet } = await import('../parquet/file.js');
    const explain = (cause: unknown): never => {
      throw unpackingFault(input.name, 'Parquet', cause);
    };
    const file = await openParquet(input).catch(explain);
    const samples = await file.firstRows(SAMPLE_ROWS).catch(explain);
    const table: Table = {
      titles: file.columns.map(({ title }) => title),
      numbers: { likely: 'point' },
      timeUnit: (column) => (file.columns[column]?.isTime ? 's' : undefined),
      samples: () => samples,
    };
    const format = sink.pass.format ?? (sink.pass.options.format ? undefined : listingFormatOf(table.titles));
    if (format && !sink.pass.format) sink.reading.format = format.name;
    const reader = openTable(table, sink, format);
    refuseUnreadable(file, reader, sink);
    return { ...reader.traits, rows: readRows(file, reader.wanted, reader, sink, explain) };
  },
};

/** S3 Inventory encodes its keys only in CSV, so its Parquet is read as any table is. */
function listingFormatOf(titles: readonly string[]): Format | undefined {
  const format = formatWithFields(titles, false);
  return format?.kind === 'listing' && format.name !== 's3-inventory' ? format : undefined;
}

/** A label that was only guessed can be done without. */
function refuseUnreadable({ columns }: ParquetFile, reader: TableReader, { name, pass }: RowSink): void {
  for (const [role, column] of ROLES.flatMap((role) =>
    reader.columnsOf(role).map((column) => [role, column] as const),
  )) {
    const { title, unreadable } = columns[column] ?? {};
    if (!unreadable) continue;
    const fault = `the column ${quoted(title)} holds ${unreadable}, which cannot be read as the ${role}.`;
    if (LABEL_COLUMNS.some((label) => label === role && !pass.options.columns?.[label])) pass.log.warn(name, fault);
    else throw new InputError(`${name}: ${fault} Name another with --columns ${role}=COLUMN, or ${role}=none.`);
  }
}

async function* readRows(
  file: ParquetFile,
  wanted: readonly number[],
  reader: TableReader,
  sink: RowSink,
  explain: (cause: unknown) => never,
): AsyncIterable<EventBatch> {
  const cells = new Cells();
  cells.use(Buffer.alloc(1024));
  const cursor = file.cursor(wanted);
  const nextRun = () => cursor.nextRun().catch(explain);
  for (let rows = await nextRun(); rows > 0; rows = await nextRun()) {
    for (let row = 0; row < rows; row++) {
      try {
        for (let at = 0, used = 0; at < wanted.length; at++)
          used = putText(cells, wanted[at], used, cursor.pages[at].next());
      } catch (cause) {
        explain(cause);
      }
      sink.place++;
      try {
        reader.read(cells);
      } catch (error) {
        sink.reject(error);
      }
      if (sink.batch.isFull) yield* sink.flush();
    }
  }
}

/** Writes a cell at `start`, and returns its end. */
function putText(cells: Cells, cell: number, start: number, text: string): number {
  const room = start + text.length * 3;
  if (room > cells.bytes.length) cells.use(Buffer.concat([cells.bytes], room * 2));
  const { bytes } = cells;
  let length = 0;
  for (; length < text.length && text.charCodeAt(length) < 0x80; length++)
    bytes[start + length] = text.charCodeAt(length);
  if (length < text.length) length = bytes.write(text, start);
  cells.set(cell, start, start + length);
  return start + length;
}
