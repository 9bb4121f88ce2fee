import { FileSlots, NO_FILE } from '../file-slots.js';
import type { Predictor } from '../predictor.js';
import { Streaks, streakLength } from '../streaks.js';

export const firstStable: Predictor = {
  name: 'first-stable',
  description: 'The first file to follow this one m times in a row, and nothing until then.',
  source: 'Shah, Pâris, Amer and Long, §3',
  parameters: { m: streakLength(8) },
  create(generations, { m }) {
    const fixed = new FileSlots(generations);
    const streaks = new Streaks(generations, m);
    return {
      learn(file, next) {
        if (fixed.get(file) === NO_FILE && streaks.extend(file, next)) fixed.set(file, next);
      },
      successorOf: (file) => fixed.get(file),
      forget(file) {
        streaks.forget(file);
        fixed.clear(file);
      },
    };
  },
};
