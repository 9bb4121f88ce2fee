// The fewest drives for a target. The disk is replayed once, and each number of drives only plays the libraries' log.
import type { WaitAllowance } from '../replay/tape/tape-log.js';
import type { HierarchyResult } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type LayoutOptions, workOnLayouts } from '../replay/tiers/replay-hierarchy.js';
import { type LayoutsJob, type LoggedLayout, withTapeLogs } from '../replay/tiers/run-layouts.js';
import { raiseCaution } from '../support/running-call.js';
import type { Recording } from '../trace/recording.js';
import { isSample } from '../trace/sampling/weights.js';
import type { Trace } from '../trace/trace.js';
import { MARGIN, meets, type Trial } from './search/attempts.js';
import { LONG_TRACE, Search } from './search/search.js';
import { DEFAULT_PERCENTILE, figuresOf, type PlanTarget } from './target.js';

/** Beyond what the largest libraries hold. */
export const MOST_DRIVES_TRIED = 256;
const LADDER = [1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 64, 128, MOST_DRIVES_TRIED];
/** More drives can do slightly worse, so on a long trace so many numbers below an answer are all tried. */
const CHECKED_BELOW = 8;
/** A queue needs spare drives in proportion to the root of its load. The first steps are each a quarter of that root. */
const [FINE_STEPS, STEPS_A_ROOT] = [16, 4];
/** A sample's shortest waits are often off by this factor. */
const SAMPLED_WAITS_OFF = 2;
const NEARBY = [-2, -1, 0, 1, 2];

interface DrivesTask {
  target: PlanTarget;
  /** The drives are the plan's answer, so the numbers around them are wanted too. */
  isAnswer?: boolean;
  /** A number of drives whose result is wanted in any case. */
  given?: number;
}

interface FoundDrives {
  /** The most that are tried, if none will do. */
  fewest: Trial<HierarchyResult>;
  besides: Trial<HierarchyResult>[];
}

/** One search for each layout. */
export function searchDrives(
  trace: Recording,
  layouts: readonly Layout[],
  options: LayoutOptions,
  task: DrivesTask,
): Promise<FoundDrives[]> {
  const work = { module: 'plan/drive-search.js', run: runDriveSearches };
  const isLong = trace.events >= LONG_TRACE && !isSample(trace);
  return workOnLayouts(
    trace,
    layouts.map((layout) => allowingForChance(layout)),
    options,
    work,
    { ...task, isLong },
  );
}

export function runDriveSearches(job: LayoutsJob & DrivesTask & { isLong: boolean }, trace: Trace) {
  return withTapeLogs(job, trace, async (logged) => {
    const found: FoundDrives[] = [];
    for (const own of logged) found.push(await fewestDrives(own, job));
    return found;
  });
}

/** The layout for sizing drives, so that a sample which happens to be quiet does not make them too few. */
export function allowingForChance(layout: Layout, { isForWaits = true } = {}): Layout {
  const tiers = layout.tiers.map((tier) => ({
    ...tier,
    library: tier.library && { ...tier.library, allowsForChance: true, keepsSpare: isForWaits },
  }));
  return { ...layout, tiers };
}

/** Whether the target is so near the waits of a sample with `ample` drives that their error decides the answer. */
export function isTooNearToTell(ample: HierarchyResult, target: PlanTarget): boolean {
  const least = figuresOf(ample, target.percentile);
  const isNear = (wait: 'accessTime' | 'tailAccessTime') =>
    (target[wait] ?? Infinity) < SAMPLED_WAITS_OFF * (least[wait] ?? 0);
  return ample.exact === false && (isNear('accessTime') || isNear('tailAccessTime'));
}

/** Too few drives soon show that they fail, and enough take a whole play. So it comes from below. */
async function fewestDrives(
  logged: LoggedLayout,
  { target, isAnswer, given, isLong, settings }: LayoutsJob & DrivesTask & { isLong: boolean },
): Promise<FoundDrives> {
  const allowance = allowanceFor(target, logged.tally.references);
  const failed = new Set<number>();
  const tryFor = async (drives: number) => {
    const result = failed.has(drives) ? undefined : await logged.within(drives, allowance);
    if (!result) failed.add(drives);
    return result;
  };
  const how = isLong
    ? { ladder: ladderFrom(await logged.roughDrives(allowance)), width: STEPS_A_ROOT }
    : { ladder: LADDER, precision: settings.isSample ? undefined : 0 };
  const search = new Search(logged.withDrives, { ...how, tryFor });
  let fewest = await search.find(target);
  if (fewest && isLong && isAnswer) {
    for (let drives = fewest.setting - 1; drives >= Math.max(1, fewest.setting - CHECKED_BELOW); drives--) {
      const attempt = await search.attempts.unlessFailing(drives, target);
      if (meets(attempt, target)) fewest = attempt;
    }
  }
  if (isAnswer && settings.isSample && isTooNearToTell(await search.attempts.at(MOST_DRIVES_TRIED), target))
    raiseCaution({ kind: 'sampled-waits' });
  const near = fewest && isAnswer ? NEARBY.map((more) => fewest.setting + more).filter((drives) => drives > 0) : [];
  const wanted = given === undefined ? near : [given];
  const trialAt = async (setting: number) => ({ setting, result: await search.attempts.at(setting) });
  const besides: Trial<HierarchyResult>[] = [];
  for (const drives of wanted) besides.push(await trialAt(drives));
  return { fewest: fewest ?? (await trialAt(MOST_DRIVES_TRIED)), besides };
}

function ladderFrom(guess: number): number[] {
  const step = Math.max(1, Math.round(Math.sqrt(guess) / STEPS_A_ROOT));
  const near = Array.from({ length: FINE_STEPS }, (_, at) => guess + (at - 1) * step);
  return [
    ...near.filter((drives) => drives > 0 && drives < MOST_DRIVES_TRIED),
    ...LADDER.filter((drives) => drives > near[FINE_STEPS - 1] || drives === MOST_DRIVES_TRIED),
  ];
}

function allowanceFor(target: PlanTarget, references: number): WaitAllowance {
  const { accessTime = Infinity, tailAccessTime = Infinity, percentile = DEFAULT_PERCENTILE } = target;
  return {
    seconds: tailAccessTime * MARGIN,
    late: references * (MARGIN - percentile / 100),
    total: accessTime * references * MARGIN,
  };
}
