import { sizeOfOne } from '../../../trace/sampling/weights.js';
import { copyBilledUntil, isMonitored, paddingOf, unservedStay } from '../charges.js';
import { dueUnder, type FileState } from '../due.js';
import { NOWHERE as NOT_LIVE } from '../file-facts.js';
import type { Layout, Move } from '../layout.js';
import { Counts } from './counts.js';
import { type Tariff, tariffsOf } from './tariff.js';

const NOWHERE: number = NOT_LIVE;

/**
 * One file's way through the tiers and what it costs there, as `RuleClock` and the ledgers have it in a replay.
 * Its numbers start as fractions, so that V8 need not change their form later.
 */
export class LoneFile implements FileState {
  place = NOWHERE;
  ownSize = 0.5;
  lastUse = 0.5;
  written = 0.5;
  created = 0.5;
  moved = 0.5;
  protected readonly tariffs: Tariff[];
  /** It is no argument, since V8 would allocate it for each call. */
  protected now = 0.5;
  protected moves: readonly Move[] = [];
  protected cost = 0.5;
  protected counts = new Counts();
  /** In a sample: the `weight` and sizes of the trace's rows are each taken `factor` times. */
  protected factor = 0.5;
  protected weight = 0.5;
  protected files = 0.5;
  protected bytes = 0.5;
  /** When its minimum stay began. */
  protected since = 0.5;
  protected isExpired = false;
  /** A rule is at work, and no event. */
  protected isMoving = false;
  protected restoredFrom = NOWHERE;
  protected restoredAt = 0.5;
  protected copyPaidTo = 0.5;
  /** The time up to which its storage is paid, or before which none is billed. */
  protected paidTo = 0.5;
  /** The next move. After a read it may be too early, and is looked for again when its time comes. */
  private due = 0.5;
  private dueAsOf = 0.5;
  private target = 0;

  /** Nothing is billed for the time before `start`. */
  constructor(
    protected readonly layout: Layout,
    protected readonly start: number,
  ) {
    this.tariffs = tariffsOf(layout);
  }

  /** Call it whenever a rule may have come to move the file sooner. */
  protected watch(): void {
    const { moves } = this;
    let soonest = Infinity;
    let target = 0;
    for (let at = 0; at < moves.length && this.place !== NOWHERE; at++) {
      const { to } = moves[at];
      const due = Math.max(this.now, dueUnder(moves[at], this));
      if (due > soonest || (due === soonest && to < target)) continue;
      soonest = due;
      target = to;
    }
    this.due = soonest;
    this.dueAsOf = this.lastUse;
    this.target = target;
  }

  /** Makes each move that is due before `end`, which becomes the time. */
  protected runUntil(end: number): void {
    while (this.due < end) {
      this.now = this.due;
      if (this.dueAsOf === this.lastUse) this.moveDown(this.target);
      this.watch();
    }
    this.now = end;
    this.isMoving = false;
  }

  private moveDown(target: number): void {
    const { tariffs, place } = this;
    this.moved = this.now;
    this.isMoving = true;
    if (target === tariffs.length) {
      this.isExpired = true;
      this.discard();
      return;
    }
    if (tariffs[place].tier.stayCountsFromCreation) this.since = -Infinity;
    this.endStay();
    this.place = target;
    const { tier, prices } = tariffs[target];
    if (tier.stayCountsFromCreation) this.since = this.written;
    this.pay(this.files * prices.transitions);
    if (place === 0) this.counts.bytesWrittenBack += this.bytes;
  }

  protected pay(fee: number): void {
    this.cost += fee;
  }

  /** For the time since `paidTo`. A rate is for each second. */
  protected payForStorage(rate: number): void {
    this.cost += (this.now - this.paidTo) * rate;
  }

  protected payForCopy(from: number, to: number, rate: number): void {
    this.cost += (to - from) * rate;
  }

  protected payUpTo(): void {
    if (this.now <= this.paidTo) return;
    if (this.place !== NOWHERE) {
      const { tier, prices } = this.tariffs[this.place];
      const monitoring = isMonitored(tier, this.ownSize, this.layout.monitoring) ? prices.monitoredFileSeconds : 0;
      const each = prices.fileSeconds + paddingOf(tier, this.ownSize) * prices.paddingByteSeconds + monitoring;
      this.payForStorage(this.bytes * prices.byteSeconds + this.files * each);
    }
    this.paidTo = this.now;
  }

  /** Pays for the time in its place and the rest of its minimum stay. Any further stay begins now. */
  protected endStay(): void {
    this.payUpTo();
    const { tier, prices } = this.tariffs[this.place];
    const unserved = unservedStay(tier, this.since, this.now, this.bytes, this.files);
    if (unserved > 0) this.pay(unserved * prices.unservedByteSeconds);
    this.since = this.now;
  }

  protected resize(size: number): void {
    this.payUpTo();
    this.payForRestored();
    this.bytes = size * this.factor;
    this.ownSize = sizeOfOne(size, this.weight);
  }

  protected discard(): void {
    if (this.place === NOWHERE) return;
    this.dropRestored();
    this.endStay();
    this.place = NOWHERE;
    this.due = Infinity;
  }

  protected dropRestored(): void {
    this.payForRestored();
    this.restoredFrom = NOWHERE;
  }

  private payForRestored(): void {
    if (this.restoredFrom === NOWHERE) return;
    const { tier, prices } = this.tariffs[this.restoredFrom];
    const from = Math.max(this.copyPaidTo, this.start);
    const to = copyBilledUntil(tier, this.restoredAt, this.now);
    if (to > from) this.payForCopy(from, to, this.bytes * prices.restoredByteSeconds);
    this.copyPaidTo = this.now;
  }
}
