// What a kind of storage must provide. Names, pacing, contents, checking and statistics are shared by all kinds.
import type { ThreadCall } from '../support/thread-call.js';

/** The file at the top of a target that marks it as drive's own, and records what drive made there. */
export const MARKER = '.filetide-drive';

/** A folder or a bucket, as the thread that runs the drive sees it. Paths are below its top, with `/` between parts. */
export interface Target {
  readonly kind: 'folder' | 'prefix';
  /** What results and messages call it. */
  readonly name: string;
  /** An exported `(task, faults: Faults) => Store`, which may be async. With Slurm, `task` is written to a file. */
  readonly store: ThreadCall;
  /** A store that blocks gets a thread for each operation under way. Any other is opened once, and given them all. */
  readonly blocks: boolean;
  /** Asked before anything else, with what the run would do to an empty target. It throws to call the run off. */
  confirm?(demand: Pick<Demand, 'forEach'>): Promise<void>;
  /** The marker's bytes, if there is one. */
  readMarker(): Promise<Uint8Array | undefined>;
  /** Replaces the marker, whole or not at all. It is also called after an abort, which it must not heed. */
  writeMarker(bytes: Uint8Array): Promise<void>;
  /** Everything there but the marker, a page at a time. */
  list(): AsyncIterable<Listed[]>;
  /** Throws unless the run may go ahead. Nothing has been made yet. */
  approve(demand: Demand): Promise<void>;
  /** Makes the target if need be, and keeps other runs out of it during `work`. */
  use<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Asked only once there is a marker. */
  nameRules(): NameRules;
  /**
   * Removes these files, then those of `folders` that are empty, deepest first as given, and last the marker.
   * `recorded` is every path that a run has made or was about to make. It returns what it removed.
   */
  clean(
    files: readonly Listed[],
    folders: readonly string[],
    recorded: Iterable<string>,
  ): Promise<{ files: number; bytes: number }>;
  /** Called last, whatever happened. */
  close?(): Promise<void>;
  /** Why the figures of a run that moved these bytes may be a cache's, if they may. */
  whyMayBeCached?(moved: { bytesRead: number; bytesWritten: number }): string | undefined;
}

export interface Listed {
  path: string;
  size: number;
  /** A link, a device or the like, which drive never makes. */
  isSpecial?: boolean;
}

export interface NameRules {
  /** In bytes of UTF-8. */
  longestPart: number;
  longestPath: number;
  ignoresCase: boolean;
  /** Characters to escape, beside control characters. It needs the `g` flag. */
  unsafe?: RegExp;
}

export type Action = 'create' | 'write' | 'read' | 'delete';

/** What a run will do, the laying down of starting files included. */
export interface Demand {
  /** What is there that drive did not make: how many files, and one of them. */
  others: { count: number; first?: string };
  /** Calls `visit` for each operation that the run will make. A write that `lay` makes is given as a create. */
  forEach(visit: (op: Action, bytes: number, parts: number) => void): Promise<void>;
  /** The most that is held at once beyond what is there now, with each file rounded up to `blockBytes`. */
  peak(blockBytes: number): Promise<{ bytes: number; files: number }>;
}

/** One version of a file. Any part of it can be made at any time, and again for a retry. */
export interface Contents {
  readonly size: number;
  /** Fills the whole of `into` with the bytes from `offset` on. It is fastest where both are multiples of 4 KiB. */
  fill(into: Uint8Array, offset: number): void;
}

export interface Read {
  offset: number;
  /** It may be 0, as for a 304 answer. */
  length: number;
  /** What the whole file should have. */
  size: number;
  /** In how many requests the trace's client fetched it. */
  parts: number;
  /** Takes each piece as it arrives, with its offset in the file, in any order. It does not keep `piece`. */
  take(piece: Uint8Array, offset: number): void;
}

/** The size of a file that is not there. */
export const ABSENT = -1;

type Done<Result = void> = Result | Promise<Result>;

/** Carries out operations. A `FailedOperation` is counted and the run goes on; any other error ends it. */
export interface Store {
  /** A new file, in place of any of that name. */
  create(path: string, contents: Contents, replaces: boolean): Done;
  /** New contents for a file that has `sizeBefore` bytes. */
  write(path: string, contents: Contents, sizeBefore: number): Done;
  /** Returns the size of the whole file as it was found, or `ABSENT`. */
  read(path: string, read: Read): Done<number>;
  /** It is no fault if the file is not there. */
  delete(path: string): Done;
  /** Untimed: makes the file hold `contents`, of which it has the first `kept` bytes already. */
  lay(path: string, contents: Contents, kept: number, dates?: { accessed: Date; modified: Date }): Done;
  /** Called once, also after an error or an abort. It breaks off what is under way, and leaves nothing unfinished. */
  close?(): Done;
}

/** An operation that the store gave up on. Its message is shown, so it must hold no secret. */
export class FailedOperation extends Error {}
