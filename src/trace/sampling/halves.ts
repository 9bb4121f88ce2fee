import { asSubtask, reportStep } from '../../support/running-call.js';
import { studentsT } from '../../support/students-t.js';
import type { Trace } from '../trace.js';

export const RANGING = 'Finding the range';
const HALVES = 6;
/** A sample that lacks a rare file has halves which lack it too, so nine in ten would be too narrow. */
const CONFIDENCE = 0.95;

/** Asks a question of a sample's random halves. Each is replayed anew, so they show the chance in what fits on a disk. */
export async function askHalves<Answer>(
  half: (index: number) => Trace,
  question: (trace: Trace) => Promise<Answer>,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (let index = 1; index <= HALVES; index++) {
    reportStep(RANGING, index - 1, HALVES);
    answers.push(await asSubtask(() => question(half(index))));
  }
  reportStep(RANGING, HALVES, HALVES);
  return answers;
}

/** How far the whole's figure may lie from the sample's, given how far its halves' do. */
export function marginOfHalves(deviations: readonly number[]): number {
  if (deviations.length === 0) return 0;
  return (studentsT(CONFIDENCE, HALVES) * Math.hypot(...deviations)) / Math.sqrt(deviations.length);
}
