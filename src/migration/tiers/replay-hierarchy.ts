import { InputError } from '../../support/errors.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { parseSpecs } from '../../support/specs.js';
import { parsePercent, parseSize } from '../../support/units.js';
import { Extent } from '../../trace/extent.js';
import { withRecording } from '../../trace/recording.js';
import { feed, type Trace } from '../../trace/trace.js';
import { type ChosenPolicy, choosePolicies } from '../choose-policies.js';
import { CountedPeriod } from '../counted-period.js';
import { HierarchyEngine, type Limit } from './hierarchy-engine.js';
import { type HierarchyResult, resultOf } from './hierarchy-result.js';
import type { Layout, Tier } from './layout.js';
import { type HierarchyChoice, loadLayouts } from './load-hierarchy.js';

export interface LayoutOptions {
  /** Seconds at the start of the trace that are replayed but neither counted nor billed. */
  warmup?: number;
  /** For policies that draw random numbers. */
  seed?: string;
}

export interface HierarchyOptions extends HierarchyChoice, LayoutOptions {
  /** Policies to try in each first tier that has a capacity, in place of its own. */
  policies?: readonly string[];
  /** Sizes to try for each first tier that has a capacity: bytes, or such as `4GiB` and `10%`. */
  capacities?: readonly (number | string)[];
}

/** Replays a trace through storage hierarchies, all in one pass, and gives each one's use, access times and cost. */
export async function replayHierarchy(trace: Trace, options: HierarchyOptions): Promise<HierarchyResult[]> {
  return replayLayouts(trace, variantsOf(await loadLayouts(options), options), options);
}

/** The layouts with each of the policies and capacities in their first tiers. */
export function variantsOf(layouts: Layout[], options: Pick<HierarchyOptions, 'policies' | 'capacities'>): Layout[] {
  const policies = parseSpecs(options.policies ?? []).map(({ text }) => text);
  const capacities = (options.capacities ?? []).map(String);
  if (policies.length + capacities.length > 0 && layouts.every(({ tiers }) => tiers[0].capacity === undefined)) {
    const [{ name, tiers }] = layouts;
    throw new InputError(
      `--${policies.length > 0 ? 'policy' : 'capacity'} applies to a first tier that has a capacity, and ` +
        `"${tiers[0].name}" in ${name} has none. --hierarchy-set tiers.${tiers[0].name}.capacity=SIZE gives it one.`,
    );
  }
  return layouts.flatMap((layout) => {
    const [first] = layout.tiers;
    if (first.capacity === undefined) return layout;
    return (policies.length > 0 ? policies : [first.policy]).flatMap((policy) =>
      (capacities.length > 0 ? capacities : [first.capacity]).map((capacity) =>
        withTier(layout, 0, { policy, capacity }),
      ),
    );
  });
}

export function withTier(layout: Layout, index: number, changes: Partial<Tier>): Layout {
  return { ...layout, tiers: layout.tiers.with(index, { ...layout.tiers[index], ...changes }) };
}

export async function replayLayouts(
  trace: Trace,
  layouts: readonly Layout[],
  { warmup, seed = DEFAULT_SEED }: LayoutOptions,
): Promise<HierarchyResult[]> {
  const chosen = await Promise.all(layouts.map((layout) => Promise.all(layout.tiers.map(choosePolicyOf))));
  const readsFuture = chosen.map((choices) => choices.some((choice) => choice?.policy.readsFuture));
  const needsExtent = layouts.some(({ tiers }) => tiers.some(({ capacity }) => capacity?.includes('%')));
  const run = async (source: Trace, peakLiveBytes: number) => {
    const period = new CountedPeriod(warmup);
    const engines = layouts.map((layout, at) => {
      const limits = layout.tiers.map((tier, index) => limitOf(tier, chosen[at][index], peakLiveBytes, seed));
      return new HierarchyEngine(layout, limits, period);
    });
    await feed(source, [period, ...engines]);
    return engines.map((engine, at) => resultOf(engine, layouts[at], period.seconds, readsFuture[at]));
  };
  if (!needsExtent && !readsFuture.includes(true)) return run(trace, 0);
  return withRecording(trace, async (recording) => {
    if (readsFuture.includes(true)) recording.lookAhead();
    return run(recording, needsExtent ? (await Extent.of(recording)).peakLiveBytes : 0);
  });
}

async function choosePolicyOf({ name, capacity, policy }: Tier): Promise<ChosenPolicy | undefined> {
  if (capacity === undefined) return undefined;
  const [choice, another] = await choosePolicies([policy], 'event');
  if (another) throw new InputError(`The tier "${name}" has the policies ${policy}. A tier takes one.`);
  if (choice.policy.byEvent) return choice;
  throw new InputError(
    `${policy} has no fixed disk, so it cannot manage the tier "${name}". For a threshold, give the tier below a rule.`,
  );
}

function limitOf(tier: Tier, choice: ChosenPolicy | undefined, peakLiveBytes: number, seed: string): Limit | undefined {
  if (tier.capacity === undefined || !choice?.policy.byEvent) return undefined;
  const share = parsePercent(tier.capacity);
  const capacity = share === undefined ? parseSize(tier.capacity) : Math.round(share * peakLiveBytes);
  const policy = choice.policy.byEvent({ parameters: choice.parameters, seed, capacity });
  return { capacity, policy, presentOrder: choice.policy.presentOrder };
}
