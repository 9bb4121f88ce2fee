import { InputError } from '../support/errors.js';
import { isRegularFile, openInput } from './byte-input.js';
import { csv } from './formats/csv.js';
import type { RowSource } from './formats/format.js';
import { oracleGeneral } from './formats/oracle-general.js';
import { Labels } from './labels.js';
import { type Trace, traceOfRows } from './trace.js';

const READERS = [oracleGeneral, csv];

/** Opens a trace file, or standard input for `-`. The format is told from the content. */
export async function readTrace(paths: string | readonly string[]): Promise<Trace> {
  const [path, ...others] = [paths].flat();
  if (others.length > 0) throw new InputError('Name one trace file.');
  let unread: RowSource | undefined = await openRows(path);
  return traceOfRows({
    name: path === '-' ? 'standard input' : path,
    columns: unread.columns,
    paths: [path],
    repeatable: isRegularFile(path),
    async *rows() {
      const source = unread ?? (await openRows(path));
      unread = undefined;
      yield* source.rows;
    },
  });
}

async function openRows(path: string): Promise<RowSource> {
  const input = await openInput(path);
  const reader = READERS.find((candidate) => candidate.recognises(input.head));
  if (reader) return reader.open(input, new Labels());
  await input.close();
  throw new InputError(
    `${input.name} is not a trace in a known format: ${READERS.map(({ name }) => name).join(', ')}.`,
  );
}
