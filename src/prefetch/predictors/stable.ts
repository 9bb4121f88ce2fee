import { FileSlots, NO_FILE } from '../file-slots.js';
import type { Predictor } from '../predictor.js';
import { Streaks, streakLength } from '../streaks.js';

export const stable: Predictor = {
  name: 'stable',
  description: 'The first successor, until another follows m times in a row. Also called Noah.',
  source: 'Shah, Pâris, Amer and Long, §2',
  parameters: { m: streakLength(2) },
  create(generations, { m }) {
    const successors = new FileSlots(generations);
    const streaks = new Streaks(generations, m);
    return {
      learn(file, next) {
        if (streaks.extend(file, next) || successors.get(file) === NO_FILE) successors.set(file, next);
      },
      successorOf: (file) => successors.get(file),
      forget(file) {
        successors.clear(file);
        streaks.forget(file);
      },
    };
  },
};
