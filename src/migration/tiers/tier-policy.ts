import { grown } from '../../support/arrays.js';
import type { Access, EventPolicy, Writable } from '../policy.js';
import type { FileFacts } from './file-facts.js';

export function blankAccess(): Writable<Access> {
  const none = Number.NaN;
  return { time: none, size: none, lastUse: none, born: none, position: none, nextPosition: none, nextTime: none };
}

/** Tells a tier's policy of the files that come and go, as if the tier were the only disk. */
export class TierPolicy {
  /** Whether the policy has been told when the file was born. */
  private met = new Uint8Array(0);
  /** Each tier has its own, since making room in one tier makes room in those below. */
  private readonly access = blankAccess();

  constructor(
    private readonly policy: EventPolicy,
    private readonly facts: FileFacts,
  ) {}

  reserve(files: number): void {
    this.met = grown(this.met, files);
    this.policy.reserve?.(files);
  }

  /** The calls that follow, other than `remove` and `forget`, are about this file. */
  turnTo(file: number): void {
    const { access, facts } = this;
    access.time = facts.now;
    access.position = facts.position;
    access.size = facts.size[file];
    access.lastUse = facts.lastUse[file];
    access.born = this.met[file] ? Number.NaN : facts.born[file];
    this.met[file] = 1;
    if (facts.next.length === 0) return;
    access.nextPosition = facts.next[file * 2];
    access.nextTime = facts.next[file * 2 + 1];
  }

  insert(file: number): void {
    this.policy.insert(file, this.access);
  }

  hit(file: number): void {
    this.policy.hit(file, this.access);
  }

  miss(file: number): void {
    this.policy.miss?.(file, this.access);
  }

  evict(): number {
    return this.policy.evict(this.access);
  }

  remove(file: number): void {
    this.policy.remove(file);
  }

  forget(file: number): void {
    if (this.met[file]) this.policy.forget?.(file);
    this.met[file] = 0;
  }
}
