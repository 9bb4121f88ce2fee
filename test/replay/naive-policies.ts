import { power } from '../../src/support/random.js';
import { greatest, smoothed, total } from './naive-files.js';
import { drop, lists } from './naive-lists.js';
import { lirs, twoQ, wTinyLfu } from './naive-scan-resistant.js';

/** Scans every file. The list is in order of use, so of equal keys the idlest goes. */
export const scanning = (keysOf) => () => {
  const files = [];
  return {
    insert: (file) => files.push(file),
    hit: (file) => files.push(drop(files, file)),
    remove: (file) => drop(files, file),
    evict: (now) =>
      drop(
        files,
        greatest(files, (file) => keysOf(file, now, files)),
      ),
  };
};

const intervalsOf = ({ uses }, now) => uses.map((use, index) => (uses[index + 1] ?? now) - use);

const meanInterval = (weightOf) =>
  scanning((file, now) => {
    const slope = weightOf(file) / file.uses.length;
    return [slope * total(intervalsOf(file, now)), slope];
  });

const spaceTime = (weightOf) => scanning((file, now) => [(now - file.last) * weightOf(file), weightOf(file)]);

function queued(evictFrom) {
  return () => {
    const state = { queue: [], visited: new Set(), hand: undefined };
    const remove = (file) => {
      if (state.hand === file) state.hand = state.queue[state.queue.indexOf(file) + 1];
      state.visited.delete(file);
      return drop(state.queue, file);
    };
    return {
      insert: (file) => state.queue.push(file),
      hit: (file) => state.visited.add(file),
      remove,
      evict: () => remove(evictFrom(state)),
    };
  };
}

const binOf = ({ size }) => Math.floor(Math.log2(Math.max(1, Math.ceil(size / 2))));

const stbin = scanning((file, now, files) => {
  const isIdlestOfBin = files.find((other) => binOf(other) === binOf(file)) === file;
  return [isIdlestOfBin, (now - file.last) * file.size, binOf(file)];
});

function gdsf() {
  const scan = scanning(({ priority }) => [-priority])();
  let inflation = 0;
  const use = (file, count) => Object.assign(file, { count, priority: inflation + count / Math.max(file.size, 1) });
  return {
    insert: (file) => scan.insert(use(file, 1)),
    hit: (file) => scan.hit(use(file, file.count + 1)),
    remove: scan.remove,
    evict() {
      const file = scan.evict();
      inflation = file.priority;
      return file;
    },
  };
}

function s3Fifo(capacity) {
  const { all, remove, move, bytes } = lists(3);
  const [small, main, ghost] = all;
  const fromMain = () => {
    while (main[0].hits > 0) move(main, main[0]).hits--;
    return remove(main[0]);
  };
  const fromSmall = () => {
    while (small[0]?.hits >= 2) move(main, small[0]).hits = 0;
    return small.length > 0 ? move(ghost, small[0]) : fromMain();
  };
  return {
    insert(file) {
      move(ghost.includes(file) ? main : small, file, file.size).hits = 0;
      while (bytes(ghost) > capacity * 0.9) ghost.shift();
    },
    hit: (file) => Object.assign(file, { hits: Math.min(3, file.hits + 1), listed: file.size }),
    evict: () => (bytes(main) > capacity * 0.9 ? fromMain() : fromSmall()),
    remove,
    forget: remove,
  };
}

function arc(c) {
  const { all, remove, move, bytes } = lists(4);
  const [t1, t2, b1, b2] = all;
  let p = 0;
  let inB2 = false;
  return {
    miss(file) {
      inB2 = b2.includes(file);
      if (b1.includes(file)) p = Math.min(c, p + file.size * Math.max(1, bytes(b2) / (bytes(b1) || 1)));
      if (inB2) p = Math.max(0, p - file.size * Math.max(1, bytes(b1) / (bytes(b2) || 1)));
    },
    insert(file) {
      move(b1.includes(file) || b2.includes(file) ? t2 : t1, file, file.size);
      inB2 = false;
      while (b1.length > 0 && bytes(t1, b1) > c) b1.shift();
      while (b2.length > 0 && bytes(...all) > 2 * c) b2.shift();
    },
    hit: (file) => move(t2, file, file.size),
    evict() {
      const overTarget = t1.length > 0 && (bytes(t1) > p || (inB2 && bytes(t1) === p));
      return overTarget || t2.length === 0 ? move(b1, t1[0]) : move(b2, t2[0]);
    },
    remove,
    forget: remove,
  };
}

export const NAIVE_POLICIES = {
  lru: scanning(() => []),
  min: scanning(({ next }) => [next.row]),
  'running-average:k=0.25': scanning((file, now) => [smoothed(intervalsOf(file, now), 0.25), file.uses.length === 1]),
  lfu: meanInterval(() => 1),
  ldu: meanInterval(({ size }) => size),
  'lru-size': spaceTime(({ size }) => size),
  'stws:c=0.7': spaceTime(({ size }) => power(size, 0.7)),
  largest: scanning(({ size }) => [size]),
  smallest: scanning(({ size }) => [-size]),
  oldest: scanning(({ born }) => [-born]),
  gopt: scanning(({ next, size }, now) =>
    next.row < Infinity ? [(next.time - now) * size, size, next.row] : [Infinity],
  ),
  'stbin:block=2': stbin,
  fifo: queued(({ queue }) => queue[0]),
  clock: queued(({ queue, visited }) => {
    while (visited.delete(queue[0])) queue.push(queue.shift());
    return queue[0];
  }),
  sieve: queued((state) => {
    const { queue, visited } = state;
    state.hand ??= queue[0];
    while (visited.delete(state.hand)) state.hand = queue[(queue.indexOf(state.hand) + 1) % queue.length];
    return state.hand;
  }),
  gdsf,
  's3-fifo': s3Fifo,
  arc,
  '2q': twoQ,
  'lirs:hir=0.2:ghosts=0.7': lirs,
  'w-tinylfu:window=0.15': wTinyLfu,
};
