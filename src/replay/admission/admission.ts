import type { Access, EventPolicy } from '../policy.js';

/** A file that asks to come onto the disk. */
export interface Arrival {
  /** A reference missed it. If not, it is created, present, prefetched or moving down from a higher tier. */
  readonly isRecall: boolean;
  /** The first file that would leave to make room for it, or NO_FILE if there is room. */
  victim(): number;
}

/** Decides which files may come onto a disk, whatever the policy that decides which leave. */
export interface Admission extends Pick<EventPolicy, 'reserve' | 'begin' | 'forget'> {
  admits(file: number, access: Access, arrival: Arrival): boolean;
  /** A hit or a miss, other than the one with which the file began. It comes before `admits`. */
  usedAgain?(file: number, access: Access): void;
  /** The disk now holds this many files. */
  holding?(files: number): void;
}
