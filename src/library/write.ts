import { isTerminal } from '../support/descriptors.js';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../trace/writers/index.js';
import { chooseOutput } from '../trace/writers/output-format.js';
import { type WriteResult, writeTrace as write } from '../trace/writers/write.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { type Given, option } from './options/table.js';
import { checked, text } from './options/values.js';

// The writer knows the formats' names, in any case.
const formatName = checked<OutputFormat>('the name of a format', (value) => typeof value === 'string');

export const WRITE_OPTIONS = {
  format: option(formatName, "The format to write, whatever the file's ending. csv if neither says.", {
    helpValue: OUTPUT_FORMATS.join('|'),
  }),
  fioDir: option(text, 'For an fio log: the folder in which fio will make its files. The current one unless given.', {
    helpValue: '<folder>',
  }),
};

export interface WriteOptions extends Given<typeof WRITE_OPTIONS>, CallOptions {}

/** Writes a trace to a file, whole or not at all, or to standard output for `-`. A `.gz` path is compressed. */
export function writeTrace(trace: Trace, path: string, options?: WriteOptions): Promise<WriteResult> {
  return runCall({ name: 'writeTrace', options: WRITE_OPTIONS }, options, (how) => {
    const source = argument('trace', aTrace, trace);
    const { format } = chooseOutput(argument('path', text, path), how.format);
    if (isTerminal(path) && (format === 'parquet' || format === 'oracleGeneral'))
      throw new InputError(
        `${format} is binary, and ${path === '-' ? 'standard output' : path} is a terminal. Name a file with -o.`,
      );
    return write(source, path, how);
  });
}
