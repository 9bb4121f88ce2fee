import { writeOutput } from '../support/output-file.js';
import { writeCsv } from './formats/csv-writer.js';
import type { Trace } from './trace.js';

/** Writes a trace to a file, whole or not at all, or to standard output for `-`. */
export function writeTrace(trace: Trace, path: string): Promise<void> {
  return writeOutput(path, trace.paths, (write) => writeCsv(trace, write));
}
