import { ReadPattern } from '../../model/parts/listed/read-pattern.js';
import { checkpoint } from '../../support/abort.js';
import { sum } from '../../support/arrays.js';

/**
 * The ways of reading that a file may have, and their shares where a listing says nothing: about a third of the files
 * are never read, a third only while they are young, and a third for good, mostly seldom.
 */
const READING: [share: number, reads: number, cooling: number][] = [
  [0.3725, 0, 0],
  [0.03, 0.5, 0.5],
  [0.01, 3, 0.5],
  [0.04, 0.06, 0.06],
  [0.02, 0.3, 0.06],
  [0.005, 1.5, 0.06],
  [0.05, 0.01, 0.01],
  [0.03, 0.05, 0.01],
  [0.005, 0.3, 0.01],
  [0.05, 0.002, 0.002],
  [0.04, 0.01, 0.002],
  [0.01, 0.06, 0.002],
  [0.06, 0.0005, 0],
  [0.08, 0.0017, 0],
  [0.09, 0.005, 0],
  [0.07, 0.016, 0],
  [0.025, 0.05, 0],
  [0.008, 0.14, 0],
  [0.003, 0.4, 0],
  [0.001, 1.3, 0],
  // Most file systems note one read a day, so no faster rate can be told from this one.
  [0.0005, 4, 0],
];
/** Likewise the mean ages in days. */
const AGES: [share: number, meanAge: number][] = [
  [0.003, 2],
  [0.007, 6],
  [0.02, 20],
  [0.06, 60],
  [0.11, 150],
  [0.18, 400],
  [0.18, 800],
  [0.18, 1400],
  [0.14, 2500],
  [0.12, 5000],
];

export const READ_PATTERNS = AGES.flatMap(([, meanAge]) =>
  READING.map(([, reads, cooling]) => new ReadPattern(reads, cooling, meanAge)),
);
export const USUAL_SHARES = AGES.flatMap(([ofAge]) => READING.map(([share]) => share * ofAge));

/** The shares that a fit starts from count for so many jobs, which steadies a band of few. */
const PRIOR_JOBS = 10;
const ROUNDS = 150;

/** Some files, and how likely each of `READ_PATTERNS` makes what was seen of them. */
export interface Evidence {
  files: number;
  likelihoods: Float64Array;
}

/**
 * The shares of `READ_PATTERNS` that best explain the evidence, by expectation-maximisation from `prior`. Files that one job
 * used say no more than one file would, so the evidence counts for as many as its `jobs`.
 */
export async function fitShares(
  evidence: readonly Evidence[],
  prior: readonly number[],
  jobs: number,
): Promise<number[]> {
  const files = sum(evidence.map((some) => some.files));
  const priorFiles = (PRIOR_JOBS * files) / jobs;
  let shares = Float64Array.from(prior);
  const pull = new Float64Array(shares.length);
  for (let round = 0; round < ROUNDS; round++) {
    await checkpoint();
    pull.fill(0);
    for (const some of evidence) addPull(some, shares, pull);
    const counts = shares.map((share, index) => share * pull[index] + priorFiles * prior[index]);
    const all = sum(counts);
    shares = counts.map((count) => count / all);
  }
  return [...shares];
}

function addPull({ files, likelihoods }: Evidence, shares: Float64Array, pull: Float64Array): void {
  let chance = 0;
  for (let index = 0; index < shares.length; index++) chance += shares[index] * likelihoods[index];
  const weight = files / chance;
  if (!Number.isFinite(weight)) return;
  for (let index = 0; index < shares.length; index++) pull[index] += weight * likelihoods[index];
}
