import type { Parameter, ParameterValues } from '../support/specs.js';
import type { IntervalHistory } from './policies/intervals/interval-learner.js';

/** The event that a policy is being told of. The engine reuses one object, so copy what you keep. */
export interface Access {
  /** Seconds since the Unix epoch. */
  readonly time: number;
  /** The file's size in bytes. */
  readonly size: number;
  /** When the file was last used: `time`, except for a file that is present when the trace starts. */
  readonly lastUse: number;
  /** When the file was created or first met; NaN if the engine has met these contents before. */
  readonly born: number;
  /** The event's row number in the trace, from 0. */
  readonly position: number;
  /** The row number and time of the file's next reference, or Infinity. NaN unless the policy `readsFuture`. */
  readonly nextPosition: number;
  readonly nextTime: number;
}

/**
 * Chooses which file leaves a disk of fixed size. Files are small dense integers, fit to index typed arrays.
 * A deleted file's number goes to another file later.
 */
export interface EventPolicy {
  /** Every file number from now on is below `files`. */
  reserve?(files: number): void;
  /** A file was created, overwritten, first met or present at the start, whether or not it fits on the disk. */
  begin?(file: number, access: Access): void;
  /** The file has come onto the disk. */
  insert(file: number, access: Access): void;
  /** A file on the disk was referenced. Its size may have changed. */
  hit(file: number, access: Access): void;
  /** Drops one file from the disk and returns it. `access` is the event that needs the room. */
  evict(access: Access): number;
  /** The file that `evict` would give now, left in its place. Only admission by TinyLFU asks. */
  nextVictim?(access: Access): number;
  /**
   * Whether a file that would fit may come onto the disk. It is asked after `begin` and `miss`, and before any room is
   * made. A refused file passes the disk by, as one that is too large does.
   */
  admits?(file: number, access: Access, needsRoom: boolean): boolean;
  /** A file leaves the disk for a reason that is not the policy's, such as a delete. */
  remove(file: number): void;
  /** A file that is not on the disk was referenced. It comes before the evictions that make room for it. */
  miss?(file: number, access: Access): void;
  /** A file was deleted or overwritten, on the disk or not: drop any history of it. */
  forget?(file: number): void;
}

/** A live file at the start of a day. The engine reuses one object, so copy what you keep. */
export interface FileOnDay {
  /** The UTC day, counted from the Unix epoch. */
  readonly day: number;
  readonly size: number;
  /** Days since the last reference or creation; at least 1. */
  readonly idleDays: number;
  /** Days since the file was created or first met. */
  readonly ageDays: number;
  /** 0 if the file is referenced on this day, Infinity if never again. NaN unless the policy `readsFuture`. */
  readonly daysToNext: number;
  /** A 32-bit hash of the file's name. */
  readonly nameHash: number;
}

/** Orders the live files at the start of each day. */
export interface DayPolicy {
  /** Every file number from now on is below `files`. */
  reserve?(files: number): void;
  /** A file was created, overwritten or first met: drop any history kept under its number. */
  begin?(file: number): void;
  /** The file's first reference on a day, which ends `idleDays` without one. */
  referenced?(file: number, idleDays: number): void;
  /** Files with the greatest measure migrate first. */
  measure(file: number, facts: FileOnDay): number;
}

/** For how many idle seconds a file of this size, last used at this time, stays on a disk of no fixed size. */
export type HoldTime = (size: number, lastUse: number) => number;

export interface PolicyContext {
  /** The values of the policy's `parameters`, with defaults filled in. */
  readonly parameters: ParameterValues;
  readonly seed: string;
  /** What is known at each time of the idle intervals, from the trace's first `seconds` or else all its past. */
  readonly intervals?: (seconds?: number) => IntervalHistory;
}

/** A migration policy. It gives `byEvent`, `byDay` or both; or else `holdTime`, which serves both steps. */
export interface Policy {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One line that says which file migrates. */
  readonly description: string;
  /** Where it was published. */
  readonly source?: string;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** It needs next references, so no real system can run it. */
  readonly readsFuture?: boolean;
  /** The order in which files present at the start are inserted: by last use (the default) or by creation. */
  readonly presentOrder?: 'seen' | 'born';
  byEvent?(context: PolicyContext & { readonly capacity: number }): EventPolicy;
  byDay?(context: PolicyContext): DayPolicy;
  holdTime?(context: PolicyContext): HoldTime;
}

export type Writable<T> = { -readonly [Field in keyof T]: T[Field] };
