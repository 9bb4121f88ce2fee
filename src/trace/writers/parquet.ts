import type { SchemaElement } from 'hyparquet-writer';
import { type EventBatch, isNumberColumn, OP_NAMES, type OptionalColumn, opWith } from '../batch.js';
import { NO_LABEL } from '../labels.js';
import { optionalColumnsOf, requireUtf8Names, type TraceWriter } from './writer.js';

/** A row group is held in memory until it has this many rows. */
const GROUP_ROWS = 2 ** 17;
const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;

interface ParquetColumn {
  element: SchemaElement;
  value(batch: EventBatch, row: number): number | bigint | string | null;
}

const REQUIRED_COLUMNS: ParquetColumn[] = [
  { element: { name: 'time', type: 'DOUBLE', repetition_type: 'REQUIRED' }, value: (batch, row) => batch.time[row] },
  { element: { name: 'op', ...TEXT, repetition_type: 'REQUIRED' }, value: (batch, row) => OP_NAMES[batch.op[row]] },
  { element: { name: 'file', ...TEXT, repetition_type: 'REQUIRED' }, value: (batch, row) => batch.names.text(row) },
  {
    element: { name: 'size', type: 'INT64', repetition_type: 'REQUIRED' },
    value: (batch, row) => BigInt(batch.size[row] || 0),
  },
];

export const parquetWriter: TraceWriter = {
  extensions: ['.parquet'],
  compressesItself: true,
  async write(trace, write) {
    const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
    const columns = [...REQUIRED_COLUMNS, ...optionalColumnsOf(trace).map(optionalColumn)];
    const bytes = new ByteWriter();
    const schema = [{ name: 'trace', num_children: columns.length }, ...columns.map(({ element }) => element)];
    const file = new ParquetWriter({ writer: bytes, schema });
    const columnData = columns.map(({ element }) => ({ name: element.name, data: [] as unknown[] }));
    const drain = async () => {
      await write(bytes.getBytes());
      bytes.index = 0;
    };
    const endGroup = async () => {
      await file.write({ columnData, rowGroupSize: columnData[0].data.length });
      for (const column of columnData) column.data = [];
      await drain();
    };
    for await (const batch of trace.rows()) {
      requireUtf8Names('Parquet', batch);
      columns.forEach(({ value }, index) => {
        for (let row = 0; row < batch.length; row++) columnData[index].data.push(value(batch, row));
      });
      if (columnData[0].data.length >= GROUP_ROWS) await endGroup();
    }
    if (columnData[0].data.length > 0) await endGroup();
    await file.finish();
    await drain();
    return [];
  },
};

function optionalColumn(name: OptionalColumn): ParquetColumn {
  if (isNumberColumn(name)) {
    return {
      element: { name, type: 'DOUBLE', repetition_type: 'OPTIONAL' },
      value: (batch, row) =>
        batch.op[row] === opWith(name) && !Number.isNaN(batch[name][row]) ? batch[name][row] : null,
    };
  }
  return {
    element: { name, ...TEXT, repetition_type: 'OPTIONAL' },
    value: (batch, row) => (batch[name][row] === NO_LABEL ? null : batch.labels.text(batch[name][row])),
  };
}
