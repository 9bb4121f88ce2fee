import { NO_LABEL } from '../../trace/labels.js';

/** Beside the kinds of job: a reference that reads no library but may wait for a recall, and the end of a file's contents. */
export const FOLLOW = 3;
export const FORGET = 4;

/** One thing that a hierarchy asks of its libraries. The same object is filled again for the next. */
export class TapeCall {
  kind = FOLLOW;
  file = 0;
  time = Number.NaN;
  /** The files that this one stands for. */
  weight = Number.NaN;
  /** Of a `FOLLOW`: what it takes if its file is not on its way. */
  seconds = Number.NaN;
  /** The rest is of a job. */
  tier = 0;
  volume = 0;
  position = Number.NaN;
  bytes = Number.NaN;
  request = NO_LABEL;
}

/** What takes those calls, in the order of time. */
export interface TapeCalls {
  reserve(files: number): void;
  /** Gets ready for calls on a run of files. */
  warm?(files: Int32Array, from: number, to: number): void;
  take(call: TapeCall): void;
}
