// It imports only types, so that asking does not load the generator.
import type { Trace } from '../trace/trace.js';
import type { GeneratedTrace } from './generate.js';
import type { Workload } from './workload-rows.js';

/** What a trace was generated from. A real one has none. */
export function workloadOf(trace: Trace): Workload | undefined {
  return (trace as Partial<GeneratedTrace>).workload;
}
