import { grown } from '../support/arrays.js';
import { notOnDisk } from './engine.js';
import type { Access, EventPolicy } from './policy.js';
import { Residency } from './residency.js';
import { Tally } from './tally.js';

/** Where a file is. A clean file has a current copy below the disk, a dirty one has none. */
export const UNKNOWN = 0;
export const MIGRATED = 1;
export const CLEAN = 2;
export const DIRTY = 3;

const NOBODY = -1;

/** When files leave a disk of fixed size, beyond making room for another. Levels are shares of the capacity. */
export interface DiskRules {
  /** An arrival that would fill the disk beyond this starts a migration. */
  highWatermark?: number;
  /** That migration goes on until the disk, with the arrival, is no fuller than this. */
  lowWatermark?: number;
  /** Each midnight, UTC, files migrate until the disk is no fuller than this. */
  nightly?: number;
  /** Seconds for which a recalled or created file is not to migrate. */
  minResidency?: number;
}

/** A share of a disk in whole bytes. */
export function levelOf(capacity: number, share = 1): number {
  return Math.round(capacity * share);
}

/** A disk of fixed size under one policy: where each file is, and the traffic of making room. */
export class Disk {
  tally: Tally;
  used = 0;
  place = new Uint8Array(0);
  /** Each live file's size, on the disk or not. */
  size = new Float64Array(0);
  readonly policy: EventPolicy;
  private readonly residency: Residency | undefined;
  private readonly high: number;
  private readonly low: number;
  /** A file that is growing, and whether the policy has chosen it to make room for itself. */
  private growing = NOBODY;
  private setAside = false;

  /** `access` is the event in hand, which the engine keeps up to date. */
  constructor(
    policy: EventPolicy,
    readonly capacity: number,
    private readonly access: Access,
    { highWatermark, lowWatermark = highWatermark, minResidency }: DiskRules,
  ) {
    this.residency = minResidency ? new Residency(policy, minResidency) : undefined;
    this.policy = this.residency ?? policy;
    this.high = levelOf(capacity, highWatermark);
    this.low = levelOf(capacity, lowWatermark);
    this.tally = this.restartTally();
  }

  /** Throws the counts so far away. */
  restartTally(): Tally {
    this.tally = new Tally(this.capacity);
    if (this.residency) this.tally.earlyMigrations = 0;
    return this.tally;
  }

  reserve(files: number): void {
    if (files <= this.place.length) return;
    this.place = grown(this.place, files);
    this.size = grown(this.size, files);
    this.policy.reserve?.(this.place.length);
  }

  /** Brings a file onto the disk. One that is too large passes it by, but new contents must still be written below. */
  admit(file: number, place: number): void {
    const { size, time } = this.access;
    if (size <= this.capacity) {
      if (this.used + size > this.high) this.makeRoom(size, 0);
      this.residency?.arrive(file, time);
    } else if (place === DIRTY) {
      this.tally.bytesMigrated += size;
      this.tally.bytesWrittenBack += size;
    }
    this.put(file, place);
  }

  /** Like `admit`, but it makes no room and no traffic. Call `settle` after the last file. */
  put(file: number, place: number): void {
    const { size } = this.access;
    this.size[file] = size;
    this.place[file] = size > this.capacity ? MIGRATED : place;
    if (size > this.capacity) return;
    this.used += size;
    this.policy.insert(file, this.access);
  }

  /** Sheds the files that `put` left no room for. They migrated before the trace began, so they make no traffic. */
  settle(): void {
    const { tally } = this;
    this.restartTally();
    while (this.used > this.high) this.evict();
    this.tally = tally;
  }

  /** A hit that changes the file's size. The file never migrates to make room for itself. */
  resize(file: number): void {
    const { access, policy } = this;
    this.used += access.size - this.size[file];
    this.size[file] = access.size;
    this.place[file] = DIRTY;
    policy.hit(file, access);
    if (access.size > this.capacity) {
      policy.remove(file);
      this.migrate(file);
    } else if (this.used > this.high) {
      this.growing = file;
      this.makeRoom(0, access.size);
      if (this.setAside) policy.insert(file, access);
      this.growing = NOBODY;
      this.setAside = false;
    }
  }

  discard(file: number): void {
    if (this.place[file] === UNKNOWN) return;
    if (this.place[file] >= CLEAN) {
      this.used -= this.size[file];
      this.policy.remove(file);
    }
    this.place[file] = UNKNOWN;
    this.policy.forget?.(file);
  }

  /** Migrates files until at most `bytes` are left, or all that are left are within their residency. */
  drainTo(bytes: number): void {
    const { residency } = this;
    while (this.used > bytes && (!residency || residency.canEvict(this.access))) this.evict();
  }

  private makeRoom(arriving: number, staying: number): void {
    this.drainTo(Math.max(this.low - arriving, staying));
    while (this.used + arriving > this.capacity) this.evict();
  }

  private evict(): void {
    const file = this.policy.evict(this.access);
    const isGrowing = file === this.growing;
    if (!(this.place[file] >= CLEAN) || (isGrowing && this.setAside)) throw notOnDisk(file, this.access);
    if (isGrowing) this.setAside = true;
    else this.migrate(file);
  }

  private migrate(file: number): void {
    const { tally } = this;
    const size = this.size[file];
    this.used -= size;
    tally.bytesMigrated += size;
    if (this.place[file] === DIRTY) tally.bytesWrittenBack += size;
    if (this.residency?.protects(file, this.access.time)) tally.earlyMigrations = (tally.earlyMigrations ?? 0) + 1;
    this.place[file] = MIGRATED;
  }
}
