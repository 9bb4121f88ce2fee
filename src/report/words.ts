/** `a, b and c`. */
export function listed(items: readonly string[], word = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

/** The item with the least value, or the first of equals. */
export function least<Item>(items: readonly Item[], value: (item: Item) => number): Item {
  return items.reduce((best, item) => (value(item) < value(best) ? item : best));
}

/** Those that a real system could run, or all if there are none such. */
export function realizable<Item extends { readsFuture: boolean }>(items: readonly Item[]): readonly Item[] {
  return items.some(({ readsFuture }) => !readsFuture) ? items.filter(({ readsFuture }) => !readsFuture) : items;
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
