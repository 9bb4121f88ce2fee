import { Flags, type Interfaces } from '@oclif/core';
import { isStandardOutput } from '../support/descriptors.js';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import { OUTPUT_FORMATS } from '../trace/writers/index.js';
import { chooseOutput } from '../trace/writers/output-format.js';
import { writeTrace } from '../trace/writers/write.js';
import { note } from './standard-streams.js';

/** The flags that say where and how a trace is written. */
export const writeFlags = {
  output: Flags.string({
    char: 'o',
    description: 'The file to write, or - for standard output. Its ending chooses the format, and .gz compresses.',
    helpValue: '<file>',
    default: '-',
  }),
  format: Flags.string({
    description: "The format to write, whatever the file's ending. csv if neither says.",
    helpValue: OUTPUT_FORMATS.join('|'),
  }),
  'fio-dir': Flags.string({
    description: 'For an fio log: the folder in which fio will make its files. The current one unless given.',
    helpValue: '<folder>',
  }),
};

/** Writes the trace, and says on standard error what the format could not hold. */
export async function writeFromFlags(trace: Trace, flags: Interfaces.InferredFlags<typeof writeFlags>): Promise<void> {
  const { format } = chooseOutput(flags.output, flags.format);
  if (isStandardOutput(flags.output) && process.stdout.isTTY && (format === 'parquet' || format === 'oracleGeneral')) {
    throw new InputError(`${format} is binary, and standard output is a terminal. Name a file with -o.`);
  }
  const options = { format: flags.format === undefined ? undefined : format, fioDir: flags['fio-dir'] };
  const { notes } = await writeTrace(trace, flags.output, options);
  for (const line of notes) note(line);
}
