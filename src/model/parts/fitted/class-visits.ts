import { sum } from '../../../support/arrays.js';
import { GOLDEN_FRACTION, uniformAt } from '../../groups/shuffle.js';
import type { FittedClass } from './schema.js';

/** What a file's key is varied by. */
const [PICKS, TURNS, REPEATS] = [101, 102, 103];
/** The odds of the visits are tuned on so many of the class's files, in so many rounds. */
const TUNING_FILES = 200;
const TUNING_ROUNDS = 30;
/** No chance is taken to be nearer than this to 0 or 1. */
const MARGIN = 1e-6;

/**
 * Says which of its group's visits each file of a class is used in. A file keeps its number of events and a visit its
 * share of the files, and all else is as random as it can be: conditional Poisson sampling (Chen, Dempster and Liu 1994).
 */
export class ClassVisits {
  private readonly visits: { from: number; length: number; files: number }[];
  private readonly again: number;
  private readonly isInOrder: boolean;
  /** A row for each visit: by the number that a file has left to take part in, the chance that it takes part in this one. */
  private chances: Float64Array | undefined;

  /** `usesOf` gives the events of the file in a place, without its `present` row. */
  constructor(
    private readonly spec: FittedClass,
    times: readonly number[],
    private readonly periodEvents: number,
    private readonly usesOf: (place: number) => number,
  ) {
    this.visits = (spec.attendance ?? [])
      .map((files, visit) => ({ from: times[2 * visit], length: times[2 * visit + 1], files }))
      .filter(({ files }) => files > 0);
    this.again = spec.again ?? 0;
    this.isInOrder = spec.order !== 'shuffled';
  }

  /** Where all of a file's events lie. Further users come later by `lag`, but within the file's life. */
  positionsOf(place: number, key: number, lag: number): number[] {
    const { visits, spec } = this;
    const uses = this.usesOf(place);
    this.chances ??= this.tunedChances();
    const picked: number[] = [];
    for (let visit = 0, left = this.visitsOf(place); left > 0; visit++) {
      if (uniformAt(visit, key + PICKS) >= this.chances[visit * (visits.length + 1) + left]) continue;
      picked.push(visit);
      left--;
    }
    const distinct = picked.length;
    while (picked.length < uses) picked.push(picked[Math.floor(uniformAt(picked.length, key + REPEATS) * distinct)]);
    const ascending = (a: number, b: number) => a - b;
    const positions = picked
      .map((visit, use) => {
        const turn = uniformAt(this.isInOrder && use < distinct ? 0 : use, key + TURNS);
        return visits[visit].from + turn * visits[visit].length;
      })
      .sort(ascending);
    if (lag > 0) {
      const [first, end] = [spec.first === 'create' ? 1 : 0, spec.deleted ? uses - 1 : uses];
      const [born, gone] = [positions[first - 1] ?? 0, positions[end] ?? this.periodEvents];
      for (let use = first; use < end; use++) positions[use] = born + ((positions[use] - born + lag) % (gone - born));
      positions.sort(ascending);
    }
    return spec.first === 'present' ? [0, ...positions] : positions;
  }

  /** In how many visits a file is used. */
  private visitsOf(place: number): number {
    const uses = this.usesOf(place);
    const repeats = Math.floor(Math.max(0, uses - 1) * this.again + ((place * GOLDEN_FRACTION) % 1));
    return Math.min(uses - repeats, this.visits.length);
  }

  private tunedChances(): Float64Array {
    const { visits } = this;
    const tried = Math.min(TUNING_FILES, this.spec.files);
    const counts = Array.from({ length: tried }, (_, at) =>
      this.visitsOf(Math.floor(((at + 0.5) * this.spec.files) / tried)),
    );
    const shares = new Float64Array(Math.max(...counts) + 1);
    for (const count of counts) shares[count] += 1 / tried;
    const scale = sum(counts) / tried / sum(visits.map(({ files }) => files));
    const wanted = visits.map(({ files }) => oddsOf(files * scale));
    const odds = [...wanted];
    const trial = new Float64Array(visits.length * shares.length);
    for (let round = 0; round < TUNING_ROUNDS; round++) {
      const reached = attendanceOf(chancesOf(odds, trial), shares);
      // A whole step would overshoot, since the visits compete for each file's events.
      for (const [visit, share] of reached.entries()) odds[visit] *= Math.sqrt(wanted[visit] / oddsOf(share));
    }
    return chancesOf(odds, new Float64Array(visits.length * (visits.length + 1)));
  }
}

function oddsOf(share: number): number {
  const chance = Math.min(1 - MARGIN, Math.max(MARGIN, share));
  return chance / (1 - chance);
}

/** It works back from the last visit, on the ratios of the odds of taking k more visits to those of k - 1, which cannot overflow. */
function chancesOf(odds: readonly number[], chances: Float64Array): Float64Array {
  const width = chances.length / odds.length;
  const ratios = Array.from({ length: width }, (_, left) => (left === 0 ? Number.POSITIVE_INFINITY : 0));
  for (let visit = odds.length - 1; visit >= 0; visit--) {
    const own = odds[visit];
    for (let left = width - 1; left > 0; left--) {
      chances[visit * width + left] = own / (own + ratios[left]);
      ratios[left] = (own + ratios[left]) / (1 + own / ratios[left - 1]);
    }
  }
  return chances;
}

/** The share of the files in each visit, where `shares` of them take part in none, one, and so on. */
function attendanceOf(chances: Float64Array, shares: Float64Array): number[] {
  const byLeft = [...shares];
  const attendance: number[] = [];
  for (let row = 0; row < chances.length; row += shares.length) {
    let taking = 0;
    for (let left = 1; left < byLeft.length; left++) {
      const moved = byLeft[left] * chances[row + left];
      byLeft[left] -= moved;
      byLeft[left - 1] += moved;
      taking += moved;
    }
    attendance.push(taking);
  }
  return attendance;
}
