import type { Load } from '../model/parts/fitted/schema.js';
import { InputError } from '../support/errors.js';
import { dayOf, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../support/time.js';
import { formatDuration } from '../support/units.js';
import { Op } from '../trace/batch.js';
import type { Extent } from '../trace/extent.js';
import type { Trace } from '../trace/trace.js';

const MOST_STEPS = 800;
/** Longer steps than a day lose the weekends, so days get more room. */
const MOST_DAY_STEPS = 3000;
const STEPS = [1, 10, 60, 300, 900, SECONDS_PER_HOUR, SECONDS_PER_DAY];
/** Events that share a tick lose their order, so each gets this many ticks. */
const TICKS_PER_EVENT = 4;
/** A profile starts at midnight if the wait for the first event is a small share of the span, and else with that event. */
const MOST_WAIT = 1 / 28;
const LAST_DAY = dayOf(Date.UTC(9000, 0) / 1000);
const MOST_SECONDS = 365_000 * SECONDS_PER_DAY;

export interface FittedLoad {
  load: Load;
  /** The first day as YYYY-MM-DD, if a profile can hold it. */
  start: string | undefined;
  /** Whether generated events fall on the days on which the real ones do. */
  keepsDays: boolean;
  /** The time in the trace at which the profile starts. */
  origin: number;
  /** The seconds of the trace in a step, which may have been given more. None for a trace without times. */
  realStep: number | undefined;
}

/** The events in each of some hundreds of equal steps of time. */
export async function fitLoad(trace: Trace, { firstTime, lastTime }: Extent): Promise<FittedLoad> {
  const span = lastTime - firstTime;
  if (span > MOST_SECONDS) {
    throw new InputError(
      `${trace.name} spans ${formatDuration(span)}, and a profile at most 1,000 years. Check the unit of its times.`,
    );
  }
  const day = dayOf(firstTime);
  const wait = firstTime - day * SECONDS_PER_DAY;
  const keepsDays = wait <= span * MOST_WAIT;
  const from = keepsDays ? Math.floor(wait) : 0;
  const origin = keepsDays ? day * SECONDS_PER_DAY : Math.floor(firstTime);
  const timeOfDay = origin - day * SECONDS_PER_DAY;
  const length = lastTime - origin;
  const least = length / MOST_STEPS;
  const step =
    STEPS.find((seconds) => seconds >= least) ?? Math.ceil(length / MOST_DAY_STEPS / SECONDS_PER_DAY) * SECONDS_PER_DAY;
  const events: number[] = Array(Math.floor(length / step) + 1).fill(0);
  // No hour is empty, so that a day which is cut short still has somewhere to put its events.
  const hours: number[] = Array(24).fill(0.01);
  const seconds = { busiest: 0, last: 0, at: Number.NaN };
  for await (const { length: rows, time, op } of trace.rows()) {
    for (let row = 0; row < rows; row++) {
      if (op[row] === Op.present) continue;
      events[Math.floor((time[row] - origin) / step)]++;
      hours[(((time[row] - origin) / SECONDS_PER_HOUR) | 0) % 24]++;
      seconds.last = Math.floor(time[row]) === seconds.at ? seconds.last + 1 : 1;
      seconds.at = Math.floor(time[row]);
      seconds.busiest = Math.max(seconds.busiest, seconds.last);
    }
  }
  const busiestHour = Math.max(...hours);
  const load: Load = { ...(timeOfDay > 0 && { timeOfDay }), from, to: length, step, events };
  if (step === SECONDS_PER_DAY)
    load.hours = hours.map((count) => Math.max(1, Math.round((count / busiestHour) * 9999)));
  const start =
    day >= 0 && day < LAST_DAY ? new Date(day * SECONDS_PER_DAY * 1000).toISOString().slice(0, 10) : undefined;
  return {
    load: withRoomForEvents(load, span, seconds),
    start,
    keepsDays: keepsDays && start !== undefined,
    origin,
    realStep: span > 0 ? step : undefined,
  };
}

/** Takes finer ticks, and then more time, until the events of the busiest step, and the busiest and last seconds, have ticks of their own. */
function withRoomForEvents(load: Load, span: number, seconds: { busiest: number; last: number }): Load {
  const { from, events } = load;
  const secondsNeeded = (count: number, tick: number) => count * TICKS_PER_EVENT * tick;
  const busiest = Math.max(...events);
  const room = load.hours ? SECONDS_PER_HOUR : load.step;
  const microseconds =
    span > 0 && (secondsNeeded(busiest, 1e-3) > Math.min(room, span) || secondsNeeded(seconds.busiest, 1e-3) > 1);
  const tick = microseconds ? 1e-6 : 1e-3;
  const step = Math.max(load.step, Math.ceil(secondsNeeded(busiest, tick)));
  const lastStart = (events.length - 1) * step;
  const end = Math.max(load.to, Math.floor(load.to) + Math.min(0.998, secondsNeeded(seconds.last, tick)));
  const lastLength = end - (events.length - 1) * load.step;
  const lastNeeds = secondsNeeded(events[events.length - 1], tick) + 1e-3;
  const to = Math.ceil((lastStart + Math.min(step, Math.max(lastLength + 1e-3, lastNeeds))) * 1000) / 1000;
  return { ...load, from, to: Math.min(to, lastStart + step), step, ...(microseconds && { microseconds }) };
}
