/** Finds all the prefixes that a name has, in time that does not grow with their number. */
export class PrefixTree<Item> {
  private readonly items: Item[] = [];
  private readonly longer = new Map<number, PrefixTree<Item>>();

  add(prefix: Uint8Array, item: Item): void {
    let node: PrefixTree<Item> = this;
    for (const byte of prefix) {
      const next = node.longer.get(byte) ?? new PrefixTree<Item>();
      node.longer.set(byte, next);
      node = next;
    }
    node.items.push(item);
  }

  /** The items of the prefixes with which the bytes from `start` up to `end` begin, shortest first. */
  find(bytes: Uint8Array, start: number, end: number): Item[] {
    const found: Item[] = [];
    let node: PrefixTree<Item> | undefined = this;
    for (let at = start; node; at++) {
      for (const item of node.items) found.push(item);
      node = at < end ? node.longer.get(bytes[at]) : undefined;
    }
    return found;
  }
}
