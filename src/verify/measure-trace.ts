import { generate } from '../model/generate.js';
import { withoutReads } from '../model/parts/class-changes.js';
import type { Profile } from '../model/profile-schema.js';
import { withRecording } from '../trace/recording.js';
import type { SampleOptions } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';
import { MEASURE_FAMILIES, MEASURES } from './measures/index.js';
import type { Request } from './measures/measure.js';
import { asReading, type Reading, restingOn } from './measures/reading.js';
import { startingFiles } from './measures/starting-files.js';
import { readingsOf } from './sampled-readings.js';

/** One reading for each request. Its value is NaN for a measure that no family takes from events. */
export function takeReadings(
  trace: Trace,
  requests: readonly Request[],
  profile: Profile,
  options: SampleOptions = {},
): Promise<Reading[]> {
  return withRecording(trace, async (recording) => {
    const readings = new Map<Request, Reading>();
    for (const family of MEASURE_FAMILIES) {
      const own = requests.filter(({ measure }) => Object.hasOwn(family.measures, measure));
      if (own.length === 0) continue;
      for (const [index, found] of (await readingsOf(family, recording, own, profile, options)).entries())
        readings.set(own[index], found);
    }
    const { events } = recording;
    return requests.map((request) => {
      const reading = readings.get(request) ?? { value: Number.NaN };
      return { ...reading, ...restingOn(reading.value, events, 'events') };
    });
  });
}

/** The values alone, however little data they rest on. */
export async function measureTrace(trace: Trace, requests: readonly Request[], profile: Profile): Promise<number[]> {
  return (await takeReadings(trace, requests, profile)).map(({ value }) => value);
}

export async function measureSeed(task: {
  profile: Profile;
  seed: string;
  requests: readonly Request[];
  sample?: number;
}): Promise<Reading[]> {
  const { profile, seed, requests, sample } = task;
  const atStart = requests.filter(({ measure }) => MEASURES.get(measure)?.atStart);
  const later = requests.filter((request) => !atStart.includes(request));
  if (!later.every(({ measure }) => MEASURES.get(measure)?.ignoresReads))
    return takeReadings(generate(profile, { seed }), requests, profile, { sample, seed });
  // References are most of the work, and none of these figures needs one.
  const unread = withoutReads(profile);
  const first = await startingFiles.measure(generate(profile, { seed }), atStart, profile);
  const rest = later.length > 0 ? await takeReadings(generate(unread, { seed }), later, unread) : [];
  return requests.map((request) =>
    atStart.includes(request) ? asReading(first[atStart.indexOf(request)]) : rest[later.indexOf(request)],
  );
}
