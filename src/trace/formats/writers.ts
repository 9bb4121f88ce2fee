import { csvWriter } from './csv-writer.js';
import { fioWriter } from './fio-writer.js';
import { jsonLinesWriter } from './json-lines-writer.js';
import { oracleGeneralWriter } from './oracle-general-writer.js';
import { parquetWriter } from './parquet-writer.js';

/** Every format that can be written, by the name that `--format` takes. */
export const WRITERS = {
  csv: csvWriter,
  jsonl: jsonLinesWriter,
  parquet: parquetWriter,
  oracleGeneral: oracleGeneralWriter,
  fio: fioWriter,
};

/** The name of a format that `writeTrace` can write. */
export type OutputFormat = keyof typeof WRITERS;

export const OUTPUT_FORMATS = Object.keys(WRITERS) as OutputFormat[];
