import type { Replayed } from '../plan/target.js';
import { raiseCaution } from '../support/running-call.js';
import { formatNumber, formatSize } from '../support/units.js';
import { leastCapacityOf, type Sample } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';

/** Fewer sampled misses than this say little of how many there are. */
const LEAST_MISSES = 10;

/** Cautions of results that a sample is too small for. A whole curve ends in few misses, which decide nothing. */
export function cautionOfSmallSample(
  trace: Trace & Partial<Sample>,
  results: readonly Replayed[],
  isCurve = false,
): void {
  const { rate } = trace;
  if (rate === undefined) return;
  const cure = (times: number) =>
    rate * times < 0.5 ? `--sample ${percent(rate * times)} would settle it.` : 'Leave out --sample to settle it.';
  const least = leastCapacityOf(trace);
  const tooSmall = results.flatMap(disksOf).filter((bytes) => bytes > 0 && bytes < least);
  if (tooSmall.length > 0) {
    const smallest = Math.min(...tooSmall);
    raiseCaution(
      'small-sample',
      `A sample of ${percent(rate)} is too small for a disk under ${formatSize(least)}, such as ${formatSize(smallest)}. ` +
        `Few of its files fit there, so the figures may be too high or too low by more than their range. ${cure(least / smallest)}`,
    );
  }
  if (
    !isCurve &&
    results.some(({ misses, references }) => references > 0 && misses * rate < LEAST_MISSES) &&
    trace.grain
  ) {
    raiseCaution(
      'small-sample',
      `A sample of ${percent(rate)} sees few or no misses where the whole workload has under ${formatNumber(Math.round(LEAST_MISSES / rate))}. ` +
        'Such misses, and the waits and fees that come with them, may be well above the figures. Leave out --sample to count them.',
    );
  }
}

function disksOf(result: Replayed): number[] {
  return 'tiers' in result ? result.tiers.flatMap(({ capacity }) => capacity ?? []) : [result.capacity];
}

function percent(rate: number): string {
  return `${Number((rate * 100).toPrecision(2))}%`;
}
