import type { FileWeights } from '../../trace/sampling/weights.js';
import type { Admission } from '../admission/admission.js';
import { admitting } from '../admission/admitting.js';
import type { Access, EventPolicy } from '../policy.js';
import { FileRecords, WarmedPolicy } from '../structures/file-records.js';
import { notOnDisk } from './engine.js';
import { Residency } from './residency.js';
import { isOnDisk, MIGRATED, UNKNOWN } from './rules.js';
import { FILES_A_STEP, type Steps } from './steps.js';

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

/** All that makes a disk. */
export interface DiskSpec extends DiskRules {
  capacity: number;
  policy: EventPolicy;
  admissions: readonly Admission[];
  presentOrder?: 'seen' | 'born';
  /** Only in a sample. */
  weights?: FileWeights;
}

/** Whatever takes the files that leave a disk. */
export interface Below {
  /** `place` is what the file had on the disk: clean or dirty. */
  receive(file: number, size: number, place: number): void;
}

/** A share of a disk in whole bytes. */
export function levelOf(capacity: number, share = 1): number {
  return Math.round(capacity * share);
}

/** A plain disk, or any tier that has a capacity: which files it holds, and how its policy makes room. */
export class Disk {
  used = 0;
  /** With a minimum residency: the files that had to leave before theirs had ended. */
  earlyMigrations: number | undefined;
  readonly capacity: number;
  /** Each file's place, and its size when it last came to the disk or passed it by. */
  readonly files: FileRecords;
  readonly policy: EventPolicy;
  readonly weights: FileWeights | undefined;
  private readonly warmed: WarmedPolicy | undefined;
  private readonly residency: Residency | undefined;
  private readonly high: number;
  private readonly low: number;
  /** A file that is growing, and whether the policy has chosen it to make room for itself. */
  private growing = NOBODY;
  private setAside = false;

  /** `access` describes the file in hand, and the disk's owner keeps it up to date. */
  constructor(
    { policy, admissions, capacity, highWatermark, lowWatermark = highWatermark, minResidency, weights }: DiskSpec,
    private readonly access: Access,
    private readonly below: Below,
  ) {
    this.capacity = capacity;
    this.weights = weights;
    this.residency = minResidency ? new Residency(policy, minResidency) : undefined;
    this.warmed = policy instanceof WarmedPolicy ? policy : undefined;
    this.files = this.warmed?.records ?? new FileRecords();
    this.policy = admitting(this.residency ?? policy, admissions);
    this.high = levelOf(capacity, highWatermark);
    this.low = levelOf(capacity, lowWatermark);
    this.startCounting();
  }

  startCounting(): void {
    this.earlyMigrations = this.residency && 0;
  }

  reserve(files: number): void {
    if (files <= this.files.length) return;
    this.files.reserve(files);
    this.policy.reserve?.(this.files.length);
  }

  /** Gets ready for the events of a run of files. */
  warm(files: Int32Array, from: number, to: number): void {
    this.files.warm(files, from, to);
    this.warmed?.warm?.(files, from, to);
  }

  /** Whether the file may come onto the disk. Ask once for each arrival, since a policy may learn from it. */
  takes(file: number, makesRoom: boolean): boolean {
    const { access, policy } = this;
    if (access.size > this.capacity) return false;
    return policy.admits?.(file, access, makesRoom && this.used + access.size > this.high) ?? true;
  }

  /** Makes room for a file that the disk takes, and brings it on. */
  admit(file: number, place: number): void {
    const { size, time } = this.access;
    if (this.used + size > this.high) this.makeRoom(size, 0);
    this.residency?.arrive(file, time);
    this.put(file, place);
  }

  /** Like `admit`, for a file that was there all along: it makes no room. Call `settle` after the last one. */
  put(file: number, place: number): void {
    this.note(file, place);
    this.used += this.access.size;
    this.policy.insert(file, this.access);
  }

  /** Records the size and place of the file in hand. */
  note(file: number, place: number): void {
    this.files.setSize(file, this.access.size);
    this.files.setPlace(file, place);
  }

  /** Sheds the files that `put` left no room for. */
  *settle(): Steps {
    while (!this.drainTo(this.high, FILES_A_STEP)) yield;
    while (this.used > this.capacity) this.evict();
  }

  /** A reference to a file on the disk. */
  hit(file: number): void {
    if (this.access.size === this.files.sizeOf(file)) this.policy.hit(file, this.access);
    else this.resize(file);
  }

  /** Takes a file off the disk for a reason that is not the policy's. It is not handed below. */
  remove(file: number): void {
    this.used -= this.files.sizeOf(file);
    this.policy.remove(file);
    this.files.setPlace(file, MIGRATED);
  }

  /** The contents of a live file have ended, on the disk or not. */
  discard(file: number): void {
    if (isOnDisk(this.files.placeOf(file))) this.remove(file);
    this.files.setPlace(file, UNKNOWN);
    this.policy.forget?.(file);
  }

  /** Migrates files until at most `bytes` are left, or all that are left are within their residency. False if it stopped at `most` files. */
  drainTo(bytes: number, most = -1): boolean {
    const { residency } = this;
    for (let moved = 0; this.used > bytes && (!residency || residency.canEvict(this.access)); moved++) {
      if (moved === most) return false;
      this.evict();
    }
    return true;
  }

  /** The file never migrates to make room for itself, unless it has outgrown the disk. */
  private resize(file: number): void {
    const { access, policy } = this;
    this.used += access.size - this.files.sizeOf(file);
    this.files.setSize(file, access.size);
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

  private makeRoom(arriving: number, staying: number): void {
    this.drainTo(Math.max(this.low - arriving, staying));
    while (this.used + arriving > this.capacity) this.evict();
  }

  private evict(): void {
    const file = this.policy.evict(this.access);
    const isGrowing = file === this.growing;
    if (!isOnDisk(this.files.placeOf(file)) || (isGrowing && this.setAside)) throw notOnDisk(file, this.access);
    if (isGrowing) this.setAside = true;
    else this.migrate(file);
  }

  private migrate(file: number): void {
    const size = this.files.sizeOf(file);
    const place = this.files.placeOf(file);
    this.used -= size;
    if (this.residency?.protects(file, this.access.time))
      this.earlyMigrations = (this.earlyMigrations ?? 0) + (this.weights?.of(file) ?? 1);
    this.files.setPlace(file, MIGRATED);
    this.below.receive(file, size, place);
  }
}
