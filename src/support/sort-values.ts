const MOST_BUCKETS = 2048;
/** Up to this many values are sorted by insertion. */
const FEW = 24;
/** Values that still share a bucket after so many rounds lie too unevenly for buckets. */
const MOST_ROUNDS = 5;
const LEAST_FOR_BUCKETS = 256;

/** As `values.sort()`, and about three times as fast on many: it deals them into buckets by value, and those again. */
export function sortValues(values: Float64Array): Float64Array {
  if (values.length < LEAST_FOR_BUCKETS) return values.sort();
  sortRange(values, new Float64Array(values.length), 0, values.length, MOST_ROUNDS);
  return values;
}

const endsByRound = Array.from({ length: MOST_ROUNDS + 1 }, () => new Int32Array(MOST_BUCKETS + 1));

function sortRange(values: Float64Array, spare: Float64Array, from: number, to: number, rounds: number): void {
  let least = values[from];
  let greatest = least;
  let isAscending = true;
  for (let at = from + 1; at < to; at++) {
    const value = values[at];
    if (value >= greatest) greatest = value;
    else {
      isAscending = false;
      // A NaN spreads from here to `scale`.
      least = Math.min(least, value);
    }
  }
  if (isAscending) return;
  const buckets = Math.min(MOST_BUCKETS, to - from);
  const scale = buckets / (greatest - least);
  if (rounds === 0 || !(scale > 0 && scale < Number.POSITIVE_INFINITY)) {
    values.subarray(from, to).sort();
    return;
  }
  const ends = endsByRound[rounds].fill(0, 0, buckets + 1);
  for (let at = from; at < to; at++) {
    spare[at] = values[at];
    ends[((values[at] - least) * scale) | 0]++;
  }
  for (let bucket = 0, start = from; bucket <= buckets; bucket++) {
    const count = ends[bucket];
    ends[bucket] = start;
    start += count;
  }
  for (let at = from; at < to; at++) values[ends[((spare[at] - least) * scale) | 0]++] = spare[at];
  for (let bucket = 0, start = from; bucket <= buckets; start = ends[bucket++]) {
    if (ends[bucket] - start > FEW) sortRange(values, spare, start, ends[bucket], rounds - 1);
    else sortByInsertion(values, start, ends[bucket]);
  }
}

function sortByInsertion(values: Float64Array, from: number, to: number): void {
  for (let at = from + 1; at < to; at++) {
    const value = values[at];
    let hole = at;
    for (; hole > from && values[hole - 1] > value; hole--) values[hole] = values[hole - 1];
    values[hole] = value;
  }
}
