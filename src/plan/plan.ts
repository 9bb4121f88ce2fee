import { choosePolicies } from '../replay/choose-policies.js';
import type { Policy } from '../replay/policy.js';
import type { ReplayOptions } from '../replay/replay.js';
import { suitsSample } from '../replay/replay-settings.js';
import { cautionOfShortReplay } from '../replay/short-replay.js';
import { AgeTally } from '../replay/starting-ages.js';
import { cautionOfExamplePrices, cautionOfShortTrace } from '../replay/tiers/bill-cautions.js';
import { forLayouts } from '../replay/tiers/cloud/find-keys.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type HierarchyChoice, loadLayouts } from '../replay/tiers/load-hierarchy.js';
import { cautionOfNoQueue } from '../replay/tiers/queue-cautions.js';
import { hasLibrary, type LayoutOptions, requireLibrary, variantsOf } from '../replay/tiers/replay-hierarchy.js';
import { type SwitchOptions, switchedFrom, withAllKeysFound, withoutRules } from '../replay/tiers/switch/origin.js';
import { InputError } from '../support/errors.js';
import { reportStep } from '../support/running-call.js';
import { sideBySide, together } from '../support/side-by-side.js';
import { formatDuration } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import { type Recording, withRecording } from '../trace/recording.js';
import { type PilotSample, withPilotSample } from '../trace/sampling/pilot-sample.js';
import { feed, type Trace } from '../trace/trace.js';
import { drivesPlanner } from './drives-planner.js';
import { Headroom } from './headroom.js';
import { minimumSizePlanner } from './minimum-size-planner.js';
import { cautionOfFloor, diskToBuy } from './near-floor.js';
import { type Annotate, type Answer, type PlanResult, ranked } from './plan-result.js';
import type { Planner, SearchSpace } from './planner.js';
import { hierarchyPlanner, policyPlanner, requireLimit } from './planners.js';
import { rulesWriter } from './rules-out.js';
import { checkTarget, limitsWaits, type PlanTarget } from './target.js';

export const DEFAULT_POLICIES = ['lru', 'lru-size', 'fifo', 'min'];
/** A sample of so many files brings the first exact replay to within a few percent of the answer. */
const PILOT_FILES = 15_000;

interface CommonOptions {
  /** Each is answered on its own. They share their replays, so ask for several at once. */
  targets?: readonly PlanTarget[];
}

export interface PlanOptions extends CommonOptions, Omit<ReplayOptions, 'policies' | 'capacities'> {
  /** Specs such as `lru`, or policies of your own. lru, lru-size, fifo and min unless given. */
  policies?: readonly (string | Policy)[];
}

export interface HierarchyPlanOptions
  extends CommonOptions,
    HierarchyChoice,
    SwitchOptions,
    Omit<LayoutOptions, 'percentiles'> {
  /** Policies to try in each first tier that has a capacity, in place of its own. */
  policies?: readonly string[];
  /**
   * The first tier's least capacity, the rules' cheapest thresholds, a library's fewest drives, or the least size of file
   * that goes to it. Unless given it is thresholds if there are rules, or else the capacity.
   */
  find?: 'capacity' | 'thresholds' | 'drives' | 'minimum-size';
  /** In finding drives or a minimum size: sizes of the first tier, each of which gets an answer. */
  capacities?: readonly (number | string)[];
  /** Lets the rules use classes that need a restore before a read, beyond those that your own rules have. */
  archive?: boolean;
  /** Keeps the rules from every tier where a read does not start at once, even one that your own rules have. */
  atOnce?: boolean;
  /** A file for the answer as the cloud provider's own lifecycle JSON. */
  rulesOut?: string;
}

/** Looks at a plan's results while its recording and sample are still open. */
type Review = (space: SearchSpace, results: readonly PlanResult[], options: PlanOptions) => Promise<void>;

/** The smallest disk that meets each target under each policy. Results come target by target, best first. */
export async function plan(
  trace: Trace,
  options: PlanOptions,
  annotate?: Annotate,
  review?: Review,
): Promise<PlanResult[]> {
  const { policies = DEFAULT_POLICIES, targets: _, ...replayOptions } = options;
  const targets = targetsOf(options, false);
  for (const target of targets) requireLimit(target, '--miss-ratio 5% or --traffic 10GB');
  const chosen = await choosePolicies(policies, options.step ?? 'event');
  return withRecording(trace, async (recording) => {
    const headroom = new Headroom(recording, targets, replayOptions);
    const plannersOn = (space: SearchSpace) =>
      chosen.map((choice) => policyPlanner(space, choice, replayOptions, headroom.floorOf));
    const canSample = options.step !== 'day' && suitsSample(options);
    const how = { targets, warmup: options.warmup, canSample, annotate };
    const [results] = await together(
      () => answerAll(recording, plannersOn, how, async (space, ranking) => review?.(space, ranking, options)),
      // The bound has a core to itself while the sample is drawn.
      async () => chosen.some(({ policy }) => !policy.holdTime) && headroom.floorOf(targets[0]),
    );
    return headroom.addTo(results);
  });
}

