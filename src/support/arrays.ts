export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/**
 * `array` itself if it holds `length` items, else a longer copy whose new items are `fill`.
 * It grows by half rather than doubling, because per-file columns are most of the program's memory.
 */
export function grown<T extends NumberArray>(array: T, length: number, fill = 0): T {
  if (length <= array.length) return array;
  const Column = array.constructor as new (length: number) => T;
  const longer = new Column(Math.max(length, Math.ceil(array.length * 1.5)));
  longer.set(array);
  // A page that is read before it is written faults twice. Later room is partly spare, and takes no memory until used.
  if (fill !== 0 || array.length === 0) longer.fill(fill, array.length);
  return longer;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  // An iterator that has seen many kinds of list takes ten times as long over a large sample.
  if (values instanceof Float64Array || values instanceof Float32Array)
    for (let at = 0; at < values.length; at++) total += values[at];
  else for (const value of values) total += value;
  return total;
}

/** The first index whose value exceeds `value` in an ascending array, or its length. */
export function firstAbove(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** As `%`, for a dividend from 0 and a whole divisor. Beyond 32 bits that calls a function, which takes several times as long. */
export function remainder(dividend: number, divisor: number): number {
  return dividend < 2 ** 52 ? dividend - Math.floor(dividend / divisor) * divisor : dividend % divisor;
}

/** `part / whole`, with 0 for an empty whole so that JSON never carries NaN. */
export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** Each key with its items, in the order in which the keys first appear. */
export function groupsOf<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups];
}

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  return groupsOf(items, keyOf).map(([, group]) => group);
}
