import type { Answer, PlanResult } from '../plan/plan-result.js';
import { ROUGHLY, Search } from '../plan/search/search.js';
import { describeExcesses, type PlanTarget, type Replayed, shortfall, whyUnmet } from '../plan/target.js';
import { MOST_TOTAL } from '../support/units.js';
import type { ForecastYear } from './forecast-result.js';
import type { SiteYear } from './site-year.js';

/** Wherever a search starts, it ends within a share of the way that it has come. From this near, that is little. */
const NEAR = 1.4;
/** A disk that falls short at this many times the data is no use at any size. */
const AMPLE = 16;

/** What one year needs of one kind of storage. */
export interface Sizing {
  /** Why the target is not met, or null. */
  reason: string | null;
  /** Null where no setting meets the target. */
  capacity: number | null;
  cost: number | null;
  drives?: number | null;
  busyDrives?: number;
  /** The number that was searched for: bytes, or the idle time of a threshold. */
  setting?: number;
  /** The year's bytes, by which a setting can be guessed for another. */
  bytes: number;
  replay?: Replayed;
}

/** The doubts that a course for the ranges takes on besides its own trace. Its answers need not be as precise. */
export interface Leaning {
  target(target: PlanTarget): PlanTarget;
  /** A factor on the recalls. */
  recalls: number;
}

/** One kind of storage with one target, for which every year is sized. */
export interface Sizer {
  readonly target: PlanTarget;
  readonly policy: string;
  readonly hierarchy?: string;
  readonly currency: string;
  /** False if the disk has no fixed size, so that its capacity is the mean that it holds. */
  readonly fixedDisk: boolean;
  readonly searched: ForecastYear['searched'];
  /** The first year's plan, if a setting was searched for. */
  readonly plan?: PlanResult;
  /** `near` is the sizing of a like year, from which the search starts. */
  size(year: SiteYear, near?: Sizing, leaning?: Leaning): Promise<Sizing>;
}

/** How a year's disk is found: by searching for a setting, or by replaying the one that is given. */
export type Dial = Pick<Answer, 'replayOn' | 'searched'>;

export interface Dialled {
  setting?: number;
  replay: Replayed;
  reason: string | null;
}

/** Replays a year at the least setting that meets the target, or else as it is given. */
export async function dialled(
  { replayOn, searched }: Dial,
  { trace, bytes }: SiteYear,
  target: PlanTarget,
  guess = searched?.setting ?? 0,
): Promise<Dialled> {
  const replayAt = (setting: number) => replayOn(trace, setting);
  const start = { setting: Math.max(1, Math.round(guess)), result: await replayAt(Math.max(1, Math.round(guess))) };
  if (!searched) return { replay: start.result, reason: whyShort(start.result, target) };
  const search = new Search(async ([setting]) => [await replayAt(setting)], { ...ROUGHLY, known: [start] });
  let found = await search.find(target, start.setting);
  if (found && Math.abs(Math.log(found.setting / start.setting)) > Math.log(NEAR))
    found = await search.find(target, found.setting);
  if (found) return { setting: found.setting, replay: found.result, reason: null };
  const nearest = await replayAt(Math.min(MOST_TOTAL, Math.max(start.setting, Math.ceil(AMPLE * bytes))));
  return { replay: nearest, reason: whyUnmet(nearest, target, 0) };
}

export function whyShort(replay: Replayed, target: PlanTarget): string | null {
  return shortfall(replay, target) === 0 ? null : `It gives ${describeExcesses(replay, target)}.`;
}
