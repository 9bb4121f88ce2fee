import { InputError } from '../../support/errors.js';
import { raiseCaution } from '../../support/running-call.js';
import { sideBySide } from '../../support/side-by-side.js';
import { parseSpecs } from '../../support/specs.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { Extent } from '../../trace/extent.js';
import { Recording, withRecording } from '../../trace/recording.js';
import { workOn } from '../../trace/threads/recording-threads.js';
import type { Trace } from '../../trace/trace.js';
import { needPeak } from '../capacities.js';
import { type ReplayOptions, type SearchOptions, settingsOf } from '../replay-settings.js';
import { cautionOfShortReplay, isOneMoment } from '../short-replay.js';
import { withAges } from '../starting-ages.js';
import { MOST_DRIVES } from '../tape/library-spec.js';
import { cautionOfExamplePrices, cautionOfShortTrace, cautionOfUnknownTiers, slowEffectsOf } from './bill-cautions.js';
import { forLayouts, needsNames } from './cloud/find-keys.js';
import { cautionOfLifecycle } from './cloud/lifecycle-summary.js';
import type { HierarchyResult } from './hierarchy-result.js';
import { isIdlePolicy, underIdlePolicy } from './idle-policy.js';
import type { Layout, Tier } from './layout.js';
import { choosePolicyOf } from './limits.js';
import { type HierarchyChoice, loadLayouts } from './load-hierarchy.js';
import { cautionOfNoQueue } from './queue-cautions.js';
import { type LayoutsJob, runLayouts } from './run-layouts.js';
import { type SwitchOptions, switchedFrom, withAllKeysFound } from './switch/origin.js';
import { replaySwitch } from './switch/switching.js';

export interface LayoutOptions extends Pick<ReplayOptions, 'nightly' | 'prefetch' | 'trainOn'> {
  /** Seconds at the start of the trace that are replayed but neither counted nor billed. */
  warmup?: number;
  /** For policies that draw random numbers. */
  seed?: string;
  /** The drives of each library, in place of its own. */
  drives?: number;
  /** Percentiles of the waits to give beside the usual ones. */
  percentiles?: readonly number[];
}

export interface HierarchyOptions extends HierarchyChoice, SwitchOptions, Omit<LayoutOptions, 'percentiles'> {
  /** A switch gets its bill, and no `switching`. */
  billOnly?: boolean;
  /** Policies to try in each first tier that has a capacity, in place of its own. */
  policies?: readonly string[];
  /** Sizes to try for each first tier that has a capacity: bytes, or such as `4GiB` and `10%`. */
  capacities?: readonly (number | string)[];
}

/** Replays a trace through storage hierarchies, all in one pass, and gives each one's use, access times and cost. */
export async function replayHierarchy(trace: Trace, options: HierarchyOptions): Promise<HierarchyResult[]> {
  const layouts = await switchedFrom(variantsOf(await loadLayouts(options), options), options);
  const replayEach = (source: Trace, each: readonly Layout[]) => replayLayouts(source, each, options);
  const isSwitch = options.switchFrom !== undefined;
  const run = async (recording: Recording) => {
    const located = await withAllKeysFound(recording, layouts);
    if (!isSwitch || options.billOnly) return replayEach(recording, located);
    return sideBySide(located, (layout) => replaySwitch(recording, layout, replayEach, options));
  };
  const [own, startingAges] = withAges(forLayouts(trace, layouts));
  const results = await (isSwitch || layouts.some(needsNames)
    ? withRecording(own, run)
    : replayEach(own, await withAllKeysFound(own, layouts)));
  for (const [at, layout] of layouts.entries()) cautionOfLifecycle(layout, results[at].lifecycle);
  const span = results[0].days * SECONDS_PER_DAY + (options.warmup ?? 0);
  cautionOfShortReplay([], options, span);
  if (isOneMoment(results[0], options.warmup)) raiseCaution({ kind: 'no-reads' });
  else cautionOfShortTrace(layouts.flatMap(slowEffectsOf), span, await startingAges());
  cautionOfNoQueue(results);
  for (const result of results) cautionOfUnknownTiers(result);
  cautionOfExamplePrices(layouts);
  return results;
}

