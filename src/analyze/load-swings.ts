import { firstAbove, grown } from '../support/arrays.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import type { WeeklyClock } from './weekly-load.js';

/** Enough that chance moves a period's load by only 7%. */
const REFERENCES_PER_PERIOD = 200;
const UNUSED = -1;

/**
 * Finds how busy the whole site is, period by period: its references over those that its live files would get at
 * their own steady rates. Dividing by the latter keeps a growing population from passing for a rising load.
 */
export class LoadSwings implements BatchConsumer {
  private readonly starts: number[] = [];
  private readonly observed: number[] = [];
  /** References expected from files that live for a part of the period. */
  private readonly partial: number[] = [];
  /** How the summed rate of the files that live through a whole period differs from the period before. */
  private readonly rateChange: number[] = [];
  private references = new Float64Array(0);
  private since = new Float64Array(0);
  private now = 0;

  consume({ length, op, file, time, fileCount }: EventBatch): void {
    this.references = grown(this.references, fileCount, UNUSED);
    this.since = grown(this.since, fileCount);
    const { references, since, observed, starts } = this;
    for (let row = 0; row < length; row++) {
      const isFull = observed[observed.length - 1] >= REFERENCES_PER_PERIOD && time[row] > this.now;
      this.now = time[row];
      if (isFull || starts.length === 0) this.startPeriod();
      const id = file[row];
      if (op[row] === Op.delete) {
        this.close(id);
        continue;
      }
      if (references[id] === UNUSED) {
        references[id] = 0;
        since[id] = isReference(op[row]) ? starts[0] : this.now;
      }
      if (!isReference(op[row])) continue;
      references[id]++;
      observed[observed.length - 1]++;
    }
  }

  /** Ends the pass. Gives a clock, in seconds of mean load, that follows the swings and between them `weekly`. */
  clock(weekly: WeeklyClock): (time: number) => number {
    for (let id = 0; id < this.references.length; id++) this.close(id);
    const { starts } = this;
    const edges = [...starts, this.now];
    const weeklyAt = edges.map(weekly);
    const elapsed = [0];
    let rate = 0;
    const pace = starts.map((start, period) => {
      const seconds = edges[period + 1] - start;
      rate += this.rateChange[period];
      const expected = this.partial[period] + rate * seconds;
      const length = expected > 1e-6 ? (seconds * this.observed[period]) / expected : seconds;
      elapsed.push(elapsed[period] + length);
      const weeklyLength = weeklyAt[period + 1] - weeklyAt[period];
      return weeklyLength > 0 ? length / weeklyLength : 0;
    });
    let period = 0;
    return (time) => {
      if (time < starts[period] || time >= edges[period + 1]) period = firstAbove(starts, time) - 1;
      return elapsed[period] + (weekly(time) - weeklyAt[period]) * pace[period];
    };
  }

  private startPeriod(): void {
    this.starts.push(this.now);
    for (const column of [this.observed, this.partial, this.rateChange]) column.push(0);
  }

  private close(id: number): void {
    const references = this.references[id];
    this.references[id] = UNUSED;
    if (references <= 0) return;
    const { starts, partial, rateChange, now } = this;
    const first = firstAbove(starts, this.since[id]) - 1;
    const last = starts.length - 1;
    if (first === last) {
      partial[last] += references;
      return;
    }
    const rate = references / (now - this.since[id]);
    partial[first] += rate * (starts[first + 1] - this.since[id]);
    partial[last] += rate * (now - starts[last]);
    rateChange[first + 1] += rate;
    rateChange[last] -= rate;
  }
}
