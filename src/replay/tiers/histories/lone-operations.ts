import { sizeOfOne } from '../../../trace/sampling/weights.js';
import { homeOfNewContents, sparesRestore, waitForCopy } from '../charges.js';
import { returnsOnRead } from '../due.js';
import { NOWHERE as NOT_LIVE } from '../file-facts.js';
import type { Tier } from '../layout.js';
import { LoneFile } from './lone-file.js';

const NOWHERE: number = NOT_LIVE;

/** What each operation does to one file, as `FileOperations` has it in a replay. A test holds the two together. */
export class LoneOperations extends LoneFile {
  /** A longer wait is counted as late. */
  protected waitLimit = Infinity;
  protected returned = 0.5;

  /** `listedTier` is NOWHERE unless the row names one. */
  protected create(size: number, listedTier: number): void {
    const home = listedTier === NOWHERE ? homeOfNewContents(this.layout, this.place) : listedTier;
    this.discard();
    this.begin(size, home, this.now);
    this.countWrite(true);
    this.watch();
  }

  protected read(size: number, sent: number, furtherRanges: number): void {
    const first = this.tariffs[0];
    if (this.isExpired) {
      this.pay(this.files * first.prices.reads);
      return;
    }
    const isChanged = this.meet(size);
    const from = this.place;
    const { tier } = this.tariffs[from];
    const action = this.onRead(tier);
    const restoreWait = this.restoreWait();
    const needsNoRestore = sparesRestore(action, sent, size);
    const rises = action === 'move' && tier.returnsTo < from;
    const restores = action === 'restore' && !needsNoRestore && restoreWait < 0;
    if (rises) this.endStay();
    if (isChanged) this.resize(size);
    if (rises) this.place = tier.returnsTo;
    if (restores) {
      this.dropRestored();
      this.restoredFrom = from;
      this.restoredAt = this.copyPaidTo = this.now;
    }
    this.serve(needsNoRestore || restoreWait === 0 ? 0 : from, sent, rises || restores, restoreWait, true);
    this.pay(sent * this.factor * first.prices.bytesSent);
    if (furtherRanges > 0)
      this.pay(furtherRanges * this.files * this.tariffs[this.restoreWait() < 0 ? this.place : 0].prices.reads);
    if (isChanged || rises) this.watch();
  }

  protected write(size: number): void {
    this.meet(size);
    const from = this.place;
    const restoreWait = this.restoreWait();
    const home = homeOfNewContents(this.layout, this.place);
    const servedBy = restoreWait === 0 ? 0 : from;
    this.dropRestored();
    this.written = this.now;
    this.endStay();
    this.resize(size);
    this.place = Math.min(home, from);
    this.serve(servedBy, size, home < from, restoreWait, servedBy > 0);
    this.countWrite(from > 0);
    this.watch();
  }

  /** Says whether the file is new, or has another size. */
  private meet(size: number): boolean {
    this.lastUse = this.now;
    if (this.place !== NOWHERE) return size * this.factor !== this.bytes;
    this.begin(size, this.layout.firstMetIn, -Infinity);
    return true;
  }

  private begin(size: number, place: number, since: number): void {
    this.resize(size);
    this.place = place;
    this.since = since;
    this.lastUse = this.written = this.created = this.now;
    this.moved = this.returned = -Infinity;
    this.isExpired = false;
  }

  private onRead({ onRead }: Tier): Tier['onRead'] {
    if (onRead !== 'stay' || !returnsOnRead(this.moves, this.place, this.now - this.returned)) return onRead;
    this.returned = this.now;
    return 'move';
  }

  /** The seconds until its restored copy can be read, or -1 if it has none. */
  private restoreWait(): number {
    if (this.restoredFrom === NOWHERE) return -1;
    return waitForCopy(this.tariffs[this.restoredFrom].tier, this.restoredAt, this.now);
  }

  private serve(servedBy: number, sent: number, isRecall: boolean, restoreWait: number, isRead: boolean): void {
    const { counts, files, bytes } = this;
    const { tier, prices } = this.tariffs[servedBy];
    const awaitsRestore = restoreWait > 0 && servedBy > 0;
    const seconds = (awaitsRestore ? restoreWait : tier.latency) + sizeOfOne(sent, this.weight) / tier.bandwidth;
    if (isRead) this.pay(files * prices.reads);
    if (isRead && !awaitsRestore && sent > 0) this.pay((isRecall ? bytes : sent * this.factor) * prices.bytesRead);
    counts.references += files;
    counts.bytesReferenced += bytes;
    counts.waitSeconds += files * seconds;
    if (seconds > this.waitLimit) {
      counts.late += files;
      counts.lateSeconds += files * (seconds - this.waitLimit);
    }
    if (servedBy === 0) return;
    counts.misses += files;
    counts.bytesRecalled += bytes;
    if (isRecall) this.pay(files * prices.recalls);
  }

  private countWrite(isFromOutside: boolean): void {
    this.pay(this.files * this.tariffs[this.place].prices.writes);
    if (this.place > 0 && isFromOutside) this.counts.bytesWrittenBack += this.bytes;
  }
}