/** The layouts with each of the policies and capacities in their first tiers. It refuses an option that none can take. */
export function variantsOf(
  layouts: Layout[],
  options: Pick<HierarchyOptions, 'policies' | 'capacities' | 'drives' | 'nightly'>,
): Layout[] {
  if (options.nightly !== undefined) requireFirstCapacity(layouts, '--nightly');
  if (options.drives !== undefined) requireDrives(layouts, options.drives);
  const policies = parseSpecs(options.policies ?? []);
  const capacities = (options.capacities ?? []).map(String);
  if (policies.length + capacities.length > 0)
    requireFirstCapacity(layouts, policies.length > 0 ? '--policy' : '--capacity');
  if (capacities.length > 0 && policies.length > 0 && policies.every(isIdlePolicy))
    throw new InputError(`${policies[0].text} keeps as much disk as it needs, so it takes no --capacity.`);
  return layouts.flatMap((layout) => {
    const [first] = layout.tiers;
    if (first.capacity === undefined) return layout;
    const sizes = capacities.length > 0 ? capacities : [first.capacity];
    const under = (policy: string) => sizes.map((capacity) => withTier(layout, 0, { policy, capacity }));
    if (policies.length === 0) return under(first.policy);
    return policies.flatMap((spec) => (isIdlePolicy(spec) ? underIdlePolicy(layout, spec) : under(spec.text)));
  });
}

export const hasFirstCapacity = ({ tiers }: Layout) => tiers[0].capacity !== undefined;
export const hasLibrary = ({ tiers }: Layout) => tiers.some(({ library }) => library);

function requireFirstCapacity(layouts: readonly Layout[], flag: string): void {
  if (layouts.some(hasFirstCapacity)) return;
  const [{ name, tiers }] = layouts;
  throw new InputError(
    `${flag} applies to a first tier that has a capacity, and "${tiers[0].name}" in ${name} has none. ` +
      `--hierarchy-set tiers.${tiers[0].name}.capacity=SIZE gives it one.`,
  );
}

function requireDrives(layouts: readonly Layout[], drives: number): void {
  if (!Number.isInteger(drives) || drives < 1 || drives > MOST_DRIVES) {
    throw new InputError(`--drives is ${drives}; give a whole number from 1 to ${MOST_DRIVES}.`);
  }
  requireLibrary(layouts, '--drives');
}

export function requireLibrary(layouts: readonly Layout[], flag: string): void {
  if (layouts.some(hasLibrary)) return;
  throw new InputError(
    `${flag} needs a tier with a "library", and ${layouts[0].name} has none. Start from --hierarchy disk-lto9.`,
  );
}

export function withTier(layout: Layout, index: number, changes: Partial<Tier>): Layout {
  return { ...layout, tiers: layout.tiers.with(index, { ...layout.tiers[index], ...changes }) };
}

/** A log without sizes does not say which files are small. */
function forAnySize(layout: Layout): Layout {
  return { ...layout, tiers: layout.tiers.map((tier) => ({ ...tier, minimumSize: 0 })) };
}

/** One result for each layout and each of `driveCounts`, which cost far less than a layout each. */
export function replayLayouts(
  trace: Trace,
  layouts: readonly Layout[],
  options: LayoutOptions & SearchOptions,
  driveCounts: readonly (number | undefined)[] = [options.drives],
): Promise<HierarchyResult[]> {
  const work = { module: 'replay/tiers/run-layouts.js', run: runLayouts };
  return workOnLayouts(trace, layouts, options, work, { driveCounts });
}

/** Has `work` go through the trace with the layouts and its own `task`, each layout on a thread where that pays. */
export async function workOnLayouts<Task, Result>(
  trace: Trace,
  layouts: readonly Layout[],
  { warmup, seed, nightly, prefetch, trainOn, percentiles, allowance }: LayoutOptions & SearchOptions,
  work: { module: string; run: (job: LayoutsJob & Task, trace: Trace) => Promise<Result[]> },
  task: Task,
): Promise<Result[]> {
  const chosen = await Promise.all(layouts.map((layout) => Promise.all(layout.tiers.map(choosePolicyOf))));
  const settings = await settingsOf({ policies: [], warmup, seed, nightly, prefetch, trainOn, allowance }, [], trace);
  const looksAhead = chosen.flat().some((choice) => choice?.policy.readsFuture);
  const goesBySize = layouts.some(({ tiers }) => tiers.some(({ minimumSize }) => minimumSize > 0));
  const needsExtent =
    goesBySize || needPeak(layouts.flatMap(({ tiers }) => tiers.flatMap(({ capacity }) => capacity ?? [])));
  const job = { ...task, layouts, settings, percentiles, peakLiveBytes: 0 };
  if (!(needsExtent || looksAhead || trace instanceof Recording)) return work.run(job, trace);
  return withRecording(trace, async (recording) => {
    const { peakLiveBytes = 0, hasSizes = true } = needsExtent ? await Extent.of(recording) : {};
    const results = await sideBySide(layouts, (layout) => {
      const how = { kind: layout.name, looksAhead, isPlainData: !prefetch };
      return workOn(recording, work, { ...job, layouts: [hasSizes ? layout : forAnySize(layout)], peakLiveBytes }, how);
    });
    return results.flat();
  });
}
