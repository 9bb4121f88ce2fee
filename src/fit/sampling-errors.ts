// How much the trace would differ with other users, or at another time. Each error is what resampling the users, or the
// periods of time, would show; it is worked out from their sums, which takes one pass and no random numbers.
import type { SamplingError } from '../model/parts/fitted/schema.js';
import { ratio, sum } from '../support/arrays.js';
import { mean } from '../support/statistics.js';
import { Op } from '../trace/batch.js';
import { type FileLives, NO_USER } from './file-lives.js';
import type { FileUsers } from './file-users.js';
import { twoDigits } from './round-sizes.js';

/** In place of disks of several sizes, a reference misses if its gap is above these shares of the trace. */
const USER_GAPS = [1, 0.1, 0.01, 0.001];
const PERIODS = 8;
/** The first period is left out as a warm-up, so no gap may be longer. */
const TIME_GAPS = [1 / PERIODS, 0.01, 0.001];

export function errorByUsers(lives: FileLives, users: FileUsers): SamplingError | undefined {
  if (lives.users < 2) return undefined;
  const distinctBytes = new Float64Array(lives.users);
  let allBytes = 0;
  for (let file = 0; file < lives.files; file++) {
    const size = lives.largestOf(file);
    allBytes += size;
    // A file that several use would most likely be there without any one of them.
    if (users.counts[file] > 1 || lives.isCommon(file)) continue;
    const user = lives.userOf.subarray(lives.offsets[file], lives.offsets[file + 1]).find((own) => own !== NO_USER);
    if (user !== undefined) distinctBytes[user] += size;
  }
  const error = errorAmong(lives, lives.users, (at) => lives.userOf[at], USER_GAPS)(errorOfSum);
  return { ...error, distinctBytes: twoDigits(ratio(errorOfSum(distinctBytes), allBytes)) };
}

/**
 * Periods differ by chance, which evens out over the log, and by drift, which goes on. Chance is what sets neighbours
 * apart, and the rest of the spread is drift. A workload does not return to a mean, so that error is one period's.
 */
export function errorsByTime(
  lives: FileLives,
  timeAt: (position: number) => number,
): Record<'time' | 'chance', SamplingError> {
  const starts = Array.from({ length: PERIODS - 1 }, (_, before) => {
    let [low, high] = [0, lives.events];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (timeAt(middle) * PERIODS >= before + 1) high = middle;
      else low = middle + 1;
    }
    return low;
  });
  const periodOf = (at: number) => {
    let period = -1;
    for (let index = 0; index < starts.length; index++) period += Number(lives.positions[at] >= starts[index]);
    return period;
  };
  const errorBy = errorAmong(lives, PERIODS - 1, periodOf, TIME_GAPS);
  const chanceOfSum = (values: Float64Array) => {
    const steps = values.subarray(1).map((value, before) => (value - values[before]) ** 2 / 2);
    return Math.min(errorOfSum(values), Math.sqrt(mean(steps) * values.length));
  };
  return {
    time: errorBy((values) => Math.sqrt(values.length * (errorOfSum(values) ** 2 - chanceOfSum(values) ** 2))),
    chance: errorBy(chanceOfSum),
  };
}

/** `groupOf` gives an event's group, or a negative number to leave it out. The result takes the error of a sum over the groups. */
function errorAmong(
  lives: FileLives,
  groups: number,
  groupOf: (at: number) => number,
  gapShares: number[],
): (errorOf: (values: Float64Array) => number) => SamplingError {
  const [references, bytes] = [new Float64Array(groups), new Float64Array(groups)];
  const [misses, bytesMissed] = [0, 1].map(() => gapShares.map(() => new Float64Array(groups)));
  for (let file = 0; file < lives.files; file++) {
    const first = lives.firstUseOf(file);
    const size = lives.largestOf(file);
    const end = lives.offsets[file + 1] - lives.deleted[file];
    for (let at = lives.firstOp[file] === Op.create ? first + 1 : first; at < end; at++) {
      const group = groupOf(at);
      if (group < 0) continue;
      references[group]++;
      bytes[group] += size;
      const gap =
        at === first ? Number.POSITIVE_INFINITY : (lives.positions[at] - lives.positions[at - 1]) / lives.events;
      for (let level = 0; level < gapShares.length; level++) {
        if (gap <= gapShares[level]) continue;
        misses[level][group]++;
        bytesMissed[level][group] += size;
      }
    }
  }
  const all = sum(references);
  const missRatios = misses.map((own) => ratio(sum(own), all));
  return (errorOf) => {
    const missErrors = misses.map((own, level) => {
      const residuals = own.map((count, group) => count - missRatios[level] * references[group]);
      return ratio(errorOf(residuals), all * missRatios[level] * (1 - missRatios[level]));
    });
    const asShare = (values: Float64Array) => twoDigits(ratio(errorOf(values), sum(values)));
    return {
      missRatios: missRatios.map(twoDigits),
      missErrors: missErrors.map(twoDigits),
      misses: misses.map(asShare),
      bytesMissed: bytesMissed.map(asShare),
      references: asShare(references),
      bytesReferenced: asShare(bytes),
    };
  };
}

/** The standard deviation of the sum of as many values drawn from these. */
function errorOfSum(values: Float64Array): number {
  const centre = mean(values);
  return Math.sqrt((sum(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1));
}
