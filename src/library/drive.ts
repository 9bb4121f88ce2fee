import { DEFAULT_CONCURRENCY, type DriveResult, drive as play } from '../drive/drive.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, required, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { type Given, option } from './options/table.js';
import { positive, text, wholeNumber, yesOrNo } from './options/values.js';

export const DRIVE_OPTIONS = {
  dir: option(text, 'Where to make the files: a new or empty folder, or one that drive made before.', {
    helpValue: '<folder>',
    isRequiredFlag: true,
  }),
  concurrency: option(wholeNumber(), `How many operations run at once. ${DEFAULT_CONCURRENCY} unless given.`),
  speed: option(positive, "Keep to the trace's times, this many times faster. As fast as possible unless given."),
  sizeScale: option(positive, 'Multiply every file size by this, such as 0.01 for a quick trial.'),
  populate: option(yesOrNo, 'Only make the files that are there when the trace starts, with their ages.'),
  keepDates: option(yesOrNo, "Give starting files the trace's own dates, rather than the same ages as of now."),
  fsync: option(yesOrNo, 'Flush each create and write to the device.'),
  direct: option(yesOrNo, 'Bypass the page cache, with O_DIRECT.'),
};

export interface DriveOptions extends Given<typeof DRIVE_OPTIONS>, CallOptions {}

/** Plays a trace onto a real directory, which must be new, empty, or one that an earlier drive made. */
export function drive(
  trace: Trace,
  target: string | (DriveOptions & { dir: string }),
  options?: DriveOptions,
): Promise<DriveResult> {
  const given = typeof target === 'string' ? { ...options, dir: target } : target;
  return runCall({ name: 'drive', options: DRIVE_OPTIONS, counts: 'step' }, given, ({ dir, ...how }) =>
    play(argument('trace', aTrace, trace), required('dir', dir, '"/mnt/test"'), how),
  );
}
