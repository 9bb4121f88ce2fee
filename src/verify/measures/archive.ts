import { RepeatTally } from '../../analyze/requests/repeat-tally.js';
import { RequestTally } from '../../analyze/requests/request-tally.js';
import { capacitiesInBytes } from '../../replay/capacities.js';
import { type ReplayResult, replay } from '../../replay/replay.js';
import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { mean } from '../../support/statistics.js';
import { parseDuration } from '../../support/units.js';
import type { OptionalColumn } from '../../trace/batch.js';
import { Extent } from '../../trace/extent.js';
import { withRecording } from '../../trace/recording.js';
import { feed, requireColumn, type Trace } from '../../trace/trace.js';
import { requestLogs } from './archive-periods.js';
import { type Measure, type MeasureFamily, type Request, type Settings, UNIT, unitOf } from './measure.js';
import { restingOn } from './reading.js';

const MAX_PERIODS = 1000;

/** One period of a request log, counted. */
interface Period {
  requests: RequestTally;
  repeats: RepeatTally;
  /** Its replay from an empty disk. */
  replayed(settings: Settings): Promise<ReplayResult>;
}

interface ArchiveMeasure extends Measure {
  needs: OptionalColumn[];
  /** What its value rests on, and how many of them a period has. */
  sample(period: Period): [things: string, count: number];
  of(period: Period, settings: Settings): number | Promise<number>;
}

const measure = (
  description: string,
  of: ArchiveMeasure['of'],
  more: Partial<ArchiveMeasure> = {},
): ArchiveMeasure => ({
  description,
  scaling: 'constant',
  needs: [],
  sample: ({ repeats }) => ['references', repeats.all.references],
  of,
  ...more,
  settings: {
    periods: { kind: 'number', description: 'The mean over this many equal spans, each taken alone. 1 unless given.' },
    ...more.settings,
  },
});

const REPLAY = {
  policy: { kind: 'text', description: 'The policy, as `replay` takes it.', required: true },
  capacity: { kind: 'size', description: 'The disk, for a policy that needs one.' },
} as const;

/** A disk scaled down with the users soon holds less than one burst of requests, and loses its quick repeats. */
const whyUnscaled = ({ capacity }: Settings) =>
  capacity === undefined
    ? undefined
    : 'Requests keep their size, so a disk scaled with the users holds another number of them.';

const countUsed = (counts: Uint32Array) => counts.filter((count) => count > 0).length;
const meanCount = (counts: Uint32Array) => sum(counts) / countUsed(counts);
const ofRequests: ArchiveMeasure['sample'] = ({ requests }) => ['requests', countUsed(requests.perRequest().files)];

const MEASURES: Record<string, ArchiveMeasure> = {
  'requested-files': measure('References in a period.', ({ repeats }) => repeats.all.references, {
    scaling: 'proportional',
  }),
  'requested-mean-size': measure('Their mean size.', ({ repeats }) => repeats.bytes / repeats.all.references, {
    settings: { unit: UNIT },
  }),
  'distinct-share': measure(
    'Distinct files over references.',
    ({ repeats: { all } }) => 1 - all.repeats / all.references,
  ),
  'days-between-references': measure(
    'The mean days from a reference to the next one to its file.',
    ({ repeats }) => repeats.meanDaysBetween,
    { sample: ({ repeats }) => ['repeated references', repeats.all.repeats] },
  ),
  'requesting-users': measure('Users who reference a file in a period.', ({ repeats }) => repeats.byUser.size, {
    scaling: 'proportional',
    needs: ['user'],
  }),
  'files-per-request': measure(
    'The mean files in a request.',
    ({ requests }) => meanCount(requests.perRequest().files),
    {
      needs: ['request'],
      sample: ofRequests,
    },
  ),
  'volumes-per-request': measure(
    'The mean volumes in a request.',
    ({ requests }) => meanCount(requests.perRequest().volumes),
    { needs: ['request', 'volume'], sample: ofRequests },
  ),
  'request-burst-share': measure(
    'Of the requests that follow another from their user, the share that do so within a time.',
    ({ requests }, { upTo }) => {
      const [gaps, limit] = [requests.userGaps(), parseDuration(String(upTo))];
      return gaps.filter((gap) => gap <= limit).length / gaps.length;
    },
    {
      needs: ['request', 'user'],
      sample: ({ requests }) => ['requests that follow another', requests.userGaps().length],
      settings: { upTo: { kind: 'duration', description: 'That time.', required: true } },
    },
  ),
  'top-ten-requests': measure(
    'The mean requests in a period of the ten users who make the most.',
    ({ requests }) => {
      const counts = Array.from(requests.users.values(), (user) => user.requests);
      return mean(counts.sort((a, b) => b - a).slice(0, 10));
    },
    { scaling: 'none', needs: ['request', 'user'], sample: ofRequests },
  ),
  'hottest-volume-share': measure(
    "The busiest volume's share of the references.",
    ({ requests: { volumeReferences } }) => {
      const counts = [...volumeReferences.values()];
      return counts.reduce((most, count) => Math.max(most, count), 0) / sum(counts);
    },
    { scaling: 'none', needs: ['volume'] },
  ),
  'staging-hit-ratio': measure(
    'Hits over references, on a disk that starts empty and holds only what is requested.',
    async (period, settings) => {
      const { misses, references } = await period.replayed(settings);
      return 1 - misses / references;
    },
    { settings: REPLAY, whyUnscaled },
  ),
  'staging-traffic': measure(
    'The size recalled to that disk in a period.',
    async (period, settings) => (await period.replayed(settings)).bytesRecalled,
    { scaling: 'proportional', settings: { ...REPLAY, unit: UNIT }, whyUnscaled },
  ),
};

