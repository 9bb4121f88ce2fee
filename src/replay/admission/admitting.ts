import { Residency } from '../engines/residency.js';
import type { Access, EventPolicy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { LastMiss } from '../structures/last-miss.js';
import type { Admission, Arrival } from './admission.js';

/** Puts admission rules in front of any policy. A file must pass them all. */
export function admitting(policy: EventPolicy, admissions: readonly Admission[]): EventPolicy {
  // A residency of no length can name the victim of a policy that cannot: it asks for one early, and keeps it waiting.
  const telling = (inner: EventPolicy) => (inner.nextVictim ? inner : new Residency(inner, 0));
  return admissions.reduceRight((inner, admission) => new Admitting(telling(inner), admission), policy);
}

/** The policy hears of a refused file's miss, and of nothing more. */
class Admitting implements EventPolicy, Arrival {
  isRecall = false;
  /** The event of an arrival that needs room. */
  private crowding: Access | undefined = undefined;
  private held = 0;
  private readonly lastMiss = new LastMiss();

  constructor(
    private readonly policy: EventPolicy,
    private readonly admission: Admission,
  ) {}

  admits(file: number, access: Access, needsRoom: boolean): boolean {
    this.isRecall = this.lastMiss.brings(file, access);
    this.crowding = needsRoom && this.held > 0 ? access : undefined;
    return this.admission.admits(file, access, this) && (this.policy.admits?.(file, access, needsRoom) ?? true);
  }

  victim(): number {
    return this.crowding ? this.nextVictim(this.crowding) : NO_FILE;
  }

  nextVictim(access: Access): number {
    return this.policy.nextVictim?.(access) ?? NO_FILE;
  }

  reserve(files: number): void {
    this.admission.reserve?.(files);
    this.policy.reserve?.(files);
  }

  begin(file: number, access: Access): void {
    this.admission.begin?.(file, access);
    this.policy.begin?.(file, access);
  }

  miss(file: number, access: Access): void {
    this.lastMiss.note(file, access);
    if (Number.isNaN(access.born)) this.admission.usedAgain?.(file, access);
    this.policy.miss?.(file, access);
  }

  hit(file: number, access: Access): void {
    this.admission.usedAgain?.(file, access);
    this.policy.hit(file, access);
  }

  insert(file: number, access: Access): void {
    this.hold(1);
    this.policy.insert(file, access);
  }

  evict(access: Access): number {
    this.hold(-1);
    return this.policy.evict(access);
  }

  remove(file: number): void {
    this.hold(-1);
    this.policy.remove(file);
  }

  forget(file: number): void {
    this.admission.forget?.(file);
    this.policy.forget?.(file);
  }

  private hold(change: number): void {
    this.held += change;
    this.admission.holding?.(this.held);
  }
}
