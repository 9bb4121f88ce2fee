import { parseCapacity, parsePercent } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import type { Trace } from '../trace/trace.js';

/** The points of a curve, as percentages of the peak live bytes, for a policy that replays each one by itself. */
const COARSE = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 100];
/** One pass affords more. These include the coarse points, so that all curves can be compared there. */
const FINE = [...COARSE, 0.01, 0.02, 0.05, 3, 4, 7.5, 12.5, 25, 35, 45, 55, 65, 75, 85, 90, 95];

type Capacity = number | string;

/** Whether any is a percentage. It also refuses one that is no size, before a trace is read for nothing. */
export function needPeak(capacities: readonly Capacity[]): boolean {
  inBytes(capacities, 0);
  return capacities.some((capacity) => parsePercent(String(capacity)) !== undefined);
}

/** Ascending. */
export function inBytes(capacities: readonly Capacity[], peakLiveBytes: number): number[] {
  return capacities.map((capacity) => parseCapacity(String(capacity), peakLiveBytes)).sort((a, b) => a - b);
}

/** The capacities of a whole curve, ascending. The last holds every file. */
export function curveCapacities(peakLiveBytes: number, onePass: boolean): number[] {
  const shares = (onePass ? FINE : COARSE).map((percent) => `${percent}%`);
  return [...new Set(inBytes(shares, peakLiveBytes))].filter((bytes) => bytes > 0 || peakLiveBytes === 0);
}

/** Each capacity in bytes, in the order given, and NaN for a missing one. A percentage takes a pass over the trace. */
export async function capacitiesInBytes(trace: Trace, capacities: readonly unknown[]): Promise<number[]> {
  const needsPeak = capacities.some((capacity) => parsePercent(String(capacity)) !== undefined);
  const peak = needsPeak ? (await Extent.of(trace)).peakLiveBytes : 0;
  return capacities.map((capacity) => (capacity === undefined ? Number.NaN : parseCapacity(String(capacity), peak)));
}
