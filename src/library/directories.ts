import { type DriveResult, drive as play } from '../drive/drive.js';
import { directoryTrace } from '../snapshot/directory-trace.js';
import { type SnapshotResult, snapshot as scan } from '../snapshot/snapshot.js';
import { isFields } from '../support/documents.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, required, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import type { Given } from './options/table.js';
import { listOf, positive, text, wholeNumber, yesOrNo } from './options/values.js';

export const SNAPSHOT_OPTIONS = {
  output: text,
  hashNames: yesOrNo,
  exclude: listOf(text),
  oneFileSystem: yesOrNo,
  force: yesOrNo,
};

export const DRIVE_OPTIONS = {
  dir: text,
  concurrency: wholeNumber(),
  speed: positive,
  sizeScale: positive,
  populate: yesOrNo,
  keepDates: yesOrNo,
  fsync: yesOrNo,
  direct: yesOrNo,
};

export type SnapshotOptions = Given<typeof SNAPSHOT_OPTIONS> & CallOptions;
export type DriveOptions = Given<typeof DRIVE_OPTIONS> & CallOptions;

/** Scans a directory tree. With `output`, it adds what changed since the last scan to that trace. */
export function snapshot(dir: string, options?: SnapshotOptions): Promise<SnapshotResult> {
  return runCall({ name: 'snapshot', options: SNAPSHOT_OPTIONS, counts: 'step' }, options, (how) =>
    scan(argument('dir', text, dir), how),
  );
}

/** The files below a folder as a listing, which `fit` and `analyze` take. Each pass through it is a new scan. */
export function listDirectory(dir: string, onWarning?: (warning: string) => void): Trace {
  return directoryTrace(argument('dir', text, dir), onWarning);
}

/** Plays a trace onto a real directory, which must be new, empty, or one that an earlier drive made. */
export function drive(trace: Trace, dir: string, options?: DriveOptions): Promise<DriveResult>;
export function drive(trace: Trace, options: DriveOptions & { dir: string }): Promise<DriveResult>;
export function drive(trace: Trace, second: string | DriveOptions, third?: DriveOptions): Promise<DriveResult> {
  const [given, options] = isFields(second) ? [undefined, second] : [second, third];
  return runCall({ name: 'drive', options: DRIVE_OPTIONS, counts: 'step' }, options, ({ dir, ...how }) =>
    play(argument('trace', aTrace, trace), argument('dir', text, required('dir', given ?? dir, '"/mnt/test"')), how),
  );
}
