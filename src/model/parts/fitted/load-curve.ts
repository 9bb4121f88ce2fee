import { firstAbove, sum } from '../../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import { cumulativeShares } from '../../distributions/counts.js';
import { along, between } from './quantile-table.js';
import type { Load } from './schema.js';

const CYCLES = [7 * SECONDS_PER_DAY, SECONDS_PER_DAY];
const SHORTCUTS = 8192;

/** Turns a position in the order of events into a time. */
export class LoadCurve {
  readonly ticksPerMs: number;
  private readonly seconds: Float64Array;
  private readonly positions: Float64Array;
  /** The first of `positions` beyond each of some evenly spread ones, which saves a search for every event. */
  private readonly segmentAt: Int32Array;
  private readonly shortcutsPerEvent: number;
  /** What repeats after the end: the last whole weeks or days, so that nights and weekends stay where they are. */
  private readonly cycle: { from: number; seconds: number; events: number };

  constructor(
    load: Load,
    private readonly events: number,
  ) {
    const { from, to } = load;
    const segments = [{ end: from, load: 0 }, ...segmentsOf(load)];
    this.ticksPerMs = load.microseconds ? 1000 : 1;
    this.seconds = Float64Array.from(segments, ({ end }) => end);
    this.positions = cumulativeShares(segments.map((segment) => segment.load)).map((share) => share * events);
    this.shortcutsPerEvent = SHORTCUTS / events;
    this.segmentAt = new Int32Array(SHORTCUTS + 1).map((_, at) =>
      firstAbove(this.positions, at / this.shortcutsPerEvent),
    );
    const unit = CYCLES.find((length) => length <= to - from) ?? to - from;
    const seconds = Math.floor((to - from) / unit) * unit;
    const repeated = events - along(this.seconds, this.positions, to - seconds);
    this.cycle =
      repeated > 0 ? { from: to - seconds, seconds, events: repeated } : { from, seconds: to - from, events };
  }

  /** Whole ticks after the start, from 1 up: tick 0 belongs to the `present` rows. */
  tickAt(position: number): number {
    const { cycle } = this;
    const cycles = position < this.events ? 0 : Math.floor((position - this.events) / cycle.events) + 1;
    const within = this.secondsAt(position - cycles * cycle.events);
    // Where a cycle begins in a pause, rounding could land before the pause, and so turn time back.
    const seconds = cycles === 0 ? within : Math.max(within, cycle.from) + cycles * cycle.seconds;
    return Math.max(1, Math.floor(seconds * 1000 * this.ticksPerMs + 1e-3));
  }

  private secondsAt(position: number): number {
    const { positions, segmentAt } = this;
    let above = segmentAt[Math.max(0, Math.min(SHORTCUTS, Math.floor(position * this.shortcutsPerEvent) - 1)) | 0];
    while (above < positions.length && positions[above] <= position) above++;
    return between(positions, this.seconds, position, above);
  }
}

/** The steps, or their hours, within each of which the load is even. */
function segmentsOf({ from, to, step, events, hours = [1] }: Load): { end: number; load: number }[] {
  return events.flatMap((load, index) => {
    const edge = (part: number) => Math.min(to, Math.max(from, (index + part / hours.length) * step));
    const weights = hours.map((weight, part) => weight * (edge(part + 1) - edge(part)));
    const total = sum(weights);
    return weights.flatMap((weight, part) =>
      weight > 0 ? { end: edge(part + 1), load: (load * weight) / total } : [],
    );
  });
}
