import { totalmem } from 'node:os';
import { InputError } from './errors.js';
import { formatSize } from './units.js';

/** Refuses a run whose estimated memory exceeds the machine's, or its container's. */
export function requireMemory(estimatedBytes: number, need: string, advice: string): void {
  const available = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (estimatedBytes <= available) return;
  throw new InputError(
    `${need} would take about ${formatSize(estimatedBytes)} of memory, and this machine has ${formatSize(available)}. ${advice}`,
  );
}
