import { Flags, type Interfaces } from '@oclif/core';
import type { Trace } from '../trace/trace.js';
import { writeTrace } from '../trace/write.js';

/** The flags that say where and how a trace is written. */
export const writeFlags = {
  output: Flags.string({ char: 'o', description: 'The file to write, or - for standard output.', default: '-' }),
};

export function writeFromFlags(trace: Trace, flags: Interfaces.InferredFlags<typeof writeFlags>): Promise<void> {
  return writeTrace(trace, flags.output);
}