/** An archive's request log, period by period (Johnson 1995). */
export const archive: MeasureFamily = {
  measures: MEASURES,
  async measure(trace, requests) {
    for (const { measure } of requests)
      for (const column of MEASURES[measure].needs) requireColumn(trace, column, `The measure ${measure}`);
    const extent = await Extent.of(trace);
    const found = requests.map((): { value: number; things: string; count: number }[] => []);
    for (const periods of new Set(requests.map(periodsOf))) {
      const own = requests.filter((request) => periodsOf(request) === periods);
      const figures = own.map((request) => request.with);
      for (const log of requestLogs(trace, extent, periods)) {
        await withRecording(log, async (recording) => {
          const period = await countPeriod(recording, figures);
          for (const request of own) {
            const { of, sample } = MEASURES[request.measure];
            const [things, count] = sample(period);
            found[requests.indexOf(request)].push({ value: await of(period, request.with), things, count });
          }
        });
      }
    }
    return found.map((ofPeriods, index) => {
      const value = mean(ofPeriods.map(({ value }) => value)) / unitOf(requests[index].with);
      return restingOn(value, sum(ofPeriods.map(({ count }) => count)), ofPeriods[0].things);
    });
  },
};

function periodsOf({ measure, with: { periods = 1 } }: Request): number {
  if (typeof periods === 'number' && Number.isInteger(periods) && periods >= 1 && periods <= MAX_PERIODS)
    return periods;
  throw new InputError(`A ${measure} figure has ${periods} periods; give a whole number from 1 to ${MAX_PERIODS}.`);
}

/** `figures` are all that will be asked of the period, so that those with one policy share a replay. */
async function countPeriod(log: Trace, figures: readonly Settings[]): Promise<Period> {
  const [requests, repeats] = [new RequestTally(), new RepeatTally()];
  await feed(log, [requests, repeats]);
  const bytes = await capacitiesInBytes(
    log,
    figures.map(({ capacity }) => capacity),
  );
  const replays = new Map<unknown, ReplayResult[]>();
  const replayed = async (settings: Settings) => {
    const { policy } = settings;
    const capacities = [...new Set(bytes.filter((size, index) => size >= 0 && figures[index].policy === policy))];
    const results = replays.get(policy) ?? (await replay(log, { policies: [String(policy)], capacities }));
    replays.set(policy, results);
    const wanted = bytes[figures.indexOf(settings)];
    const found = results.length === 1 ? results : results.filter(({ capacity }) => capacity === wanted);
    if (found.length !== 1) throw new InputError(`A staging figure for ${policy} needs one policy and a capacity.`);
    return found[0];
  };
  return { requests, repeats, replayed };
}