/** For each target and hierarchy, the smallest first tier, cheapest thresholds or fewest drives. Results come as from `plan`. */
export async function planHierarchy(
  trace: Trace,
  options: HierarchyPlanOptions,
  annotate?: Annotate,
): Promise<PlanResult[]> {
  const targets = targetsOf(options, true);
  const { rulesOut, find, capacities = [] } = options;
  const layouts = await switchedFrom(await layoutsToPlan(options), options);
  const how = { ...options, percentiles: targets.flatMap(({ percentile }) => percentile ?? []) };
  const plannerOf = (space: SearchSpace, layout: Layout) => {
    cautionOfShortReplay([], options, space.span);
    if (find === 'minimum-size') return minimumSizePlanner(space, layout, how);
    return find === 'drives'
      ? drivesPlanner(space, layout, how, capacities.length <= 1)
      : hierarchyPlanner(space, layout, { ...how, find });
  };
  const answers = layouts.length * targets.length;
  const writeRules = rulesOut === undefined ? undefined : rulesWriter(rulesOut, layouts, { answers, find });
  const results = await withRecording(forLayouts(trace, layouts), async (recording) => {
    const located = (await withAllKeysFound(recording, layouts)).map(asSwitch);
    const plannersOn = (space: SearchSpace) => located.map((layout) => plannerOf(space, layout));
    const canSample = find !== 'drives' && suitsSample(options) && !layouts.every(hasLibrary);
    return answerAll(recording, plannersOn, { targets, warmup: options.warmup, canSample, annotate });
  });
  cautionOfNoQueue(results.flatMap(({ target, replay }) => (limitsWaits(target) && 'tiers' in replay ? replay : [])));
  const disk = diskToBuy(results);
  // A range already shows how much the disk is in doubt.
  if (disk && !disk.range) cautionOfFloor(disk);
  await writeRules?.(results[0]);
  return results;
}

/**
 * A plan starts from where the hierarchy's own rules have put the files. A shipped hierarchy's times are not the user's,
 * so that starts from no rules. Where a capacity moves files too, a plan is of storage that always had its rules.
 */
function asSwitch(layout: Layout): Layout {
  const { tiers, switchedFrom: origin, exampleRules = [] } = layout;
  if (origin || tiers.some(({ capacity, library }) => capacity !== undefined || library)) return layout;
  const searched = tiers.filter(({ rule }) => rule && !rule.fixed);
  const isExample = searched.length > 0 && searched.every(({ name }) => exampleRules.includes(name));
  return { ...layout, switchedFrom: isExample ? withoutRules(layout) : layout };
}

/** Each hierarchy, with each of the policies and sizes that are given for its first tier. */
export async function layoutsToPlan(options: HierarchyPlanOptions): Promise<Layout[]> {
  const findsDrives = options.find === 'drives';
  if (findsDrives && options.drives !== undefined)
    throw new InputError('--find drives takes no --drives. "replay" tries one number.');
  const layouts = variantsOf(await loadLayouts(options), options);
  if (findsDrives || options.find === 'minimum-size')
    for (const layout of layouts) requireLibrary([layout], `--find ${options.find}`);
  return layouts;
}

/** Checks what every plan needs of its options, and gives their targets. */
export function targetsOf(
  { targets = [{}], trainOn }: CommonOptions & { trainOn?: Trace },
  hasHierarchy: boolean,
): readonly PlanTarget[] {
  if (trainOn?.repeatable === false)
    throw new InputError('A plan reads the trace of --train-on many times, so it must be a file, not a pipe.');
  if (targets.length === 0) throw new InputError('The list of targets is empty.');
  for (const target of targets) checkTarget(target, hasHierarchy);
  return targets;
}

interface Asked {
  targets: readonly PlanTarget[];
  warmup?: number;
  canSample: boolean;
  annotate?: Annotate;
}

/** The planners answer each target side by side. With `canSample` a long trace gives them a pilot sample. */
async function answerAll(
  recording: Recording,
  plannersOn: (space: SearchSpace) => Planner[],
  { targets, warmup = 0, canSample, annotate = async (answers) => answers.map(({ result }) => result) }: Asked,
  review?: (space: SearchSpace, results: readonly PlanResult[]) => Promise<void>,
): Promise<PlanResult[]> {
  const space = await searchSpaceOf(recording);
  if (space.span > 0 && warmup > space.span) {
    throw new InputError(
      `No reference is counted: the warm-up of ${formatDuration(warmup)} outlasts the trace, which spans ` +
        `${formatDuration(space.span)}. Try --warmup ${formatDuration(space.span / 4).replace(/[ ,]/g, '')}.`,
    );
  }
  const answerWith = async (pilotSample?: PilotSample) => {
    const planners = plannersOn({ ...space, pilotSample });
    const answers: Answer[] = [];
    const report = ({ name }: Planner, at: number) =>
      reportStep(name, answers.length + at, targets.length * planners.length);
    for (const target of targets)
      answers.push(...(await sideBySide(planners, (planner) => planner.plan(target), report)));
    cautionOfShortTrace(
      planners.flatMap(({ slowEffects = [] }) => slowEffects),
      space.span,
      space.ages,
    );
    cautionOfExamplePrices(planners.flatMap(({ priced }) => priced ?? []));
    const all = await annotate(answers, recording);
    const results = targets.flatMap((_, at) => ranked(all.slice(at * planners.length, (at + 1) * planners.length)));
    await review?.({ ...space, pilotSample }, results);
    return results;
  };
  return canSample ? withPilotSample(recording, PILOT_FILES, answerWith) : answerWith();
}

export async function searchSpaceOf(trace: Recording): Promise<SearchSpace> {
  const extent = new Extent();
  const starting = new AgeTally();
  await feed(trace, [extent, starting]);
  if (extent.events === 0) throw new InputError(`${trace.name} has no events, so there is nothing to plan for.`);
  const horizon = extent.lastTime - Math.min(starting.firstBirth, extent.firstTime);
  return {
    trace,
    peakLiveBytes: extent.peakLiveBytes,
    horizon,
    span: extent.lastTime - extent.firstTime,
    ages: starting.ages,
  };
}
