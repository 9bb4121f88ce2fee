import { parseCapacity, parsePercent } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import type { Trace } from '../trace/trace.js';

/** Each capacity in bytes, in the order given, and NaN for a missing one. A percentage takes a pass over the trace. */
export async function capacitiesInBytes(trace: Trace, capacities: readonly unknown[]): Promise<number[]> {
  const needsPeak = capacities.some((capacity) => parsePercent(String(capacity)) !== undefined);
  const peak = needsPeak ? (await Extent.of(trace)).peakLiveBytes : 0;
  return capacities.map((capacity) => (capacity === undefined ? Number.NaN : parseCapacity(String(capacity), peak)));
}
