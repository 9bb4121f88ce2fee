import { SECONDS_PER_DAY } from '../../../support/time.js';
import { NOWHERE } from '../file-facts.js';
import type { Layout } from '../layout.js';
import type { YearBill } from '../switch/first-year.js';
import type { FileHistories } from './file-histories.js';
import { HistoryBiller } from './history-biller.js';

/** Keeps what all the files that it bills cost day by day. It serves for one set of rules. */
export class DailyBiller extends HistoryBiller {
  /** By day: what is paid in it alone, and by how much the amount that is paid every day changes after it. */
  private readonly once: Float64Array;
  private readonly daily: Float64Array;
  private readonly totals: Omit<YearBill, 'costByDay'>;

  constructor(histories: FileHistories, layout: Layout, days: number, skipsUse: boolean) {
    super(histories, layout, histories.start + days * SECONDS_PER_DAY);
    this.skipsUse = skipsUse;
    this.once = new Float64Array(days);
    this.daily = new Float64Array(days);
    this.totals = { fees: 0, meanBytes: 0, tiers: layout.tiers.map(() => ({ finalBytes: 0, finalFiles: 0 })) };
  }

  get year(): YearBill {
    let [total, daily] = [0, 0];
    const costByDay = Array.from(this.once, (once, day) => {
      total += once + daily;
      daily += this.daily[day];
      return total;
    });
    return { ...this.totals, costByDay };
  }

  protected override pay(fee: number): void {
    if (this.isWarmingUp) return;
    this.once[this.dayOf(this.now, this.isMoving)] += fee;
    this.totals.fees += fee;
  }

  protected override payForStorage(rate: number): void {
    this.spread(this.paidTo, this.now, rate);
    this.totals.meanBytes += (this.bytes * (this.now - this.paidTo)) / (this.until - this.start);
  }

  protected override payForCopy(from: number, to: number, rate: number): void {
    this.spread(from, to, rate);
    this.totals.fees += (to - from) * rate;
  }

  protected override outlast(): void {
    if (this.place === NOWHERE) return;
    this.totals.tiers[this.place].finalBytes += this.bytes;
    this.totals.tiers[this.place].finalFiles += this.files;
  }

  private spread(from: number, to: number, rate: number): void {
    this.payFrom(from, rate);
    this.payFrom(to, -rate);
  }

  private payFrom(time: number, rate: number): void {
    const day = this.dayOf(time);
    this.once[day] += rate * (this.start + (day + 1) * SECONDS_PER_DAY - time);
    this.daily[day] += rate * SECONDS_PER_DAY;
  }

  /** As in a replay, a day has the events of its last moment, and the moves of its first. */
  private dayOf(time: number, isMove = false): number {
    const days = (time - this.start) / SECONDS_PER_DAY;
    return Math.max(0, Math.min(this.once.length - 1, isMove ? Math.floor(days) : Math.ceil(days) - 1));
  }
}
