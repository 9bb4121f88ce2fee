import { type Analysis, analyze as describe } from '../analyze/analyze.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace } from './options/reading.js';

/** Describes a trace: its sizes, lifetimes, intervals, popularity, load and users. */
export function analyze(trace: Trace, options?: CallOptions): Promise<Analysis> {
  return runCall({ name: 'analyze', options: {} }, options, () => describe(argument('trace', aTrace, trace)));
}
