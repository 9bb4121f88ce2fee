import { Op } from '../batch.js';

// Until `settleRequests` has seen a log in time order, its `size` and `parts` columns also hold the values below.

/** The size of a file whose contents were not sent. */
export const UNKNOWN_SIZE = Number.NaN;

/** The size on a row that gives none. Where none is known either, the file has 1 byte. */
export const NO_SIZE = -0.5;

/** In `parts`: how much of its file a read moved. NaN says that the row's size can be believed as it stands. */
export const Portion = {
  /** All of it, unless the download was broken off, which the log would not show. */
  unmarked: -1,
  /** Perhaps only a part, by a rule of the format. */
  partial: -2,
  /** A range, of which only the length is known. */
  range: -3,
  /** A range whose offset is known, so that the row's size reaches to its end. */
  placedRange: -4,
} as const;

/** What a format's rules say of a transfer. */
export type TransferMark = 'partial' | 'complete' | undefined;

/** The status of a request that failed, where the log has no HTTP status for it. */
export const FAILED = -1;
export const PARTIAL_CONTENT = 206;
export const NOT_MODIFIED = 304;

/** The size of a file of which `bytes` were sent, maybe not all. It is its own inverse. */
export function atLeast(bytes: number): number {
  return -1 - bytes;
}

/** Why an answer with this HTTP status is no event, or undefined if it is one. */
export function statusFault(status: number, op: number): string | undefined {
  if (status === NOT_MODIFIED && op === Op.read) return undefined;
  if (status === FAILED) return 'failed request';
  if (status >= 200 && status < 300) return undefined;
  return status >= 300 && status < 400 ? `redirect (status ${status})` : `failed request (status ${status})`;
}
