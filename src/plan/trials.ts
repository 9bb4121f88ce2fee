import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import type { Trace } from '../trace/trace.js';
import { type Choice, settingOf } from './choices.js';
import { type PlanTarget, shortfall } from './target.js';
import type { Setting, ThresholdSpace } from './threshold-space.js';

export type ReplayEach = (trace: Trace, layouts: Layout[]) => Promise<HierarchyResult[]>;

/** How a setting fares. Its shortfall is 0 if it meets the target. */
export interface Outcome {
  cost: number;
  shortfall(target: PlanTarget): number;
}

/** Tries changes to one block of rules at a time. */
export interface Trials {
  /** Makes these the choices that are changed, one for each block. */
  standAt(choices: readonly Choice[]): Promise<Outcome>;
  change(block: number, choice: Choice): void;
  outcomes(block: number, choices: readonly Choice[]): Promise<Outcome[]>;
}

/** Trials on a sample, which are quicker only for the blocks that it `thins`. */
export interface RoughTrials {
  trials: Trials;
  thins(block: number): boolean;
}

export type Replays = (settings: readonly Setting[]) => Promise<HierarchyResult[]>;

/** Replays in one pass. Each holds its own columns for every file. */
const WIDTH = 8;

/** Replays each setting once. */
export function replaysOn(trace: Trace, space: ThresholdSpace, replayEach: ReplayEach): Replays {
  const tried = new Map<string, HierarchyResult>();
  return async (settings) => {
    const keys = settings.map(String);
    const untried = [...new Map(keys.map((key, at) => [key, settings[at]]))].filter(([key]) => !tried.has(key));
    for (let first = 0; first < untried.length; first += WIDTH) {
      const group = untried.slice(first, first + WIDTH);
      const results = await replayEach(
        trace,
        group.map(([, setting]) => space.layoutAt(setting)),
      );
      for (const [at, [key]] of group.entries()) tried.set(key, results[at]);
    }
    return keys.flatMap((key) => tried.get(key) ?? []);
  };
}

export function outcomeOf(result: HierarchyResult): Outcome {
  return { cost: result.cost.total, shortfall: (target) => shortfall(result, target) };
}

/** Each trial is a replay of the whole trace, as it must be where files affect each other. */
export function replayTrials(replays: Replays): Trials {
  let current: readonly Choice[] = [];
  const outcomesOf = async (all: (readonly Choice[])[]) => (await replays(all.map(settingOf))).map(outcomeOf);
  return {
    async standAt(choices) {
      current = choices;
      return (await outcomesOf([choices]))[0];
    },
    change(block, choice) {
      current = current.with(block, choice);
    },
    outcomes: (block, choices) => outcomesOf(choices.map((choice) => current.with(block, choice))),
  };
}
