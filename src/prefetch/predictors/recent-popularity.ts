import { grown } from '../../support/arrays.js';
import { FileSlots, NO_FILE } from '../file-slots.js';
import type { Predictor } from '../predictor.js';

const LONGEST_LIST = 100;

export const recentPopularity: Predictor = {
  name: 'recent-popularity',
  description: 'The commonest of the last n successors, if it is there k times. The most recent wins a tie.',
  source: 'Shah, Pâris, Amer and Long, §2',
  parameters: {
    k: { description: 'How often it must be there.', kind: 'integer', default: '2', min: 1, max: LONGEST_LIST },
    n: { description: 'How many successors are kept.', kind: 'integer', default: '4', min: 1, max: LONGEST_LIST },
  },
  fault: ({ k, n }) => (k > n ? `k is ${k} and n is ${n}, so it could never predict. Keep k at most n.` : undefined),
  create(generations, { k, n }) {
    /** A ring of n slots for each file; `newest` is the place in it that was written last. */
    const rings = new FileSlots(generations);
    let newest = new Uint8Array(0);
    const recent = new Int32Array(n);
    return {
      learn(file, next) {
        if (file >= newest.length) newest = grown(newest, file + 1);
        newest[file] = (newest[file] + 1) % n;
        rings.set(file * n + newest[file], next);
      },
      successorOf(file) {
        if (file >= newest.length) return NO_FILE;
        for (let age = 0; age < n; age++) recent[age] = rings.get(file * n + ((newest[file] + n - age) % n));
        return commonest(recent, k);
      },
      forget(file) {
        for (let place = 0; place < n; place++) rings.clear(file * n + place);
      },
    };
  },
};

/** The earliest of the files that occur most often, if that is at least `least` times. */
function commonest(files: Int32Array, least: number): number {
  let best = NO_FILE;
  for (let index = 0, needed = least; index + needed <= files.length; index++) {
    if (files[index] === NO_FILE) continue;
    let count = 1;
    for (let other = index + 1; other < files.length; other++) if (files[other] === files[index]) count++;
    if (count < needed) continue;
    best = files[index];
    needed = count + 1;
  }
  return best;
}
