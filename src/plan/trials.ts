import { combinedWaits } from '../replay/tape/wait-summary.js';
import { totalCost } from '../replay/tiers/bill.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { ratio, sum } from '../support/arrays.js';
import type { Trace } from '../trace/trace.js';
import type { Setting, ThresholdSpace } from './threshold-space.js';
import { partsOf } from './trace-parts.js';

export type ReplayEach = (trace: Trace, layouts: Layout[]) => Promise<HierarchyResult[]>;

/** Gives a result for each setting. */
export type Trials = (settings: readonly Setting[]) => Promise<HierarchyResult[]>;

/** Replays in one pass. Each holds its own columns for every file. */
const WIDTH = 8;

/** Replays each setting once. Give `chains` if no others act on the trace's files. */
export function trialsOn(
  trace: Trace,
  space: ThresholdSpace,
  replayEach: ReplayEach,
  chains?: readonly number[],
): Trials {
  const felt = space.thresholds.flatMap(({ chain }, at) => ((chains?.includes(chain) ?? true) ? at : []));
  const tried = new Map<string, HierarchyResult>();
  return async (settings) => {
    const keys = settings.map((setting) => String(felt.map((at) => setting[at])));
    const untried = [...new Map(keys.map((key, at) => [key, settings[at]]))].filter(([key]) => !tried.has(key));
    for (let first = 0; first < untried.length; first += WIDTH) {
      const group = untried.slice(first, first + WIDTH);
      const results = await replayEach(
        trace,
        group.map(([, setting]) => space.layoutAt(setting, chains)),
      );
      for (const [at, [key]] of group.entries()) tried.set(key, results[at]);
    }
    return keys.flatMap((key) => tried.get(key) ?? []);
  };
}

/**
 * Trials that replay only the files which a changed rule covers, so that a rule adds to a search only its own
 * files' events. Files must not affect each other. Of a result, only the cost and the figures of a target hold.
 */
export async function trialsByPart(
  trace: Trace,
  space: ThresholdSpace,
  replayEach: ReplayEach,
): Promise<Trials | undefined> {
  const { layout, chainOfRule } = space;
  if (!layout.lifecycle || !chainOfRule) return undefined;
  const parts = (await partsOf(trace, layout.lifecycle, layout.tiers)).map((part) => {
    const chains = part.rules.map((rule) => chainOfRule[rule]);
    return trialsOn(part.trace, space, replayEach, chains);
  });
  if (parts.length < 2) return undefined;
  return async (settings) => {
    const unchanged: HierarchyResult[] = [];
    const changed: HierarchyResult[][] = [];
    for (const part of parts) {
      const results = await part(settings);
      if (results.every((result) => result === results[0])) unchanged.push(results[0]);
      else changed.push(results);
    }
    const rest = unchanged.length > 0 ? [combined(unchanged)] : [];
    return settings.map((_, at) => combined([...rest, ...changed.map((results) => results[at])]));
  };
}

const COUNTS = ['references', 'misses', 'bytesReferenced', 'bytesRecalled', 'bytesWrittenBack'] as const;

function combined(parts: readonly HierarchyResult[]): HierarchyResult {
  const all = { ...parts[0] };
  for (const count of COUNTS) all[count] = sum(parts.map((part) => part[count]));
  return {
    ...all,
    missRatio: ratio(all.misses, all.references),
    byteMissRatio: ratio(all.bytesRecalled, all.bytesReferenced),
    accessTime: combinedWaits(parts.map(({ accessTime }) => accessTime)),
    cost: totalCost(parts.map(({ cost }) => cost)),
  };
}
