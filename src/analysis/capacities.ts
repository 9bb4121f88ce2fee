import { parsePercent, parseSize } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import type { Trace } from '../trace/trace.js';

/** Each capacity in bytes, in the order given, and NaN for a missing one. A percentage takes a pass over the trace. */
export async function capacitiesInBytes(trace: Trace, capacities: readonly unknown[]): Promise<number[]> {
  const shares = capacities.map((capacity) => parsePercent(String(capacity)));
  const peak = shares.some((share) => share !== undefined) ? (await Extent.of(trace)).peakLiveBytes : 0;
  return capacities.map((capacity, index) => {
    const share = shares[index];
    if (share !== undefined) return Math.round(share * peak);
    return capacity === undefined ? Number.NaN : parseSize(String(capacity));
  });
}
