import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';
import { FileWeights } from '../../trace/sampling/weights.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import { isMonitored, paddingOf, unservedStay } from './charges.js';
import type { Layout, Tier } from './layout.js';

/** What happened in one tier after the warm-up. */
export class TierUse {
  references = 0;
  reads = 0;
  bytesRead = 0;
  /** Only in the first tier: what all tiers sent to readers, what was written over, and files that were there unseen. */
  bytesSent = 0;
  bytesRewritten = 0;
  bytesFound = 0;
  writes = 0;
  recalls = 0;
  bytesRecalled = 0;
  bytesPrefetched = 0;
  transitions = 0;
  bytesTransitioned = 0;
  peakBytes = 0;
  byteSeconds = 0;
  fileSeconds = 0;
  monitoredFileSeconds = 0;
  /** What small files were rounded up by. */
  paddingByteSeconds = 0;
  /** What files that left early still owed of their minimum stay. */
  unservedByteSeconds = 0;
  restoredByteSeconds = 0;
}

/** Which files a tier holds, and the sums over time that its bill is made from. */
export class TierLedger {
  use = new TierUse();
  bytes = 0;
  files = 0;
  private monitoredFiles = 0;
  private padding = 0;
  private summedTo = -Infinity;
  /** When each file arrived; NaN if it is not here. */
  private since = new Float64Array(0);

  constructor(
    readonly tier: Tier,
    private readonly monitoring: Layout['monitoring'],
    private readonly period: CountedPeriod,
    private readonly weights = new FileWeights(),
  ) {}

  reserve(files: number): void {
    this.since = grown(this.since, files, Number.NaN);
  }

  warm(files: Int32Array, from: number, to: number): void {
    warm(this.since, files, from, to);
  }

  holds(file: number): boolean {
    return !Number.isNaN(this.since[file]);
  }

  add(file: number, size: number, now: number, since: number): void {
    this.since[file] = since;
    this.change(file, size, 1, now);
  }

  remove(file: number, size: number, now: number): void {
    this.restartStay(file, size, now);
    this.since[file] = Number.NaN;
    this.change(file, size, -1, now);
  }

  resize(file: number, from: number, to: number, now: number): void {
    this.change(file, from, -1, now);
    this.change(file, to, 1, now);
  }

  /** The file's contents end, and pay what is left of their minimum stay. */
  restartStay(file: number, size: number, now: number): void {
    this.use.unservedByteSeconds += this.unserved(file, size, now);
    this.since[file] = now;
  }

  /** The byte-seconds that are left of the file's minimum stay. */
  unserved(file: number, size: number, now: number): number {
    return unservedStay(this.tier, this.since[file], now, size, this.weights.of(file));
  }

  countStayFrom(file: number, since: number): void {
    this.since[file] = since;
  }

  sumUpTo(now: number): void {
    const seconds = now - Math.max(this.summedTo, this.period.start);
    if (!(seconds > 0)) return;
    const { use } = this;
    this.summedTo = now;
    use.byteSeconds += this.bytes * seconds;
    use.fileSeconds += this.files * seconds;
    use.monitoredFileSeconds += this.monitoredFiles * seconds;
    use.paddingByteSeconds += this.padding * seconds;
    if (this.bytes > use.peakBytes) use.peakBytes = this.bytes;
  }

  private change(file: number, size: number, sign: number, now: number): void {
    this.sumUpTo(now);
    this.bytes += sign * size;
    const files = sign * this.weights.of(file);
    const ownSize = this.weights.sizeOfOne(file, size);
    this.files += files;
    if (isMonitored(this.tier, ownSize, this.monitoring)) this.monitoredFiles += files;
    this.padding += files * paddingOf(this.tier, ownSize);
  }
}
