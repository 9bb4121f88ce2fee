import type { Attempts } from './search/attempts.js';
import { excessOf, narrow, type Trial } from './search/narrow.js';
import type { PlanTarget } from './target.js';

/** A sample is seldom nearer than this to the whole trace's answer. */
const PRECISION = 0.03;
/** The slope is taken between settings this factor apart, over which a sample has enough misses to show it. */
const SLOPE_BASE = 1.25;
/** A sample is believed that a setting fails if it does so by this much, or lies on a curve that falls this steeply. */
const CLEARLY = 0.05;

/** What the replays of a sample tell a search of the whole trace. They decide what is replayed, and never an answer. */
export class Guidance {
  /** The sample is too small for settings below `least`. */
  constructor(
    private readonly attempts: Attempts,
    private readonly least: number,
  ) {}

  /** Where the answer should lie, and the curve's slope there. It gives nothing if no setting up to `most` will do. */
  async aim(target: PlanTarget, start: number, most: number): Promise<{ setting: number; slope?: number } | undefined> {
    const { attempts } = this;
    if (attempts.trials.length === 0) await attempts.at(start);
    const found = await narrow(attempts.atEach, attempts.trials, target, { precision: PRECISION, most });
    if (!found) return undefined;
    const excessAt = async (setting: number) => excessOf(await attempts.at(setting), target);
    const [below, above] = [-0.5, 0.5].map((side) => Math.min(most, Math.round(found.setting * SLOPE_BASE ** side)));
    const slope = ((await excessAt(above)) - (await excessAt(below))) / Math.log(above / below);
    if (!(slope < 0)) return { setting: found.setting };
    const nearer = Math.min(PRECISION, excessOf(found.result, target) / slope) || 0;
    return { setting: Math.round(found.setting * Math.exp(-nearer)), slope };
  }

  /** Whether a setting below an exact `trial` need not be replayed. The sample's own error at the trial is taken off. */
  async rulesOut(setting: number, trial: Trial, target: PlanTarget): Promise<boolean> {
    if (setting < this.least) return false;
    const [there, here] = [await this.attempts.at(setting), await this.attempts.at(trial.setting)];
    const excess = excessOf(there, target) - excessOf(here, target) + excessOf(trial.result, target);
    return excess > CLEARLY * Math.min(1, Math.log(trial.setting / setting));
  }
}
