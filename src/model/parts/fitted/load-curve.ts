import { firstAbove, sum } from '../../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Load } from './schema.js';

const CYCLES = [7 * SECONDS_PER_DAY, SECONDS_PER_DAY];

/** Turns a position in the order of events into a time. */
export class LoadCurve {
  readonly ticksPerMs: number;
  private readonly seconds: number[];
  private readonly positions = [0];
  /** What repeats after the end: the last whole weeks or days, so that nights and weekends stay where they are. */
  private readonly cycle: { seconds: number; events: number };

  constructor(
    { from, to, step, events: loads, hours = [1], microseconds }: Load,
    private readonly events: number,
  ) {
    this.ticksPerMs = microseconds ? 1000 : 1;
    this.seconds = [from];
    const clipped = (steps: number) => Math.min(to, Math.max(from, steps * step));
    const total = sum(loads);
    for (const [index, load] of loads.entries()) {
      const edge = (part: number) => clipped(index + part / hours.length);
      const weights = hours.map((weight, part) => weight * (edge(part + 1) - edge(part)));
      for (const [part, weight] of weights.entries()) {
        if (weight === 0) continue;
        this.seconds.push(edge(part + 1));
        this.positions.push(
          this.positions[this.positions.length - 1] + (events * load * weight) / total / sum(weights),
        );
      }
    }
    this.positions[this.positions.length - 1] = events;
    const unit = CYCLES.find((length) => length <= to - from) ?? to - from;
    const seconds = Math.floor((to - from) / unit) * unit;
    const repeated = events - along(this.seconds, this.positions, to - seconds);
    this.cycle = repeated > 0 ? { seconds, events: repeated } : { seconds: to - from, events };
  }

  /** Whole ticks after the start, from 1 up: tick 0 belongs to the `present` rows. */
  tickAt(position: number): number {
    const { cycle } = this;
    const cycles = position < this.events ? 0 : Math.floor((position - this.events) / cycle.events) + 1;
    const seconds = along(this.positions, this.seconds, position - cycles * cycle.events) + cycles * cycle.seconds;
    return Math.max(1, Math.floor(seconds * 1000 * this.ticksPerMs + 1e-3));
  }
}

/** The straight lines through the points (`xs`, `ys`), at `x`. */
function along(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = firstAbove(xs, x);
  if (above === 0) return ys[0];
  if (above === xs.length) return ys[above - 1];
  return ys[above - 1] + ((ys[above] - ys[above - 1]) * (x - xs[above - 1])) / (xs[above] - xs[above - 1]);
}
