// Tries the model of further days on the trace's own past.
import { generate } from '../model/generate.js';
import { withoutSessions } from '../model/parts/fitted/index.js';
import type { Profile } from '../model/profile-schema.js';
import { asSubtask } from '../support/running-call.js';
import { mean } from '../support/statistics.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { Extent } from '../trace/extent.js';
import { filterTrace, someFiles } from '../trace/filter.js';
import { type Recording, withRecording } from '../trace/recording.js';
import { workOn } from '../trace/threads/recording-threads.js';
import type { Trace } from '../trace/trace.js';
import { capacitiesFor, meanDifference, missRatiosOf, totalsOf } from '../verify/measures/fidelity.js';
import { draftOf } from './draft.js';
import { BOUNDS } from './fidelity-curves.js';

/** One part in so many predicts the whole. A miss ratio means little over fewer references than these. */
export const PARTS = 3;
export const LEAST_REFERENCES = 100;
/** Of a longer trace, a share of the files is enough. */
const MOST_EVENTS = 100_000;

export function firstPartOf(trace: Trace, { firstTime, lastTime }: Extent): Trace {
  return filterTrace(trace, ({ time }, row) => time[row] < firstTime + (lastTime - firstTime) / PARTS);
}

/** The days of a fitted profile whose load lasts so long. */
export function daysFor({ fitted }: Profile, seconds: number): number {
  return ((fitted?.load.from ?? 0) + seconds) / SECONDS_PER_DAY;
}

/**
 * Whether the first third's own curve says more of the whole than a fit of that third does, by more than a fit may be
 * off. The model then expects the old files to serve for longer than they do here.
 */
export function outlivesItsFiles(real: Recording): Promise<boolean> {
  const work = { module: 'fit/own-past.js', run: tryOwnPast };
  return asSubtask(() => workOn(real, work, undefined, { kind: 'own past', asksForMore: true, replays: 30 }));
}

export function tryOwnPast(_task: undefined, real: Recording): Promise<boolean> {
  return withRecording(someFiles(real, MOST_EVENTS / real.events), async (whole) => {
    const extent = await Extent.of(whole);
    return withRecording(firstPartOf(whole, extent), async (part) => {
      if ((await Extent.of(part)).references < LEAST_REFERENCES) return false;
      const capacities = capacitiesFor((await totalsOf(whole)).distinctBytes);
      const curveOf = (trace: Trace) => missRatiosOf(trace, 'lru', capacities);
      const [truth, plain] = [await curveOf(whole), await curveOf(part)];
      const draft = await draftOf(part);
      const days = daysFor(draft, extent.lastTime - extent.firstTime);
      const predicted = await curveOf(generate({ ...withoutSessions(draft), days }, { paths: false }));
      const gain = meanDifference(truth, predicted) - meanDifference(truth, plain);
      return gain > BOUNDS.lru && mean(predicted) < mean(plain);
    });
  });
}
