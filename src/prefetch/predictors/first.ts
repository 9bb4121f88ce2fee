import { FileSlots, NO_FILE } from '../file-slots.js';
import type { Predictor } from '../predictor.js';

export const first: Predictor = {
  name: 'first',
  description: 'The first file that ever followed this one.',
  source: 'Shah, Pâris, Amer and Long, §3',
  create(generations) {
    const successors = new FileSlots(generations);
    return {
      learn(file, next) {
        if (successors.get(file) === NO_FILE) successors.set(file, next);
      },
      successorOf: (file) => successors.get(file),
      forget: (file) => successors.clear(file),
    };
  },
};
