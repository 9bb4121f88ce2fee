import { forecast as run } from '../forecast/forecast.js';
import type { Equipment, Forecast } from '../forecast/forecast-result.js';
import { DEFAULT_COPIES, DEFAULT_TAPE_FILL } from '../forecast/orders.js';
import { parseDays } from '../model/facts/values.js';
import type { Addition } from '../model/growth/schema.js';
import type { Profile } from '../model/profile-schema.js';
import { type Fields, isFields } from '../support/documents.js';
import { noteInputs } from '../support/output-guard.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { formatShare, MOST_TOTAL, parseSizeUpTo } from '../support/units.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { LISTING_OPTIONS } from './fit.js';
import { READ_OPTIONS } from './options/reading.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, replayOptionsOf, SEARCH_OPTIONS } from './options/replaying.js';
import { type Given, isGiven, option, reworded } from './options/table.js';
import { TARGET_OPTIONS, withTargets } from './options/targets.js';
import {
  checked,
  file,
  type ListKind,
  listOf,
  numeric,
  oneOf,
  pairs,
  share,
  type ValueKind,
  wholeNumber,
  wrongValue,
} from './options/values.js';
import { PROFILE_OPTIONS, sample } from './options/workload.js';
import { PAGE_OPTIONS, withPage } from './page.js';
import { filesOf } from './profiles.js';

/** Beyond this neither a trend nor a price says anything. */
const MOST_YEARS = 30;
const DEFAULT_YEARS = 5;
const MOST_COPIES = 10;

const addition: ValueKind<string | Addition, Addition> = {
  read(value) {
    const [, size, from = '1'] =
      (typeof value === 'string' && /^\s*([\d.]+\s*[kmgtpe]?i?b)\s*(?::\s*(\d+)\s*)?$/i.exec(value)) || [];
    const { bytes, year = 1 } = size ? { bytes: parseSizeUpTo(size, MOST_TOTAL), year: Number(from) } : Object(value);
    if (bytes > 0 && bytes <= MOST_TOTAL && Number.isInteger(year) && year >= 1 && year <= MOST_YEARS)
      return { bytes, year };
    throw wrongValue(value, `a size a year and its first year, counted from 1 to ${MOST_YEARS}, such as "300TB:2"`);
  },
};

/** A program gives seconds, as for every other time. */
const age: ValueKind<string | number, number> = {
  read(value) {
    const days = typeof value === 'number' ? value / SECONDS_PER_DAY : parseDays(String(value));
    if (days > 0 && Number.isFinite(days)) return days;
    throw wrongValue(value, 'a time in h, d, w, mo or y, such as "5y"');
  },
};

/** A bare 500 has surely lost its unit. */
const diskSize = numeric(
  'a size with its unit, such as "500TB"',
  (bytes) => bytes >= 0 && bytes <= MOST_TOTAL,
  (size) => (Number(size) > 0 && Number(size) < 1e6 ? Number.NaN : parseSizeUpTo(size, MOST_TOTAL)),
);
const ownedAsWritten = pairs<Fields>('disk=500TB,drives=4,cartridges=300', String);

const equipment: ListKind<
  Partial<Record<keyof Equipment | 'disk', number | string>> | string | readonly string[],
  Partial<Equipment>
> = {
  repeats: true,
  async read(value) {
    const owned: Partial<Equipment> = {};
    for (const [name, amount] of Object.entries(await ownedAsWritten.read(value))) {
      const what = await oneOf(['disk', 'bytes', 'drives', 'cartridges']).read(name);
      if (what === 'drives' || what === 'cartridges') owned[what] = await wholeNumber(0).read(amount);
      else owned.bytes = await diskSize.read(amount);
    }
    return owned;
  },
};

export const FORECAST_OPTIONS = {
  years: option(wholeNumber(1, MOST_YEARS), `How many years to look ahead. ${DEFAULT_YEARS} unless given.`, {
    helpGroup: 'workload',
  }),
  users: reworded(PROFILE_OPTIONS.users, "How many users there are at the end, or a multiple of today's, such as 3x."),
  growth: reworded(
    PROFILE_OPTIONS.growth,
    'How much the data grows in a year: such as 30%, compounded, or 10TB, in even steps. As the source shows unless given.',
  ),
  history: option(file, 'A table of past dates and bytes, and perhaps files, from which the growth is learned.', {
    helpGroup: 'workload',
  }),
  add: option(
    listOf(addition),
    'So much more data comes each year from the start of a year, such as 300TB:2, on top of growth.',
    {
      helpGroup: 'workload',
      helpValue: '<size>:<year>',
      field: 'additions',
    },
  ),
  keep: option(age, 'Data is deleted at this age, such as 5y.', {
    helpGroup: 'workload',
    helpValue: '<duration>',
    field: 'keepDays',
  }),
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
  own: option(equipment, 'What you have already, and so need not buy, such as disk=500TB,drives=4,cartridges=300.', {
    helpGroup: 'hierarchy',
    helpValue: '<what=amount>',
    field: 'owned',
  }),
  copies: option(
    wholeNumber(1, MOST_COPIES),
    `How many cartridges hold each file that is on tape. ${DEFAULT_COPIES} unless given.`,
    { helpGroup: 'hierarchy' },
  ),
  tapeFill: option(
    {
      ...numeric(
        'a percentage from 1% to 100%',
        (value) => value >= 0.01 && value <= 1,
        (text) => Number(share.read(text)),
      ),
      helpValue: '<percent>',
    },
    `The share of a cartridge that holds live data. ${formatShare(DEFAULT_TAPE_FILL)} unless given.`,
    { helpGroup: 'hierarchy' },
  ),
  ...HIERARCHY_CHOICE,
  ...SEARCH_OPTIONS,
  find: option(
    oneOf(['capacity', 'thresholds', 'drives']),
    "What to search for. Unless given, a target finds a hierarchy's thresholds if it has rules, or else the size of its first tier and then its drives.",
    { helpGroup: 'hierarchy' },
  ),
  rulesOut: reworded(
    SEARCH_OPTIONS.rulesOut,
    "Find the cheapest rules, and write them as the cloud provider's own lifecycle JSON.",
  ),
  ...LISTING_OPTIONS,
  dateOrder: READ_OPTIONS.dateOrder,
  decimalMark: READ_OPTIONS.decimalMark,
  ...PAGE_OPTIONS,
};

export interface ForecastOptions extends Given<typeof FORECAST_OPTIONS>, CallOptions {}

const traceOrProfile = checked<Trace | Profile>(
  'a trace from readTrace, or a profile from loadProfile or fit',
  (value) => isFields(value) && (typeof value.batches === 'function' || isFields(value.users)),
);

/** For each of the years to come: a site's files and bytes, the disk and drives that it needs, and their cost. With `history`, `source` may be null. */
export function forecast(source: Trace | Profile | null | undefined, options?: ForecastOptions): Promise<Forecast> {
  return runCall(
    { name: 'forecast', options: FORECAST_OPTIONS, counts: 'step' },
    options,
    ({ report, hideNames, ...how }) => {
      const site =
        how.history !== undefined && !isGiven(source) ? undefined : argument('source', traceOrProfile, source);
      if (site) noteInputs('paths' in site ? site.paths : filesOf(site));
      if (how.history !== undefined) noteInputs([how.history]);
      return withPage(
        { report, hideNames },
        () => run(site, { years: DEFAULT_YEARS, ...withTargets(replayOptionsOf(how)) }),
        async (...page) => (await import('../report/forecast/page.js')).writeForecastReport(...page),
      );
    },
  );
}
