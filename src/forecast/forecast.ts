import { multipleAfter } from '../model/growth/path.js';
import type { Profile } from '../model/profile-schema.js';
import { rulesWriter } from '../plan/rules-out.js';
import { figuresOf } from '../plan/target.js';
import type { RangeOptions } from '../ranges/wants-range.js';
import { slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import { nameFiltersOf, writesByFolder } from '../replay/tiers/cloud/find-keys.js';
import { librariesOf, restoresOf } from '../replay/tiers/hierarchy-result.js';
import type { Layout } from '../replay/tiers/layout.js';
import { hasLibrary } from '../replay/tiers/replay-hierarchy.js';
import { ratio } from '../support/arrays.js';
import { InputError } from '../support/errors.js';
import { power } from '../support/random.js';
import type { Range, YearField } from '../support/range.js';
import { parseCapacity } from '../support/units.js';
import { withSpool } from '../trace/readers/spool.js';
import type { Trace } from '../trace/trace.js';
import { profileOf, sizeUnitsOf, statedFactsOf, storageFactsOf } from './basis.js';
import { calendarYearOf, startDateOf } from './calendar.js';
import { cautionOfForecast } from './cautions.js';
import { followYears, ratesIn, type YearOutcome } from './follow-years.js';
import type { Equipment, Forecast, ForecastYear } from './forecast-result.js';
import { multipleByUsers } from './generated-future.js';
import { withCheapestMarked } from './lines.js';
import { DEFAULT_COPIES, DEFAULT_TAPE_FILL, NOTHING, withOrders } from './orders.js';
import { type Outlook, type OutlookOptions, withOutlook } from './outlook.js';
import { usersIn } from './site-year.js';
import { type StorageOptions, storageChoicesOf } from './sizers.js';
import type { Sizer } from './sizing.js';
import { rangesOf } from './year-ranges.js';

export interface ForecastOptions
  extends Omit<OutlookOptions, 'keepFolders' | 'needsFolders'>,
    StorageOptions,
    RangeOptions {
  /** A file for the cheapest thresholds, as the cloud provider's own lifecycle JSON. */
  rulesOut?: string;
  owned?: Partial<Equipment>;
  copies?: number;
  tapeFill?: number;
}

/** For each of the years to come: the site's files and bytes, the disk and drives that it needs, and their cost. */
export function forecast(source: Trace | Profile | undefined, options: ForecastOptions): Promise<Forecast> {
  return source && 'batches' in source
    ? withSpool(source, (kept) => forecastOf(kept, options))
    : forecastOf(source, options);
}

async function forecastOf(source: Trace | Profile | undefined, options: ForecastOptions): Promise<Forecast> {
  const { years, users, growth, history, additions, keepDays, sharing, sample, ...others } = options;
  const { earlier, from, accessTimes, dateOrder, decimalMark, rulesOut, range, ...rest } = others;
  const { owned: given, copies = DEFAULT_COPIES, tapeFill = DEFAULT_TAPE_FILL, ...wanted } = rest;
  const owned = { ...NOTHING, ...given };
  if (rulesOut !== undefined && !wanted.hierarchies)
    throw new InputError('--rules-out needs --hierarchy, such as s3-lifecycle.');
  const find = wanted.find ?? (rulesOut === undefined ? undefined : 'thresholds');
  const storage = await storageChoicesOf({ ...wanted, find });
  const { layouts } = storage;
  refuseWithoutTape(layouts, options);
  const asked = storage.sizers(0);
  const writeRules =
    rulesOut === undefined ? undefined : rulesWriter(rulesOut, layouts, { answers: asked.length, find });
  const needs = {
    use: asked.some(({ ofTotals }) => !ofTotals),
    structure: layouts.length > 0,
    slowest: Math.max(0, ...layouts.flatMap(slowEffectsOf).map(({ seconds }) => seconds)),
  };
  const folders = { keepFolders: nameFiltersOf(layouts), needsFolders: writesByFolder(layouts) };
  // A program's own policy may be counting its calls.
  const hasRanges = range ?? (wanted.policies ?? []).every((policy) => typeof policy === 'string');
  const { outlook, sizers, followed } = await withOutlook(
    source,
    { ...options, ...folders },
    needs,
    async (outlook) => {
      const sizers = storage.sizers(outlook.generated?.future.warmup ?? 0);
      return { outlook, sizers, followed: await followYears(outlook, sizers, hasRanges) };
    },
  );
  const { generated, today, plans } = outlook;
  cautionOfForecast(outlook, storage, followed.cautions);
  const start = startDateOf(outlook.time);
  const results = sizers.flatMap((sizer, at) => {
    const own = withOrders(followed.years[at], sizer, { owned, copies, tapeFill });
    const ranges = hasRanges ? rangesOf(own, (year) => ratesIn(year, outlook)) : [];
    return own.map(({ estimate }, year) => resultOf(outlook, start, sizer, year + 1, estimate, ranges[year]));
  });
  if (sizers[0].plan) await writeRules?.(sizers[0].plan);
  const furtherAdditions = plans.additions?.slice(typeof growth === 'object' ? 1 : 0) ?? [];
  const profile = source && profileOf(source);
  const facts = statedFactsOf(profile);
  const assumed = [...new Set([...(profile?.assumed ?? []), ...(profile?.assumedReads ? ['readsPerYear'] : [])])];
  const sizesGiven = [
    facts?.bytes,
    outlook.latest?.bytes,
    ...(plans.additions ?? []).map(({ bytes }) => bytes),
    owned.bytes,
    ...(options.capacities ?? []).map((capacity) => parseCapacity(String(capacity))),
    ...sizers.flatMap(({ target }) => [target.traffic, target.totalTraffic]),
  ];
  return {
    trace: outlook.name,
    start,
    today: {
      users: outlook.users,
      files: Math.round(today.files),
      bytes: Math.round(today.bytes),
      wholeSite: outlook.isWhole,
    },
    growth: growthOf(outlook, growth, results[years - 1].bytes),
    ...(furtherAdditions.length > 0 && { additions: furtherAdditions }),
    ...(plans.keepDays !== undefined && { keepDays: plans.keepDays }),
    ...(facts && { facts }),
    ...(assumed.length > 0 && { assumed }),
    owned,
    ...(layouts.some(hasLibrary) && { tape: { copies, fill: tapeFill } }),
    ...(layouts.length > 0 && {
      storage: sizers.flatMap((sizer) => storageFactsOf(sizer) ?? []),
    }),
    sizeUnits: sizeUnitsOf(sizesGiven) ?? 'binary',
    sample: generated?.future.sampleOf(generated.profile) ?? 1,
    results: withCheapestMarked(results),
  };
}

function refuseWithoutTape(layouts: readonly Layout[], { owned, copies, tapeFill }: ForecastOptions): void {
  const given = {
    '--copies': copies,
    '--tape-fill': tapeFill,
    '--own with drives or cartridges': owned?.drives || owned?.cartridges,
  };
  const [flag] = Object.entries(given).find(([, value]) => value) ?? [];
  if (flag && !layouts.some(hasLibrary))
    throw new InputError(`${flag} needs a hierarchy with a tape library, such as --hierarchy disk-lto9.`);
}

function resultOf(
  { users, horizon }: Outlook,
  start: string,
  sizer: Sizer,
  year: number,
  outcome: YearOutcome,
  range?: Range<YearField>,
): ForecastYear {
  const { target, hierarchy, policy, currency, fixedDisk, searched } = sizer;
  const {
    files,
    bytes,
    capacity,
    meanCapacity,
    drives,
    cartridges,
    buy = null,
    cost,
    costs = [],
    reason,
    replay,
  } = outcome;
  const { missRatio, traffic, accessTime, tailAccessTime } = replay ? figuresOf(replay, target.percentile) : target;
  const thresholds = sizer.plan?.thresholds;
  const [busiest] = (replay && 'tiers' in replay ? librariesOf(replay) : []).sort(
    (a, b) => b.offeredLoad - a.offeredLoad,
  );
  const restores = replay ? restoresOf(replay) : [];
  return {
    year,
    calendarYear: calendarYearOf(start, year),
    users: Number(usersIn(year, users, horizon).toFixed(users === 1 ? 2 : 0)),
    files: Math.round(files),
    bytes: Math.round(bytes),
    capacity: capacity && Math.round(capacity),
    ...(meanCapacity !== undefined && { meanCapacity }),
    ...(drives !== undefined && { drives }),
    ...(busiest && { driveTime: busiest.driveTime }),
    ...(cartridges !== undefined && { cartridges }),
    buy,
    cost,
    costs,
    currency,
    ...(replay && {
      missRatio,
      byteMissRatio: replay.byteMissRatio,
      references: ratio(replay.references, replay.days),
      recalls: ratio(replay.misses, replay.days),
      traffic,
    }),
    ...(hierarchy !== undefined && { accessTime, tailAccessTime, hierarchy }),
    // A threshold that was searched for differs from year to year.
    policy: hierarchy === undefined && replay && capacity !== null ? replay.policy : policy,
    fixedDisk,
    searched,
    ...(thresholds && { thresholds }),
    ...(restores.length > 0 && { restores }),
    target,
    met: reason === null,
    reason,
    exact: false,
    ...(range && { range }),
  };
}

/** `lastBytes` is the data at the end. */
function growthOf(outlook: Outlook, given: ForecastOptions['growth'], lastBytes: number): Forecast['growth'] {
  const { horizon, totals, today, generated, growthFrom: from } = outlook;
  const rateOf = (multiple: number) => Number((power(multiple, 1 / horizon.years) - 1).toPrecision(12));
  if (typeof given === 'object')
    return { rate: rateOf(1 + (given.bytes * horizon.years) / today.bytes), bytes: given.bytes, from };
  if (totals) return { rate: rateOf(multipleAfter(totals.of.bytes.trend, horizon.years)), from };
  return {
    rate: rateOf(ratio(lastBytes, today.bytes) / (generated ? multipleByUsers(generated.profile, horizon.users) : 1)),
    from,
  };
}
