// The ways in which a log suggests sets of files that may be used together.
import { mix32 } from '../../support/random.js';
import { Op } from '../../trace/batch.js';
import type { FileLives } from '../file-lives.js';
import { numbersBelow } from '../samples.js';
import type { FileFolders } from '../tree/file-folders.js';

const LEAST_MEMBERS = 10;
/** Two files are neighbours if they come near each other in two of the first so many uses of one. */
const USES = 4;

/** The files in each folder at `depth`, with those of the folders below it. */
export function byFolder({ folder, paths }: FileFolders, files: Uint32Array, depth: number): Uint32Array[] {
  const known = new Map<number, string | undefined>();
  return partition(files, (file) => {
    if (!known.has(folder[file])) {
      const names = paths[folder[file]].split('/');
      known.set(folder[file], names.length > depth ? names.slice(0, depth).join('/') : undefined);
    }
    return known.get(folder[file]);
  });
}

/** Listed files of one rounded age, since what was stored at one time is often read at one time. */
export function byAge(lives: FileLives): Uint32Array[] {
  const listed = numbersBelow(lives.files, (file) => lives.firstOp[file] === Op.present && lives.age[file] >= 0);
  return partition(listed, (file) => lives.age[file]);
}

/** For each window: files that are joined by a chain of neighbours, so many events apart at most. A much busier file is no neighbour. */
export function byNeighbours(lives: FileLives, windows: readonly number[]): Uint32Array[][] {
  // Each event's file, and that file's uses beside it.
  const events = new Uint32Array(2 * lives.events);
  for (let file = 0; file < lives.files; file++) {
    const uses = lives.usesOf(file);
    for (let at = lives.firstUseOf(file); at < lives.offsets[file + 1]; at++) {
      events[2 * lives.positions[at]] = file;
      events[2 * lives.positions[at] + 1] = uses;
    }
  }
  return windows.map((window) => neighboursWithin(lives, events, window));
}

function neighboursWithin(lives: FileLives, events: Uint32Array, window: number): Uint32Array[] {
  const { positions } = lives;
  const parents = numbersBelow(lives.files);
  const rootOf = (file: number) => {
    let root = file;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  // The files met near one file's uses, each with the index of its last such use. It is small, to stay in the cache.
  const mask = 2 ** Math.ceil(Math.log2(8 * USES * window)) - 1;
  const met = new Int32Array(mask + 1);
  const metAt = new Int32Array(mask + 1).fill(-1);
  const alike = new Uint32Array(2 * window + 2);
  for (let file = 0; file < lives.files; file++) {
    const first = lives.firstUseOf(file);
    const end = Math.min(lives.endOfReferences(file), first + USES);
    const uses = lives.usesOf(file);
    // A file that is used once cannot come near twice.
    const least = Math.max(2, Math.ceil(uses / 2));
    for (let at = first, reached = 0; end - first > 1 && at < end; at++) {
      if (positions[at] < reached) continue;
      reached = Math.min(lives.events, positions[at] + window + 1);
      let count = 0;
      for (let near = Math.max(0, positions[at] - window); near < reached; near++) {
        alike[count] = events[2 * near];
        count += Number((events[2 * near + 1] - least) >>> 0 <= 2 * uses - least);
      }
      for (let place = 0; place < count; place++) {
        const other = alike[place];
        let slot = mix32(other) & mask;
        while (metAt[slot] >= first && met[slot] !== other) slot = (slot + 1) & mask;
        if (metAt[slot] >= first && metAt[slot] < at) parents[rootOf(other)] = rootOf(file);
        met[slot] = other;
        metAt[slot] = at;
      }
      reached += window;
    }
  }
  const members = new Uint32Array(lives.files);
  for (let file = 0; file < lives.files; file++) members[rootOf(file)]++;
  return partition(
    numbersBelow(lives.files, (file) => members[rootOf(file)] >= LEAST_MEMBERS),
    rootOf,
  );
}

function partition(files: Uint32Array, keyOf: (file: number) => string | number | undefined): Uint32Array[] {
  const parts = new Map<string | number, number[]>();
  for (const file of files) {
    const key = keyOf(file);
    if (key !== undefined && !parts.get(key)?.push(file)) parts.set(key, [file]);
  }
  return [...parts.values()].filter(({ length }) => length >= LEAST_MEMBERS).map((part) => Uint32Array.from(part));
}
