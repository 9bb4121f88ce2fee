import { grown } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { type EventBatch, Op } from '../trace/batch.js';
import type { CountedPeriod } from './counted-period.js';
import type { Engine } from './engine.js';
import type { Access, EventPolicy, Writable } from './policy.js';
import { PresentFiles } from './present-files.js';
import { Tally } from './tally.js';

/** Where a file is. A clean file has a current copy below the disk, a dirty one has none. */
const UNKNOWN = 0;
const MIGRATED = 1;
const CLEAN = 2;
const DIRTY = 3;

/** Replay by event on a disk of fixed size: the one find, evict, insert loop that all policies share. */
export class EventEngine implements Engine {
  /** Warm-up events go into a tally that is then thrown away, so the loop need not ask whether to count. */
  private tally: Tally;
  private warm = false;
  private used = 0;
  private position = 0;
  private place = new Uint8Array(0);
  private sizeOnDisk = new Float64Array(0);
  private present: PresentFiles | undefined = undefined;
  private readonly access: Writable<Access> = {
    time: Number.NaN,
    size: Number.NaN,
    lastUse: Number.NaN,
    born: Number.NaN,
    position: Number.NaN,
    nextPosition: Number.NaN,
    nextTime: Number.NaN,
  };

  constructor(
    private readonly policy: EventPolicy,
    private readonly capacity: number,
    private readonly period: CountedPeriod,
    private readonly presentOrder: 'seen' | 'born' = 'seen',
  ) {
    this.tally = new Tally(capacity);
  }

  consume(batch: EventBatch): void {
    const { length, time, op, file, size, next } = batch;
    const { access } = this;
    this.reserve(batch.fileCount);
    for (let row = 0; row < length; row++) {
      if (op[row] === Op.present) {
        this.present ??= new PresentFiles(this.presentOrder);
        this.present.add(batch, row);
        access.time = time[row];
        access.position = this.position + row;
        continue;
      }
      if (this.present) this.admitPresent(this.present);
      if (!this.warm && time[row] >= this.period.start) this.endWarmup();
      access.time = time[row];
      access.lastUse = time[row];
      access.size = size[row];
      access.position = this.position + row;
      if (next) {
        access.nextPosition = next.position[row];
        access.nextTime = next.time[row];
      }
      if (op[row] <= Op.write) this.reference(file[row], op[row] === Op.write);
      else if (op[row] === Op.create) this.create(file[row]);
      else this.discard(file[row]);
    }
    this.position += length;
  }

  finish(): Tally[] {
    return [this.warm ? this.tally : new Tally(this.capacity)];
  }

  private reserve(files: number): void {
    if (files <= this.place.length) return;
    this.place = grown(this.place, files);
    this.sizeOnDisk = grown(this.sizeOnDisk, files);
    this.policy.reserve?.(this.place.length);
  }

  private endWarmup(): void {
    this.warm = true;
    this.tally = new Tally(this.capacity);
  }

  private reference(file: number, isWrite: boolean): void {
    const { access, tally } = this;
    const place = this.place[file];
    tally.references++;
    tally.bytesReferenced += access.size;
    access.born = place === UNKNOWN ? access.time : Number.NaN;
    if (place >= CLEAN) {
      if (isWrite) this.place[file] = DIRTY;
      if (access.size === this.sizeOnDisk[file]) this.policy.hit(file, access);
      else this.resize(file);
      return;
    }
    tally.misses++;
    tally.bytesRecalled += access.size;
    if (place === UNKNOWN) tally.coldMisses++;
    this.policy.miss?.(file, access);
    this.admit(file, isWrite ? DIRTY : CLEAN);
  }

  /** A hit that changes the file's size. The file never migrates to make room for itself. */
  private resize(file: number): void {
    const { access, policy } = this;
    this.used += access.size - this.sizeOnDisk[file];
    this.sizeOnDisk[file] = access.size;
    this.place[file] = DIRTY;
    policy.hit(file, access);
    if (access.size > this.capacity) {
      policy.remove(file);
      this.migrate(file);
      return;
    }
    let setAside = false;
    while (this.used > this.capacity) {
      const victim = this.chooseVictim();
      if (victim === file) setAside = true;
      else this.migrate(victim);
    }
    if (setAside) policy.insert(file, access);
  }

  private create(file: number): void {
    if (this.place[file] !== UNKNOWN) this.discard(file);
    this.access.born = this.access.time;
    this.admit(file, DIRTY);
  }

  private discard(file: number): void {
    if (this.place[file] >= CLEAN) {
      this.used -= this.sizeOnDisk[file];
      this.policy.remove(file);
    }
    this.place[file] = UNKNOWN;
    this.policy.forget?.(file);
  }

  private admit(file: number, place: number): void {
    const { size } = this.access;
    if (size > this.capacity) {
      // It passes the disk by, but new contents must still be written below.
      this.place[file] = MIGRATED;
      if (place === DIRTY) {
        this.tally.bytesMigrated += size;
        this.tally.bytesWrittenBack += size;
      }
      return;
    }
    while (this.used + size > this.capacity) this.migrate(this.chooseVictim());
    this.insert(file, place);
  }

  private insert(file: number, place: number): void {
    this.used += this.access.size;
    this.sizeOnDisk[file] = this.access.size;
    this.place[file] = place;
    this.policy.insert(file, this.access);
  }

  private chooseVictim(): number {
    const victim = this.policy.evict(this.access);
    if (this.place[victim] >= CLEAN) return victim;
    throw new InputError(`At event ${this.access.position + 1} evict() gave ${victim}, which is no file on the disk.`);
  }

  private migrate(file: number): void {
    const size = this.sizeOnDisk[file];
    this.used -= size;
    this.tally.bytesMigrated += size;
    if (this.place[file] === DIRTY) this.tally.bytesWrittenBack += size;
    this.place[file] = MIGRATED;
  }

  /** Files that do not fit were migrated before the trace began, so they make no traffic. */
  private admitPresent(present: PresentFiles): void {
    this.present = undefined;
    present.drain(this.access, (file) => {
      if (this.place[file] !== UNKNOWN) this.discard(file);
      if (this.access.size <= this.capacity) this.insert(file, DIRTY);
      else this.place[file] = MIGRATED;
    });
    while (this.used > this.capacity) {
      const victim = this.chooseVictim();
      this.used -= this.sizeOnDisk[victim];
      this.place[victim] = MIGRATED;
    }
  }
}
