import { type Analysis, analyze as analyzeTrace } from '../analyze/analyze.js';
import { type OpenOptions, openTrace } from '../snapshot/open-trace.js';
import { iterateWithListeners, type Listeners } from '../support/running-call.js';
import { eventsOf as eventObjects, type TraceEvent } from '../trace/events.js';
import type { ReadReport } from '../trace/readers/read-log.js';
import type { Sampling } from '../trace/sampling/chances.js';
import type { SelfSampling } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';
import type { OutputFormat } from '../trace/writers/index.js';
import { type WriteOptions as HowToWrite, type WriteResult, writeTrace as write } from '../trace/writers/write.js';
import { argument, beginCall, type CallOptions, runCall } from './call.js';
import { aTrace, READ_OPTIONS } from './options/reading.js';
import type { Given } from './options/table.js';
import { checked, text } from './options/values.js';

export interface ReadOptions extends OpenOptions, CallOptions {}
export interface WriteOptions extends HowToWrite, CallOptions {}

const paths = checked<string | string[]>(
  'a path, or a list of them',
  (value) => [value].flat().length > 0 && [value].flat().every((path) => typeof path === 'string'),
);

/**
 * Opens trace files, folders of them, or standard input for `-`, merged by time. Formats are told from the content.
 * `onReport` is called once, when the trace has first been read to its end.
 */
export function readTrace(
  path: string | readonly string[],
  options?: ReadOptions | (Given<typeof READ_OPTIONS> & CallOptions),
  onReport?: (report: ReadReport) => void,
): Promise<Trace> {
  return runCall({ name: 'readTrace', options: READ_OPTIONS }, options, async (how, listeners) =>
    watchedTrace(await openTrace([argument('paths', paths, path)].flat(), how, onReport), listeners),
  );
}

/** Writes a trace to a file, whole or not at all, or to standard output for `-`. A `.gz` path is compressed. */
export function writeTrace(trace: Trace, path: string, options?: WriteOptions): Promise<WriteResult> {
  // The writer knows the formats' names, in any case.
  const format = checked<OutputFormat>('the name of a format', (value) => typeof value === 'string');
  return runCall({ name: 'writeTrace', options: { format, fioDir: text } }, options, (how) =>
    write(argument('trace', aTrace, trace), argument('path', text, path), how),
  );
}

/** The events of a trace, one object each. */
export function eventsOf(trace: Trace, options?: CallOptions): AsyncIterable<TraceEvent> {
  const { listeners } = beginCall({ name: 'eventsOf', options: {} }, options);
  return eventObjects(watchedTrace(argument('trace', aTrace, trace), listeners));
}

/** Describes a trace: its sizes, lifetimes, intervals, popularity, load and users. */
export function analyze(trace: Trace, options?: CallOptions): Promise<Analysis> {
  return runCall({ name: 'analyze', options: {} }, options, () => analyzeTrace(argument('trace', aTrace, trace)));
}

/** A trace is lazy, so the signal and listeners that it was opened with must apply to each later pass through it. */
export function watchedTrace<Own extends Trace & Partial<SelfSampling>>(trace: Own, listeners: Listeners): Own {
  if (!Object.values(listeners).some(Boolean)) return trace;
  const { sampled } = trace;
  return {
    ...trace,
    ...(sampled && { sampled: (sampling: Sampling) => watchedTrace(sampled(sampling), listeners) }),
    rows: () => iterateWithListeners(listeners, trace.rows()),
    batches: () => iterateWithListeners(listeners, trace.batches()),
  };
}
