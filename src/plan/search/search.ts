import { MOST_TOTAL } from '../../support/units.js';
import { type PlanTarget, type Replayed, shortfall } from '../target.js';
import { type Attempt, Attempts, meets, type ReplayEach, type Trial, type TryFor } from './attempts.js';
import { excessOf, type Narrowing, narrow } from './narrow.js';

/** From so many events on, a search aims at its answer. Before that it can afford to climb to it step by step. */
export const LONG_TRACE = 250_000;
const PRECISION = 0.001;
/** Without a ladder or a `most`, no setting is tried beyond this many times the first. */
const REACH = 4096;

/** A sample is seldom nearer than this to the whole trace's answer. */
const PILOT_PRECISION = 0.03;
/** The slope is taken between settings this factor apart, over which a sample has enough misses to show it. */
const SLOPE_BASE = 1.25;
/** A sample is believed that a setting fails if it does so by this much, or lies on a curve that falls this steeply. */
const CLEARLY = 0.05;

/** For a guess that is likely near the answer, such as that of a like trace. A few replays suffice. */
export const ROUGHLY = { precision: 0.015, shareOfWay: 0.04, least: 1, stride: 0.03, pairs: false };

export interface SearchOptions<Result extends Replayed> extends Partial<Narrowing> {
  /** Settings, ascending. The answer lies no higher than the first of them that succeeds. */
  ladder?: readonly number[];
  /** In climbing: how many settings divide a gap. With a `precision` of 0, every one below the answer is tried. */
  width?: number;
  /** How many settings cost little more than one. */
  atOnce?: number;
  /** Replays take long, so even without a guess the search aims. At this setting nothing needs to migrate. */
  aimsBelow?: number;
  /** The replays of a sample, which is too small for settings below `least`. They decide only what is replayed. */
  pilot?: { attempts: Attempts; least: number };
  /** A setting below which the target is known to be out of reach. */
  floorOf?: (target: PlanTarget) => Promise<number>;
  /** Replays that were made before. */
  known?: readonly Trial<Result>[];
  /** Where a failure can be told from more than the counts of a replay. */
  tryFor?: TryFor<Result>;
}

/**
 * Finds the least whole setting that meets a target: a disk, an idle time or a number of drives. More is not always
 * better, since fifo can miss more on a larger disk, and one more drive can change which volumes stay mounted. That is
 * what the ladder is for. Replays are kept from one target to the next.
 */
export class Search<Result extends Replayed = Replayed> {
  readonly attempts: Attempts<Result>;

  constructor(
    replayEach: ReplayEach<Result>,
    private readonly options: SearchOptions<Result>,
  ) {
    this.attempts = new Attempts(replayEach, options.atOnce, options.known, options.tryFor);
  }

  /** The least setting that was seen to meet the target, if any did. From a good `guess` it takes few replays. */
  find(target: PlanTarget, guess?: number): Promise<Trial<Result> | undefined> {
    const { aimsBelow = guess } = this.options;
    return aimsBelow === undefined ? this.climb(target) : this.aim(target, aimsBelow, guess);
  }

  /** For a target that `find` could not meet: the setting that comes nearest. */
  async nearest(target: PlanTarget): Promise<Trial<Result>> {
    const { ladder = [], aimsBelow } = this.options;
    if (aimsBelow === undefined)
      for (const [at, step] of ladder.entries()) await this.attempts.at(step, ladder.slice(at + 1));
    return this.attempts.trials.reduce((best, trial) =>
      shortfall(trial.result, target) < shortfall(best.result, target) ? trial : best,
    );
  }

  /** Goes up the ladder to the first step that succeeds, and then likewise up ever finer ones below that step. */
  private async climb(target: PlanTarget): Promise<Trial<Result> | undefined> {
    const { ladder = [], width = 1, precision = PRECISION, floorOf } = this.options;
    const floor = (await floorOf?.(target)) ?? 0;
    let met = await this.firstToMeet(ladder, floor, target);
    if (met && precision === 0) return this.firstToMeet([...Array(met.setting + 1).keys()], ladder[0], target);
    for (let steps = ladder; met; ) {
      const high: number = met.setting;
      const low = steps.findLast((setting) => setting < high) ?? 0;
      if (high - low <= Math.max(1, high * precision)) break;
      steps = distinct(
        Array.from({ length: width + 2 }, (_, at) => Math.round(low + ((high - low) * at) / (width + 1))),
      );
      met = await this.firstToMeet(steps.slice(1), floor, target);
    }
    return met;
  }

