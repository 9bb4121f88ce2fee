import { forecast as run } from '../forecast/forecast.js';
import type { Forecast } from '../forecast/forecast-result.js';
import type { Profile } from '../model/profile-schema.js';
import { isFields } from '../support/documents.js';
import { noteInputs } from '../support/output-guard.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { LISTING_OPTIONS } from './fit.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, replayOptionsOf, SEARCH_OPTIONS } from './options/replaying.js';
import { type Given, option, reworded } from './options/table.js';
import { TARGET_OPTIONS, withTargets } from './options/targets.js';
import { checked, numeric } from './options/values.js';
import { PROFILE_OPTIONS, sample } from './options/workload.js';
import { PAGE_OPTIONS, withPage } from './page.js';
import { filesOf } from './profiles.js';

/** Beyond this neither a trend nor a price says anything. */
const MOST_YEARS = 30;
const DEFAULT_YEARS = 5;

export const FORECAST_OPTIONS = {
  years: option(
    numeric(
      `a whole number from 1 to ${MOST_YEARS}`,
      (value) => Number.isInteger(value) && value >= 1 && value <= MOST_YEARS,
    ),
    `How many years to look ahead. ${DEFAULT_YEARS} unless given.`,
    { helpGroup: 'workload' },
  ),
  users: reworded(PROFILE_OPTIONS.users, "How many users there are at the end, or a multiple of today's, such as 3x."),
  growth: reworded(
    PROFILE_OPTIONS.growth,
    'How much the data grows in a year, such as 30%. As the trace or profile shows unless given.',
  ),
  sharing: PROFILE_OPTIONS.sharing,
  ...TARGET_OPTIONS,
  ...REPLAY_OPTIONS,
  capacity: reworded(
    REPLAY_OPTIONS.capacity,
    'Keep the disk at this size, such as 500TB or 20% of the data, and see how it fares.',
  ),
  sample: reworded(sample, 'Replay this share of the files, such as 1%. Unless given, as many as take a few seconds.', {
    helpGroup: 'workload',
  }),
  ...HIERARCHY_CHOICE,
  ...SEARCH_OPTIONS,
  find: reworded(
    SEARCH_OPTIONS.find,
    "What to search for. Unless given, a target finds a hierarchy's thresholds if it has rules, or else the size of its first tier and then its drives.",
  ),
  rulesOut: reworded(
    SEARCH_OPTIONS.rulesOut,
    "Find the cheapest rules, and write them as the cloud provider's own lifecycle JSON.",
  ),
  ...LISTING_OPTIONS,
  ...PAGE_OPTIONS,
};

export interface ForecastOptions extends Given<typeof FORECAST_OPTIONS>, CallOptions {}

const traceOrProfile = checked<Trace | Profile>(
  'a trace from readTrace, or a profile from loadProfile or fit',
  (value) => isFields(value) && (typeof value.batches === 'function' || isFields(value.users)),
);

/** For each of the years to come: a site's files and bytes, the disk and drives that it needs, and their cost. */
export function forecast(source: Trace | Profile, options?: ForecastOptions): Promise<Forecast> {
  return runCall(
    { name: 'forecast', options: FORECAST_OPTIONS, counts: 'step' },
    options,
    ({ report, hideNames, ...how }) => {
      const site = argument('source', traceOrProfile, source);
      noteInputs('paths' in site ? site.paths : filesOf(site));
      return withPage(
        { report, hideNames },
        () => run(site, { years: DEFAULT_YEARS, ...withTargets(replayOptionsOf(how)) }),
        async (...page) => (await import('../report/forecast/page.js')).writeForecastReport(...page),
      );
    },
  );
}
