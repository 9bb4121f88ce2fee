import { grown } from '../../support/arrays.js';
import { addLatency, emptyHistogram } from '../../support/latency-histogram.js';
import { type EventBatch, isReference } from '../../trace/batch.js';
import { NO_LABEL } from '../../trace/labels.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { FolderWrites } from '../tape/folder-writes.js';
import { PREFETCH, RECALL, WRITE } from '../tape/jobs.js';
import { FOLLOW, FORGET, TapeCall, type TapeCalls } from '../tape/tape-call.js';
import { Volumes } from '../tape/volumes.js';
import { type FileFacts, NOWHERE } from './file-facts.js';
import type { Tier } from './layout.js';

/** A tier that takes this many seconds to the first byte is waiting for something to move. */
const SLOW_LATENCY = 1;

/** How long references wait. What depends on the drives is handed on to the libraries, or to a log of their work. */
export class Waits {
  /** Of the references that cannot have waited for a library. */
  readonly direct = emptyHistogram();
  /** By tier, for a slow one without a library. A restore or a cloud is a service that keeps its time however busy it is. */
  readonly overlaps: readonly (Overlaps | undefined)[];
  /** By tier, for a library. */
  readonly volumes: readonly (Volumes | undefined)[];
  private readonly allVolumes: readonly Volumes[];
  /** By tier, for a library that writes folder by folder. */
  private readonly folderWrites: readonly (FolderWrites | undefined)[];
  private readonly allFolderWrites: readonly FolderWrites[];
  /** Whether a library has been asked for the file's present contents. */
  private wasRecalled = new Uint8Array(0);
  private readonly call = new TapeCall();
  private request = NO_LABEL;
  private hasVolumes = false;

  /** Without `libraries`, their tiers are like any other. */
  constructor(
    tiers: readonly Tier[],
    private readonly libraries: TapeCalls | undefined,
    private readonly facts: FileFacts,
    private readonly period: CountedPeriod,
  ) {
    this.volumes = tiers.map(({ library }) => libraries && library && new Volumes(library.volumeSize));
    this.allVolumes = this.volumes.flatMap((volumes) => volumes ?? []);
    this.folderWrites = this.volumes.map((volumes, tier) => {
      const seconds = tiers[tier].library?.gatherFolders;
      if (!volumes || seconds === undefined) return undefined;
      return new FolderWrites(volumes, seconds, (file, size, time) => this.ask(WRITE, file, tier, size, time));
    });
    this.allFolderWrites = this.folderWrites.flatMap((writes) => writes ?? []);
    this.overlaps = tiers.map(({ library, latency, onRead, prices }) =>
      !library && latency >= SLOW_LATENCY && onRead !== 'restore' && prices.egressPerGiB === undefined
        ? new Overlaps()
        : undefined,
    );
  }

  reserve(files: number): void {
    if (this.allVolumes.length === 0) return;
    this.wasRecalled = grown(this.wasRecalled, files);
    for (const part of [...this.allVolumes, ...this.allFolderWrites, this.libraries]) part?.reserve(files);
  }

  warm(files: Int32Array, from: number, to: number): void {
    for (const volumes of this.allVolumes) volumes.warm(files, from, to);
    this.libraries?.warm?.(files, from, to);
  }

  /** Call it first for each row but a delete. */
  meet(batch: EventBatch, row: number): void {
    if (this.allVolumes.length === 0) return;
    this.request = batch.request[row];
    if (batch.volume[row] !== NO_LABEL) this.hasVolumes = true;
    const file = batch.file[row];
    const isNew = !isReference(batch.op[row]) || this.facts.place[file] === NOWHERE;
    if (isNew) for (const writes of this.allFolderWrites) writes.name(file, batch.names, row);
    if (this.hasVolumes) for (const volumes of this.allVolumes) volumes.note(batch, row, isNew);
  }

  /** A reference that `tier` serves in `seconds` if nothing queues, by reading `bytes` of it; NaN if it reads nothing. */
  reference(file: number, tier: number, bytes: number, seconds: number): void {
    const { now } = this.facts;
    const counts = this.period.counts(now);
    const reads = !Number.isNaN(bytes);
    const weight = this.facts.weights.of(file);
    if (reads) this.overlaps[tier]?.add(now, seconds, counts, weight);
    this.writeWhatIsDue();
    if (reads) this.folderWrites[tier]?.hurry(file, now);
    const hasLibrary = this.allVolumes.length > 0;
    if (hasLibrary && reads && this.volumes[tier]) this.ask(RECALL, file, tier, bytes, now);
    else if (hasLibrary && this.wasRecalled[file]) this.tell(FOLLOW, file, seconds);
    else if (counts) addLatency(this.direct, seconds, weight);
  }

  prefetch(file: number, tier: number): void {
    const { size, now } = this.facts;
    this.writeWhatIsDue();
    this.folderWrites[tier]?.hurry(file, now);
    this.ask(PREFETCH, file, tier, size[file], now);
  }

  write(file: number, tier: number): void {
    const { size, now } = this.facts;
    const writes = this.folderWrites[tier];
    if (writes) writes.write(file, size[file], now);
    else this.ask(WRITE, file, tier, size[file], now);
  }

  /** The file was in the tier before the replay met it. A `present` file's turn to migrate is known. */
  find(file: number, tier: number, isPresent: boolean): void {
    const writes = this.folderWrites[tier];
    if (!isPresent) this.volumes[tier]?.scatter(file);
    else if (writes) writes.list(file, this.facts.size[file]);
    else this.volumes[tier]?.append(file, this.facts.size[file]);
  }

  forget(file: number): void {
    if (this.allVolumes.length === 0) return;
    this.writeWhatIsDue();
    for (const writes of this.allFolderWrites) writes.forget(file);
    if (this.wasRecalled[file]) this.tell(FORGET, file, 0);
    this.wasRecalled[file] = 0;
  }

  finish(): void {
    for (const writes of this.allFolderWrites) writes.finish(this.facts.now);
  }

  /** Gives a job to the tier's library, if it has one. */
  private ask(kind: number, file: number, tier: number, bytes: number, time: number): void {
    const { call } = this;
    const volumes = this.volumes[tier];
    if (!volumes) return;
    if (kind === WRITE) volumes.append(file, bytes);
    else this.wasRecalled[file] = 1;
    call.kind = kind;
    call.file = file;
    call.time = time;
    call.weight = this.facts.weights.of(file);
    call.tier = tier;
    call.volume = volumes.of(file);
    call.position = volumes.positionOf(file);
    call.bytes = bytes;
    call.request = kind === WRITE ? NO_LABEL : this.request;
    this.libraries?.take(call);
  }

  private tell(kind: number, file: number, seconds: number): void {
    const { call } = this;
    call.kind = kind;
    call.file = file;
    call.time = this.facts.now;
    call.weight = this.facts.weights.of(file);
    call.seconds = seconds;
    this.libraries?.take(call);
  }

  private writeWhatIsDue(): void {
    for (let at = 0; at < this.allFolderWrites.length; at++) this.allFolderWrites[at].runUntil(this.facts.now);
  }
}

/** Counts the reads that a tier with no queue begins while it is still serving another. */
class Overlaps {
  count = 0;
  private busyUntil = -Infinity;

  /** In a sample, a read keeps the tier busy for all those that it stands for, which gives about the same share. */
  add(now: number, seconds: number, counts: boolean, weight = 1): void {
    if (counts && now < this.busyUntil) this.count += weight;
    this.busyUntil = Math.max(this.busyUntil, now + seconds * weight);
  }
}
