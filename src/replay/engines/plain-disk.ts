import type { EventBatch } from '../../trace/batch.js';
import type { FileWeights } from '../../trace/sampling/weights.js';
import { MountCounter } from '../tape/mount-counter.js';
import { type Below, Disk, type DiskSpec } from './disk.js';
import { blankAccess } from './engine.js';
import type { PresentFiles } from './present-files.js';
import { CLEAN, countMigration, countReference, DIRTY, isOnDisk, MIGRATED, placeAfter, UNKNOWN } from './rules.js';
import type { Steps } from './steps.js';
import type { RecallingStorage } from './storage.js';
import { Tally } from './tally.js';

/**
 * The fast path for two tiers: a disk above an unlimited tier that keeps its copies. With no rule, bill or wait to work
 * out, the lower tier needs no record beyond the disk's own of which files are clean.
 */
export class PlainDisk implements RecallingStorage, Below {
  readonly access = blankAccess();
  readonly disk: Disk;
  readonly presentOrder: 'seen' | 'born';
  readonly weights: FileWeights | undefined;
  private readonly drives: MountCounter | undefined;
  tally: Tally;
  private placing: PresentFiles | undefined = undefined;

  /** With `drives`, it counts the mounts that recalls take. */
  constructor(spec: DiskSpec, drives?: number) {
    this.disk = new Disk(spec, this.access, this);
    this.presentOrder = spec.presentOrder ?? 'seen';
    this.weights = spec.weights;
    this.drives = drives ? new MountCounter(drives) : undefined;
    this.tally = new Tally(spec.capacity);
  }

  reserve({ fileCount }: EventBatch): void {
    this.disk.reserve(fileCount);
  }

  warm(files: Int32Array, from: number, to: number): void {
    this.disk.warm(files, from, to);
  }

  advanceTo(): void {}

  startCounting(): void {
    this.tally = new Tally(this.disk.capacity);
    this.disk.startCounting();
    if (this.drives) this.drives.mounts = 0;
  }

  reference(batch: EventBatch, row: number): boolean {
    const { access, disk } = this;
    const file = batch.file[row];
    const before = disk.files.placeOf(file);
    const after = placeAfter(batch.op[row], before);
    countReference(this.tally, access.size, before, this.weights?.of(file));
    access.born = before === UNKNOWN ? access.time : Number.NaN;
    if (isOnDisk(before)) {
      if (after !== before) disk.files.setPlace(file, after);
      disk.hit(file);
      return true;
    }
    if (before === UNKNOWN) disk.policy.begin?.(file, access);
    this.drives?.recall(batch, row);
    disk.policy.miss?.(file, access);
    this.offer(file, after);
    return false;
  }

  create(batch: EventBatch, row: number): void {
    const { access, disk } = this;
    const file = batch.file[row];
    this.discard(file);
    access.born = access.time;
    disk.policy.begin?.(file, access);
    this.offer(file, DIRTY);
  }

  discard(file: number): void {
    if (this.disk.files.placeOf(file) !== UNKNOWN) this.disk.discard(file);
  }

  *place(present: PresentFiles): Steps {
    const { access, disk } = this;
    yield* present.drainInSteps(access, (file) => {
      this.discard(file);
      disk.policy.begin?.(file, access);
      if (disk.takes(file, false)) disk.put(file, DIRTY);
      else disk.note(file, MIGRATED);
    });
    this.placing = present;
    yield* disk.settle();
    this.placing = undefined;
  }

  sizeOf(file: number): number {
    return this.disk.files.sizeOf(file);
  }

  recallAhead(file: number, volume: number, request: number): boolean {
    const { disk } = this;
    this.access.born = Number.NaN;
    if (disk.files.placeOf(file) !== MIGRATED || !disk.takes(file, true)) return false;
    this.drives?.read(volume, request);
    disk.admit(file, CLEAN);
    return true;
  }

  receive(file: number, size: number, place: number): void {
    if (!this.placing?.leftEarlier(file)) countMigration(this.tally, size, place);
  }

  finish(): Tally {
    const { tally, disk, drives } = this;
    if (disk.earlyMigrations !== undefined) tally.earlyMigrations = disk.earlyMigrations;
    if (drives) tally.mounts = drives.mounts;
    return tally;
  }

  /** A file that the disk does not take passes it by, but new contents must still be written below. */
  private offer(file: number, place: number): void {
    const { disk } = this;
    if (disk.takes(file, true)) {
      disk.admit(file, place);
      return;
    }
    disk.note(file, MIGRATED);
    if (place === DIRTY) countMigration(this.tally, this.access.size, place);
  }
}
