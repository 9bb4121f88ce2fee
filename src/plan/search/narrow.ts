import { figuresOf, limitsOf, type PlanTarget, type Replayed } from '../target.js';
import { type Attempt, type Attempts, meets, type Trial } from './attempts.js';

export interface Narrowing {
  /** It ends when a setting that fails is within this share of one that succeeds. */
  precision: number;
  /** Or within this share of the way that it has come from the first known setting, as a logarithm. */
  shareOfWay?: number;
  /** No setting is tried outside these. The least is 0 unless given. */
  least?: number;
  most: number;
  /** How the logarithm of the figure changes with that of the setting, until the search has seen that for itself. */
  slope?: number;
  /** The first step while no slope is known, as a logarithm. */
  stride?: number;
  /** Where the aim is short, both sides of it are replayed at once. That costs little more, and saves waiting. */
  pairs?: boolean;
}

/** Places are logarithms of settings, and excesses those of figures over their limits. */
interface Point extends Attempt {
  place: number;
  excess: number;
  met: boolean;
}

/** Two points nearer than this show more noise than slope. */
const LEAST_BASE = 0.005;
/** And two farther apart than this show less than a slope that was given. */
const LONGEST_BASE = 0.25;
/** A slope is trusted for no longer a step than this. */
const LONGEST_AIM = Math.log(8);
/** A step of up to so many times the precision mostly lands within half of that. */
const SURE_AIM = 15;

/** The logarithm of the worst figure over its limit, or NaN where that says nothing of how far a setting is off. */
export function excessOf(result: Replayed | undefined, target: PlanTarget): number {
  if (!result) return Number.NaN;
  const figures = figuresOf(result, target.percentile);
  const excess = Math.max(...limitsOf(target).map(([figure, limit]) => Math.log((figures[figure] ?? 0) / limit)));
  return Number.isFinite(excess) ? excess : Number.NaN;
}

/**
 * From at least one `known` attempt, closes in on a whole setting that meets the target while one just below does not.
 * It aims along the curve's slope, which on a smooth curve takes two or three replays. Where that stops helping, as at
 * a cliff, its steps grow until they halve the gap. It gives nothing if `most` fails.
 */
export async function narrow<Result extends Replayed>(
  attempts: Attempts<Result>,
  known: readonly Attempt<Result>[],
  target: PlanTarget,
  { precision: finest, shareOfWay = 0, least = 0, most, slope, stride = Math.LN2, pairs }: Narrowing,
): Promise<Trial<Result> | undefined> {
  const pointOf = (attempt: Attempt<Result>): Point & Attempt<Result> => ({
    ...attempt,
    place: Math.log1p(attempt.setting),
    excess: excessOf(attempt.result, target),
    met: meets(attempt, target),
  });
  const points = known.map(pointOf);
  const [origin] = points;
  for (let leastStep = 0; ; ) {
    points.sort((a, b) => a.setting - b.setting);
    const high = points.find(({ met }) => met);
    const low = points.findLast(({ setting }) => setting < (high?.setting ?? Infinity));
    const way = low && high ? Math.max(0, low.place - origin.place, origin.place - high.place) : 0;
    const precision = Math.max(finest, -Math.expm1(-shareOfWay * way));
    const [floor, ceiling] = [low?.setting ?? least - 1, high?.setting ?? most + 1];
    if (ceiling - floor <= Math.max(1, high && low ? ceiling * precision : 0))
      return high?.result && { setting: high.setting, result: high.result };

    const from =
      (high && (Number.isNaN(low?.excess) || Math.abs(high.excess) < (low?.excess ?? 0)) ? high : low) ?? points[0];
    const gap = low && high ? high.place - low.place : Infinity;
    const aim = Math.abs(from.excess / slopeAt(from, points, slope));
    const blind = low && high ? gap / 2 : Math.max(stride, leastStep);
    const step = aim < gap ? Math.max(Math.min(aim, LONGEST_AIM), Math.min(leastStep, gap / 2)) : blind;
    const aimed = Math.round(Math.expm1(from.place + (from.met ? -step : step)));
    // No setting need lie nearer to either end than would finish the search.
    const closing = [low ? Math.floor(floor / (1 - precision)) : 0, high ? Math.ceil(ceiling * (1 - precision)) : most];
    const within = Math.min(Math.max(aimed, Math.min(...closing)), Math.max(...closing));
    const setting = Math.min(Math.max(within, floor + 1), ceiling - 1);

    const below = Math.ceil(setting * (1 - precision / 2));
    const pair = [below, Math.floor(below / (1 - precision))];
    const isSure = pairs && step === aim && aim < SURE_AIM * precision && pair[0] > closing[0] && pair[1] < closing[1];
    const settings = isSure && pair[0] < pair[1] ? pair : [setting];
    const tried = (await attempts.atEach(settings)).map((result, at) => pointOf({ setting: settings[at], result }));
    const [point] = tried;
    const replaced = point.met ? high : low;
    const hasStalled = replaced && !(Math.abs(point.excess) < Math.abs(replaced.excess) / 2);
    leastStep = hasStalled ? 3 * Math.abs(point.place - from.place) : 0;
    points.push(...tried);
  }
}

/** Towards the nearest point that is far enough off. A curve that does not fall there gives nothing to aim by. */
function slopeAt(from: Point, points: readonly Point[], given: number | undefined): number {
  const distanceOf = ({ place }: Point) => Math.abs(place - from.place);
  const [other] = points
    .filter((point) => distanceOf(point) >= LEAST_BASE && !Number.isNaN(point.excess))
    .sort((a, b) => distanceOf(a) - distanceOf(b));
  if (!other || (given && distanceOf(other) > LONGEST_BASE)) return given ?? Number.NaN;
  const slope = (other.excess - from.excess) / (other.place - from.place);
  return slope < 0 ? slope : Number.NaN;
}