  /** Narrows down from where the answer should be, and then makes sure that no step of the ladder below it succeeds. */
  private async aim(target: PlanTarget, enough: number, guess?: number): Promise<Trial<Result> | undefined> {
    const { attempts, options } = this;
    const {
      ladder = [],
      pilot,
      floorOf,
      most = ladder.at(-1) ?? Math.min(MOST_TOTAL, (enough || 1) * REACH),
    } = options;
    const start = Math.ceil(enough / 8);
    const hint =
      guess !== undefined ? { setting: guess } : pilot && (await hintOf(pilot.attempts, target, start, most));
    const seemsOutOfReach = !hint && (pilot !== undefined || (await floorOf?.(target)) === Infinity);
    const setting = Math.min(
      most,
      hint?.setting ?? (seemsOutOfReach ? Math.ceil(enough) : (attempts.trials.at(0)?.setting ?? start)),
    );
    const first = { setting, result: await attempts.at(setting) };
    if (seemsOutOfReach && shortfall(first.result, target) > 0) await attempts.at(most);
    const narrowing = { precision: PRECISION, pairs: true, slope: hint?.slope, ...options, most };
    const found = await narrow(attempts, guess === undefined ? attempts.trials : [first], target, narrowing);
    const above = found ?? attempts.trials[attempts.trials.length - 1];
    const floor = (await floorOf?.(target)) ?? 0;
    const open: number[] = [];
    for (const step of ladder.filter((setting) => setting >= floor && setting < above.setting))
      if (!pilot || step < pilot.least || !(await clearlyFails(pilot.attempts, step, above, target))) open.push(step);
    const lower = await this.firstToMeet(open, floor, target);
    if (!lower) return found;
    const failed = ladder.filter((step) => step < lower.setting).map((setting) => ({ setting, result: undefined }));
    return narrow<Result>(attempts, [...failed, ...attempts.trials], target, narrowing);
  }

  private async firstToMeet(steps: readonly number[], floor: number, target: PlanTarget) {
    for (const [at, setting] of steps.entries()) {
      if (setting < floor) continue;
      const attempt: Attempt<Result> = await this.attempts.unlessFailing(setting, target, steps.slice(at + 1));
      if (meets(attempt, target)) return attempt;
    }
    return undefined;
  }
}

/** Where a sample puts the answer, and the curve's slope there. It gives nothing if no setting up to `most` will do. */
async function hintOf(
  sample: Attempts,
  target: PlanTarget,
  start: number,
  most: number,
): Promise<{ setting: number; slope?: number } | undefined> {
  if (sample.trials.length === 0) await sample.at(start);
  const found = await narrow(sample, sample.trials, target, { precision: PILOT_PRECISION, most });
  if (!found) return undefined;
  const excessAt = async (setting: number) => excessOf(await sample.at(setting), target);
  const [below, above] = [-0.5, 0.5].map((side) => Math.min(most, Math.round(found.setting * SLOPE_BASE ** side)));
  const slope = ((await excessAt(above)) - (await excessAt(below))) / Math.log(above / below);
  if (!(slope < 0)) return { setting: found.setting };
  const nearer = Math.min(PILOT_PRECISION, excessOf(found.result, target) / slope) || 0;
  return { setting: Math.round(found.setting * Math.exp(-nearer)), slope };
}

/** Whether a setting below an exact `trial` need not be replayed. The sample's own error at the trial is taken off. */
async function clearlyFails(sample: Attempts, setting: number, trial: Trial, target: PlanTarget): Promise<boolean> {
  const [there, here] = [await sample.at(setting), await sample.at(trial.setting)];
  const excess = excessOf(there, target) - excessOf(here, target) + excessOf(trial.result, target);
  return excess > CLEARLY * Math.min(1, Math.log(trial.setting / setting));
}

const EVEN_STEPS = 16;
const HALVINGS = 12;
/** Watermarks and the like keep part of a disk empty, so one that could hold every file may still be too small. */
const BEYOND_ALL = [1.25, 2, 4, 16];

/** `enough` is a setting at which nothing needs to migrate. */
export function ladderTo(enough: number): number[] {
  const shares = [
    ...Array.from({ length: EVEN_STEPS + 1 }, (_, step) => step / EVEN_STEPS),
    ...Array.from({ length: HALVINGS }, (_, step) => 2 ** -(step + 1)),
    ...BEYOND_ALL,
  ];
  return distinct(shares.map((share) => Math.min(Math.ceil(share * enough), MOST_TOTAL)));
}

function distinct(settings: number[]): number[] {
  return [...new Set(settings)].sort((a, b) => a - b);
}
