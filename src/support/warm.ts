/** Rows to warm at a time: enough for the loads to overlap, and few enough for their pages to stay mapped. */
export const WARM_ROWS = 256;

/** Up to about this many files, their records stay in the cache by themselves. */
export const FILES_IN_CACHE = 50_000;

const sink = new Float64Array(1);

/**
 * Reads `column[indices[at] × stride]` for a run of `at`, only to bring it into the processor's cache. With millions
 * of files each look-up waits on memory. A loop that does nothing else has many such waits in flight at once, where the
 * branches of the real work allow one.
 */
export function warm(
  column: Float64Array | Int32Array,
  indices: Int32Array,
  from: number,
  to: number,
  stride = 1,
): void {
  // Each kind of array gets a loop of its own, since a loop that has seen both checks the kind at every load.
  if (column instanceof Float64Array) keep(loadDoubles(column, indices, from, to, stride));
  else keep(loadWords(column, indices, from, to, stride));
}

/** Four loads a turn take half the time of one, since the loop's own steps crowd loads out of the processor. */
function loadWords(column: Int32Array, indices: Int32Array, from: number, to: number, stride: number): number {
  let total = 0;
  let at = from;
  for (; at + 3 < to; at += 4) {
    total ^=
      column[Math.imul(indices[at], stride)] ^
      column[Math.imul(indices[(at + 1) | 0], stride)] ^
      column[Math.imul(indices[(at + 2) | 0], stride)] ^
      column[Math.imul(indices[(at + 3) | 0], stride)];
  }
  for (; at < to; at++) total ^= column[Math.imul(indices[at], stride)];
  return total;
}

function loadDoubles(column: Float64Array, indices: Int32Array, from: number, to: number, stride: number): number {
  let total = 0;
  let at = from;
  for (; at + 3 < to; at += 4) {
    const first = column[Math.imul(indices[at], stride)] + column[Math.imul(indices[(at + 1) | 0], stride)];
    total +=
      first + column[Math.imul(indices[(at + 2) | 0], stride)] + column[Math.imul(indices[(at + 3) | 0], stride)];
  }
  for (; at < to; at++) total += column[Math.imul(indices[at], stride)];
  return total;
}

/** Loads that only warm the cache must be used, or the compiler drops them. */
export function keep(total: number): void {
  sink[0] = total;
}
