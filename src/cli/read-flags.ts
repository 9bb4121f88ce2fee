import type { Interfaces } from '@oclif/core';
import { readTrace } from '../trace/read.js';
import type { Trace } from '../trace/trace.js';

/** The flags that say how trace files are read. */
export const readFlags = {};

export function traceFromFiles(
  paths: readonly string[],
  _flags: Interfaces.InferredFlags<typeof readFlags>,
): Promise<Trace> {
  return readTrace(paths);
}
