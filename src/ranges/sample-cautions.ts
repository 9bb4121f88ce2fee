import type { Replayed } from '../plan/target.js';
import { raiseCaution } from '../support/running-call.js';
import { FILES, sizeUnitOf } from '../support/size-unit.js';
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
  const least = leastCapacityOf(trace);
  const tooSmall = results.flatMap(disksOf).filter((bytes) => bytes > 0 && bytes < least);
  if (tooSmall.length > 0) {
    raiseCaution({
      kind: 'small-disk',
      rate,
      least,
      capacity: Math.min(...tooSmall),
      inFiles: sizeUnitOf(results[0]) === FILES,
    });
  }
  if (
    !isCurve &&
    results.some(({ misses, references }) => references > 0 && misses * rate < LEAST_MISSES) &&
    trace.dispersion
  ) {
    raiseCaution({ kind: 'few-misses', rate, least: LEAST_MISSES / rate });
  }
}

function disksOf(result: Replayed): number[] {
  return 'tiers' in result ? result.tiers.flatMap(({ capacity }) => capacity ?? []) : [result.capacity];
}
