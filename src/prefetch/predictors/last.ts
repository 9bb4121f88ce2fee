import { FileSlots } from '../file-slots.js';
import type { Predictor } from '../predictor.js';

export const last: Predictor = {
  name: 'last',
  description: 'The file that followed this one last time.',
  source: 'Shah, Pâris, Amer and Long, §2',
  create(generations) {
    const successors = new FileSlots(generations);
    return {
      learn: (file, next) => successors.set(file, next),
      successorOf: (file) => successors.get(file),
      forget: (file) => successors.clear(file),
    };
  },
};
