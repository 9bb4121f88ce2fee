import { allowingForChance, isTooNearToTell, MOST_DRIVES_TRIED } from '../plan/drive-search.js';
import { whyNoDrivesDo } from '../plan/drives-planner.js';
import { Attempts } from '../plan/search/attempts.js';
import { ROUGHLY, Search } from '../plan/search/search.js';
import { limitsWaits, type PlanTarget, shortfall } from '../plan/target.js';
import { MOST_DRIVES } from '../replay/tape/library-spec.js';
import { type HierarchyResult, librariesOf } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { type LayoutOptions, workOnLayouts } from '../replay/tiers/replay-hierarchy.js';
import { type LayoutsJob, type LoggedLayout, withTapeLogs } from '../replay/tiers/run-layouts.js';
import { ratio } from '../support/arrays.js';
import { raiseCaution } from '../support/running-call.js';
import type { Trace } from '../trace/trace.js';
import type { Sizing } from './sizing.js';

/** Without a limit on waits, the drives are to be at work for at most this share of the year. */
export const MOST_BUSY = 0.6;
/** Drives that keep up with this many times the load leave no queue. */
const AMPLE = 8;
/** With fewer drives than this, their number says little of their work. */
const FEW = 8;
/** The ends of a range lie far apart, so their drives need be no nearer than this. */
const FOR_A_RANGE = { ...ROUGHLY, precision: 0.15, stride: 0.15 };

interface Drives {
  drives: number | null;
  /** How many drives are at work on average. */
  busyDrives: number;
  reason: string | null;
  replay: HierarchyResult;
}

interface DrivesTask {
  target: PlanTarget;
  /** The answer for a like year. */
  near?: Pick<Sizing, 'drives' | 'busyDrives' | 'replay'>;
  /** The answer is only for a range. */
  isRough: boolean;
}

/** The fewest drives that meet the target's limits on waits, or without any, that keep up. The disk is replayed once. */
export async function drivesFor(
  trace: Trace,
  layout: Layout,
  options: LayoutOptions,
  task: DrivesTask,
): Promise<Drives> {
  const sizing = allowingForChance(layout, { isForWaits: limitsWaits(task.target) });
  const work = { module: 'forecast/drives-needed.js', run: runDrivesFor };
  const [found] = await workOnLayouts(trace, [sizing], options, work, task);
  return found;
}

export function runDrivesFor(job: LayoutsJob & DrivesTask, trace: Trace): Promise<Drives[]> {
  return withTapeLogs(job, trace, async ([logged]) => [await neededDrives(logged, job.layouts[0], job)]);
}

/**
 * A like year's drives, for as much more work as this one has. Drives that fall behind save mounts, and are never much
 * over fully busy, so their load would not show how many more are needed.
 */
function firstGuess({ tally }: LoggedLayout, { drives, replay }: NonNullable<DrivesTask['near']>): number {
  if (!drives || drives < FEW || !replay || !('tiers' in replay)) return drives ?? 1;
  const writeShare = Math.max(...librariesOf(replay).map((library) => library.writeShare));
  const times = (field: 'misses' | 'bytesWrittenBack') => ratio(tally[field], replay[field]);
  const work = writeShare * times('bytesWrittenBack') + (1 - writeShare) * times('misses');
  return Math.min(MOST_DRIVES, Math.max(1, Math.round(drives * (work || 1))));
}

async function neededDrives(
  logged: LoggedLayout,
  layout: Layout,
  { target, near, isRough }: DrivesTask,
): Promise<Drives> {
  const { accessTime, tailAccessTime, percentile } = target;
  const attempts = new Attempts(logged.withDrives);
  const busyOf = async (drives: number) =>
    Math.max(...librariesOf(await attempts.at(drives)).map(({ offeredLoad }) => offeredLoad * drives));
  const drivesAt = async (drives: number, share: number) =>
    Math.min(MOST_DRIVES, Math.max(1, Math.ceil((await busyOf(drives)) / share)));
  const answer = async (drives: number) => ({
    drives,
    busyDrives: await busyOf(drives),
    reason: null,
    replay: await attempts.at(drives),
  });
  const first = near ? firstGuess(logged, near) : 1;
  let waits: PlanTarget = { accessTime, tailAccessTime, percentile };
  const usual = limitsWaits(waits) && near?.drives && near.busyDrives ? near.busyDrives / near.drives : MOST_BUSY;
  let drives = isRough && limitsWaits(waits) && first >= FEW ? first : await drivesAt(first, usual);
  if (!limitsWaits(waits)) {
    // The work depends a little on the drives, since more of them save mounts.
    drives = await drivesAt(drives, MOST_BUSY);
    while ((await drivesAt(drives, MOST_BUSY)) > drives) drives = await drivesAt(drives, MOST_BUSY);
    // Even idle drives may not keep up, since a volume is in one at a time.
    waits = { accessTime: Number.MAX_VALUE };
    if (shortfall(await attempts.at(drives), waits) === 0) return answer(drives);
  }
  const most = Math.min(MOST_DRIVES, Math.max(MOST_DRIVES_TRIED, AMPLE * drives));
  const fails = async (count: number) => shortfall(await attempts.at(count), waits) > 0;
  const how = isRough ? { ...FOR_A_RANGE, most } : ROUGHLY;
  const search = new Search(([count]) => attempts.atEach([Math.min(count, most)]), how);
  const isHopeless = !(isRough && near?.drives) && (await fails(drives)) && (await fails(most));
  const found = isHopeless ? undefined : await search.find(waits, drives);
  const isSampled = !isRough && limitsWaits(target) && (await attempts.at(drives)).exact === false;
  if (isSampled && isTooNearToTell(await attempts.at(most), waits)) raiseCaution({ kind: 'sampled-waits' });
  if (found) return answer(Math.min(found.setting, most));
  const nearest = await answer(most);
  return { ...nearest, drives: null, reason: whyNoDrivesDo({ setting: most, result: nearest.replay }, waits, layout) };
}
