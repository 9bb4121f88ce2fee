import type { Fitted } from '../model/parts/fitted/schema.js';
import { sum } from '../support/arrays.js';
import type { FileLives } from './file-lives.js';
import type { FileUsers } from './file-users.js';
import { fitTable } from './fit-table.js';
import { meanOver, sizeBands, spreadChances } from './novelty.js';

/** Only files with this many users or fewer say anything of those that no user has met yet. */
const MOST_USERS = 6;
/** A band's counts are steadied by this many files that behave like the whole trace's. */
const PRIOR_FILES = 5;
const SPREADS = Array.from({ length: 25 }, (_, step) => 2 ** ((step - 16) / 4));
/** How far the logarithm of the spread is expected to lie from 0, which is Heaps' law. */
const SPREAD_PRIOR_DEVIATION = 0.5;
const LEAST_LAGS = 10;
const LAGS = { knots: 10, tolerance: 0.02 };

export interface FittedSharing {
  section: NonNullable<Fitted['sharing']>;
  /** For each file, the chance that as many users again would not use it. */
  unshared: Float32Array;
}

/**
 * Extends the curve of distinct files against users. At the trace's own users its slope is the files with one user
 * (Good 1953), and it bends by those with two and more. With Fisher's (1943) gamma mixture of rates the slope after t
 * times as many users again is that slope × (1 + spread × t)^-decay. Private files have no decay.
 */
export function fitSharing(lives: FileLives, users: FileUsers): FittedSharing | undefined {
  if (lives.users < 2) return undefined;
  const used = new Uint32Array(lives.files).map((_, file) => file).filter((file) => users.counts[file] > 0);
  const bands = sizeBands(lives, used);
  const all = filesByUsers(users, used);
  const counts = bands.map((band) =>
    filesByUsers(users, band).map((count, index) => count + (PRIOR_FILES * all[index]) / (sum(all) || 1)),
  );
  const most = Math.min(MOST_USERS, lives.users);
  const likelihood = (spread: number) =>
    sum(counts.map((count) => bestDecay(count, spread, most).likelihood)) -
    (Math.log(spread) / SPREAD_PRIOR_DEVIATION) ** 2 / 2;
  const likelihoods = SPREADS.map(likelihood);
  const spread = SPREADS[likelihoods.indexOf(Math.max(...likelihoods))];

  const unshared = new Float32Array(lives.files).fill(1);
  for (const [index, band] of bands.entries()) {
    const { decay } = bestDecay(counts[index], spread, most);
    const singles = filesByUsers(users, band)[0];
    const newFiles = singles * meanOver((t) => (1 + spread * t) ** -decay);
    spreadChances(band, (file) => users.counts[file] - 1 + decay, newFiles, unshared);
  }
  const lags = lagsOf(users, used);
  return { section: { spread: Number(spread.toPrecision(2)), ...(lags && { lags }) }, unshared };
}

/** How many of the files have one user, two, and so on. */
function filesByUsers({ counts }: FileUsers, files: Uint32Array): number[] {
  const byUsers: number[] = Array(MOST_USERS).fill(0);
  for (const file of files) if (counts[file] <= MOST_USERS) byUsers[counts[file] - 1]++;
  return byUsers;
}

/** The decay under which the counts are likeliest, by a negative binomial that is cut off at 0 and above `most`. */
function bestDecay(counts: readonly number[], spread: number, most: number): { decay: number; likelihood: number } {
  const likelihoodAt = (decay: number) => {
    const weights = [1];
    for (let users = 1; users < most; users++)
      weights.push((weights[users - 1] * spread * (users - 1 + decay)) / (users + 1));
    const total = sum(weights);
    return sum(weights.map((weight, index) => (counts[index] > 0 ? counts[index] * Math.log(weight / total) : 0)));
  };
  let [low, high] = [Math.log(1e-6), Math.log(100)];
  while (high - low > 1e-3) {
    const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (likelihoodAt(Math.exp(left)) < likelihoodAt(Math.exp(right))) low = left;
    else high = right;
  }
  return { decay: Math.exp(low), likelihood: likelihoodAt(Math.exp(low)) };
}

/** Whether users come to a file at about the same time, as to news, or at any time. Busy files cannot show it. */
function lagsOf(users: FileUsers, files: Uint32Array): number[] | undefined {
  const lags: number[] = [];
  for (const file of files) {
    if (users.counts[file] < 2 || users.counts[file] > 3) continue;
    const arrivals = users.arrivalsAt(file);
    for (const [index, first] of arrivals.entries())
      for (const later of arrivals.slice(index + 1)) lags.push(later - first);
  }
  return lags.length < LEAST_LAGS ? undefined : fitTable(Float64Array.from(lags), LAGS);
}
