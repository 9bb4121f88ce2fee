import { isSample } from '../../trace/sampling/weights.js';
import type { Trace } from '../../trace/trace.js';

/** The fields, at any depth of a result, that count files or events. */
const COUNTS = new Set([
  'references',
  'misses',
  'coldMisses',
  'earlyMigrations',
  'recalls',
  'transitions',
  'finalFiles',
  'overlappedReads',
  'events',
  'created',
  'deleted',
  'files',
  'filesOfUnknownAge',
  'filesUnderNoRule',
  'expired',
  'expiredReads',
]);

/** Marks a result that comes from a sample, and makes its counts whole. It changes the result in place. */
export function markEstimate<Result extends { exact?: boolean }>(
  trace: Pick<Trace, 'columns'>,
  result: Result,
): Result {
  if (!isSample(trace)) return result;
  roundCounts(result);
  result.exact = false;
  return result;
}

/** Weights are not whole, but counts should be. */
export function roundCounts<Fields extends object>(fields: Fields): Fields {
  for (const [name, value] of Object.entries(fields)) {
    // A bill's causes have the names of the counts that they pay for.
    if (name === 'cost') continue;
    if (typeof value === 'object' && value) roundCounts(value);
    else if (COUNTS.has(name)) Object.assign(fields, { [name]: Math.round(value) });
  }
  return fields;
}
