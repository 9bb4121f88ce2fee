import { narrow, type Trial } from '../plan/search/narrow.js';
import type { PlanTarget, Replayed } from '../plan/target.js';
import { MOST_TOTAL } from '../support/units.js';

/** A search stops when its gap is within this share of the setting, or of the way that it has come. */
const PRECISION = 0.015;
const SHARE_OF_WAY = 0.04;
const FIRST_STRIDE = 0.03;
/** No setting is tried beyond this many times the first. */
const REACH = 4096;

export type Found = Trial;

/** About the least setting from 1 up that meets the target, from one that is likely near it. A few replays suffice. */
export function searchNearby(
  replayAt: (setting: number) => Promise<Replayed>,
  start: Found,
  target: PlanTarget,
): Promise<Found | undefined> {
  const most = Math.min(MOST_TOTAL, Math.max(1, start.setting) * REACH);
  const replayEach = (settings: number[]) => Promise.all(settings.map((setting) => replayAt(setting)));
  return narrow(replayEach, [start], target, {
    precision: PRECISION,
    shareOfWay: SHARE_OF_WAY,
    least: 1,
    most,
    stride: FIRST_STRIDE,
  });
}
