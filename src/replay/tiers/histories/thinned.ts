import { ratio, sum } from '../../../support/arrays.js';
import { type FileHistories, type Kin, Life, Row } from './file-histories.js';

/** So many lives give a bill to within a few percent. */
const KEPT = 1200;
/** A sample of fewer lives than this would save little. */
const FEWEST = 5 * KEPT;

/** A sample of the lives, if they are many. A life is the likelier to be kept the more it stores or reads. */
export function thinned({ lives, rows, firstRow }: FileHistories, kin: Kin): Kin {
  if (kin.lives.length < FEWEST) return kin;
  const [files, stored, reads, sent] = [0, 1, 2, 3].map(() => new Float64Array(kin.lives.length));
  for (const [at, life] of kin.lives.entries()) {
    files[at] = lives[life * Life.width + Life.weight];
    stored[at] = lives[life * Life.width + Life.size];
    reads[at] = files[at] * (firstRow[life + 1] - firstRow[life]);
    for (let row = firstRow[life]; row < firstRow[life + 1]; row++) {
      stored[at] = Math.max(stored[at], rows[row * Row.width + Row.size]);
      sent[at] += rows[row * Row.width + Row.sent];
    }
  }
  const measures = [files, stored, reads, sent];
  const totals = measures.map((measure) => sum(measure));
  const sample = { ...kin, lives: [] as number[], factors: [] as number[] };
  let owed = 0.5;
  for (const [at, life] of kin.lives.entries()) {
    let share = 0;
    for (let which = 0; which < measures.length; which++) share += ratio(measures[which][at], totals[which]);
    const chance = Math.min(1, (KEPT * share) / measures.length);
    owed += chance;
    if (owed < 1) continue;
    owed--;
    sample.lives.push(life);
    sample.factors.push(1 / chance);
  }
  return sample;
}
