import { expect, test } from 'vitest';
import { FileHeap } from '../../src/replay/structures/file-heap.js';
import { RandomStream } from '../../src/support/random.js';

const KEYS = {
  'at random': (random) => random.next(),
  'mostly equal, some infinite': (random) => [-Infinity, 0, 0, 1, Infinity][random.below(5)],
  rising: (random, step) => step + random.below(50),
  'falling, which leaves many piles behind': (_random, step) => -step,
};

test.each(Object.keys(KEYS))('files leave as a search would pick them, with keys %s', (shape) => {
  const FILES = 2000;
  const random = RandomStream.named(shape, 'heap');
  const heap = new FileHeap();
  heap.reserve(FILES);
  /** In the order in which the keys were set. */
  const keys = new Map();
  const [found, expected] = [[], []];
  const pop = () => {
    let least: [number, number] | undefined;
    for (const entry of keys) if (!least || entry[1] < least[1]) least = entry;
    keys.delete(least[0]);
    expected.push(least[1], least[0]);
    found.push(heap.leastKey, heap.pop());
  };
  for (let step = 0; step < 12_000; step++) {
    const [file, key] = [random.below(FILES), KEYS[shape](random, step)];
    const wasIn = keys.delete(file);
    if (wasIn && random.below(4) === 0) heap.remove(file);
    else {
      keys.set(file, key);
      if (wasIn) heap.update(file, key);
      else heap.add(file, key);
    }
    if (random.below(12) === 0 && keys.size > 0) pop();
  }
  expect(heap.length).toBe(keys.size);
  while (keys.size > 0) pop();
  expect(found).toEqual(expected);
});
