import { openTrace } from '../snapshot/open-trace.js';
import { eventsOf as eventObjects, type TraceEvent } from '../trace/events.js';
import type { ReadReport } from '../trace/readers/read-log.js';
import type { Trace } from '../trace/trace.js';
import { argument, beginCall, type CallOptions, runCall, watchedTrace } from './call.js';
import { aTrace, READ_OPTIONS } from './options/reading.js';
import type { Given } from './options/table.js';
import { checked } from './options/values.js';

export interface ReadOptions extends Given<typeof READ_OPTIONS>, CallOptions {}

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
  options?: ReadOptions,
  onReport?: (report: ReadReport) => void,
): Promise<Trace> {
  return runCall({ name: 'readTrace', options: READ_OPTIONS }, options, async (how, listeners) =>
    watchedTrace(await openTrace([argument('paths', paths, path)].flat(), how, onReport), listeners),
  );
}

/** The events of a trace, one object each. */
export function eventsOf(trace: Trace, options?: CallOptions): AsyncIterable<TraceEvent> {
  const { listeners } = beginCall({ name: 'eventsOf', options: {} }, options);
  return eventObjects(watchedTrace(argument('trace', aTrace, trace), listeners));
}
