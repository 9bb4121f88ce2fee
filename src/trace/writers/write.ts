import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '../../support/errors.js';
import { type Write, writeOutput } from '../../support/output-file.js';
import type { Trace } from '../trace.js';
import { type OutputFormat, WRITERS } from './index.js';
import { chooseOutput } from './output-format.js';
import type { WriterOptions } from './writer.js';

export interface WriteOptions extends WriterOptions {
  /** Told from the path's ending unless given, and `csv` where that says nothing. */
  format?: OutputFormat;
}

export interface WriteResult {
  format: OutputFormat;
  /** A sentence for each thing that the format could not hold, or that its user must know. */
  notes: string[];
}

/** Writes a trace to a file, whole or not at all, or to standard output for `-`. A `.gz` path is compressed. */
export async function writeTrace(trace: Trace, path: string, options: WriteOptions = {}): Promise<WriteResult> {
  const { format, gzip, note } = chooseOutput(path, options.format);
  if (options.fioDir !== undefined && format !== 'fio') {
    throw new InputError(`--fio-dir is for fio logs, and the output is ${format}. Add --format fio.`);
  }
  const notes = note ? [note] : [];
  const produce = async (write: Write) => {
    notes.push(...(await WRITERS[format].write(trace, write, options)));
  };
  await writeOutput(path, 'trace', gzip ? (write) => throughGzip(produce, write) : produce, {
    isCsv: format === 'csv',
  });
  return { format, notes };
}

/** Runs `produce` so that what it writes reaches `write` as one gzip member. */
export async function throughGzip(produce: (write: Write) => Promise<void>, write: Write): Promise<void> {
  const gzip = createGzip({ chunkSize: 2 ** 18 });
  const drained = pipeline(gzip, async (chunks) => {
    for await (const chunk of chunks) await write(chunk);
  });
  // A failure on either side destroys the stream, so `drained` carries the first fault.
  const feed: Write = (chunk) =>
    new Promise((resolve, reject) => gzip.write(chunk, (error) => (error ? reject(error) : resolve())));
  const fed = produce(feed).then(
    () => gzip.end(),
    (error) => gzip.destroy(error),
  );
  await Promise.all([fed, drained]);
}
