import { mix32 } from '../../src/support/random.js';
import { bytesOf } from './naive-files.js';
import { drop, lists } from './naive-lists.js';

export function twoQ(capacity) {
  const { all, remove, move, bytes } = lists(3);
  const [a1in, a1out, am] = all;
  return {
    insert(file) {
      move(a1out.includes(file) ? am : a1in, file, file.size);
      while (bytes(a1out) > capacity / 2) a1out.shift();
    },
    hit: (file) => (am.includes(file) ? move(am, file, file.size) : Object.assign(file, { listed: file.size })),
    evict: () =>
      bytes(a1in) > capacity / 4 || am.length === 0 ? move(a1out, a1in[0], a1in[0].listed || 1) : remove(am[0]),
    remove,
    forget: remove,
  };
}

/** With the paper's own stack S, pruned after every change, and its queue Q. */
export function lirs(capacity) {
  const [stack, queue, low] = [[], [], new Set()];
  const room = capacity * (1 - 0.2);
  const prune = () => {
    while (stack.length > 0 && !low.has(stack[0])) stack.shift();
  };
  const remove = (file) => {
    low.delete(drop(stack, drop(queue, file)));
    prune();
    return file;
  };
  const use = (file) => {
    const isLow = file.size <= room && (stack.includes(file) || bytesOf([...low]) + file.size <= room);
    low.delete(drop(stack, drop(queue, file)));
    stack.push(file);
    if (isLow) low.add(file);
    else queue.push(file);
    prune();
    while (bytesOf([...low]) > room) queue.push(remove(stack[0]));
  };
  const ghosts = () => stack.filter((file) => !low.has(file) && !queue.includes(file));
  return {
    insert(file) {
      use(file);
      while (bytesOf(ghosts().map(({ ghost }) => ghost)) > capacity * 0.7) drop(stack, ghosts()[0]);
    },
    hit: use,
    evict: () =>
      queue.length > 0 ? Object.assign(queue[0], { ghost: { size: queue.shift().size || 1 } }) : remove(stack[0]),
    remove,
    forget: remove,
  };
}

/** A map of counters that is halved all at once. `held` gives the number of files on the disk. */
export function naiveSketch(held) {
  let [counters, blocks, begun, uses] = [new Map(), 4, 0, 0];
  const hashes = new Map();
  const keysOf = (file) =>
    [0, 1, 2, 3].map(
      (row) => `${(hashes.get(file) >>> 0) % blocks} ${row} ${(mix32(hashes.get(file)) >> (4 * row)) & 15}`,
    );
  const usesOf = (file) => Math.min(...keysOf(file).map((key) => counters.get(key) ?? 0));
  const raise = (file, count) => {
    for (const key of keysOf(file)) counters.set(key, Math.max(counters.get(key) ?? 0, count));
  };
  const count = (file) => {
    while (held() > 4 * blocks) {
      const counts = [...hashes.keys()].map((live) => [live, usesOf(live)]);
      [counters, blocks] = [new Map(), blocks * 2];
      for (const [live, own] of counts) raise(live, own);
    }
    raise(file, Math.min(15, usesOf(file) + 1));
    if (++uses < 10 * Math.max(16, held())) return;
    counters = new Map([...counters].map(([key, value]) => [key, Math.floor(value / 2)]));
    uses = Math.floor(uses / 2);
  };
  const begin = (file) => {
    hashes.set(file, mix32(++begun));
    count(file);
  };
  const miss = (file) => file.uses.length > 1 && count(file);
  return { usesOf, count, begin, miss, forget: (file) => hashes.delete(file) };
}

export function wTinyLfu(capacity) {
  const { all, remove, move, bytes } = lists(3);
  const [window, probation, guarded] = all;
  const room = capacity * 0.15;
  const { usesOf, count, begin, miss, forget } = naiveSketch(() => all.flat().length);
  const victim = () => probation[0] ?? guarded[0];
  let arriving = 0;
  return {
    begin,
    miss,
    forget,
    remove,
    admits(file, needsRoom, isRecall) {
      arriving = file.size > room ? 0 : file.size;
      return file.size <= room || !needsRoom || !isRecall || !victim() || usesOf(file) > usesOf(victim());
    },
    insert(file) {
      arriving = 0;
      move(file.size > room ? probation : window, file, file.size);
      while (bytes(window) > room) move(probation, window[0]);
    },
    hit(file) {
      count(file);
      move(window.includes(file) ? window : guarded, file, file.size);
      while (bytes(guarded) > capacity * (1 - 0.15) * 0.8) move(probation, guarded[0]);
    },
    evict() {
      const [candidate, other] = [window[0], victim()];
      if (!other) return remove(candidate);
      if (!candidate || bytes(window) + arriving <= room) return remove(other);
      if (usesOf(candidate) <= usesOf(other)) return remove(candidate);
      move(probation, candidate);
      return remove(other);
    },
  };
}
