import { learnTrend } from '../fit/trend.js';
import { checkProfile } from '../model/check-profile.js';
import { MOST_GROWTH, takesAdditions } from '../model/growth/factor.js';
import { compoundPath, multipleAfter } from '../model/growth/path.js';
import type { Addition, Trend } from '../model/growth/schema.js';
import { trendOf } from '../model/growth/trend.js';
import type { Profile } from '../model/profile-schema.js';
import { InputError } from '../support/errors.js';
import { DEFAULT_SEED } from '../support/random.js';
import { DAYS_PER_YEAR, SECONDS_PER_YEAR } from '../support/time.js';
import { formatNumber } from '../support/units.js';
import type { ReadOptions } from '../trace/readers/options.js';
import type { Trace } from '../trace/trace.js';
import type { Forecast } from './forecast-result.js';
import { GeneratedFuture, multipleByUsers } from './generated-future.js';
import { type Known, type Needs, type SourceOptions, withKnown, withoutGrowth } from './known.js';
import type { Stock } from './live-files.js';
import { pastOf, trendOfLog } from './log-history.js';
import { LoggedFuture, loadOf } from './logged-future.js';
import { type DatedTotal, readHistory } from './read-history.js';
import { type Future, type Horizon, resized, usersIn } from './site-year.js';
import { type AmountKnown, type Plans, Totals } from './totals.js';

/** How the site is to change. */
export interface OutlookOptions extends SourceOptions, Pick<ReadOptions, 'dateOrder' | 'decimalMark'> {
  years: number;
  /** A table of the site's past totals. */
  history?: string;
  additions?: Addition[];
  keepDays?: number;
  /** Some storage goes by the files' folders, whatever they are called. */
  needsFolders?: boolean;
}

/** What is known of a site today, and the years that follow from that. */
export interface Outlook extends Pick<Known, 'name' | 'seed' | 'users' | 'today' | 'log' | 'time'> {
  horizon: Horizon;
  plans: Plans;
  /** `today` is the whole site, and not only the files that a log saw. */
  isWhole: boolean;
  growthFrom: Forecast['growth']['from'];
  /** The last of the past totals, if there are any. */
  latest?: DatedTotal;
  /** Absent for a profile that states no growth. */
  totals?: Totals;
  /** How many times the data there is in a year for the further users alone. Absent where only generating shows it. */
  ofUsers?: (year: number) => number;
  /** Absent where the totals answer the question. */
  generated?: { profile: Profile; future: Future };
}

/** Lends `use` the outlook, which may hold a recording of the source. */
export async function withOutlook<Result>(
  source: Trace | Profile | undefined,
  options: OutlookOptions,
  needs: Needs,
  use: (outlook: Outlook) => Promise<Result>,
): Promise<Result> {
  const history = options.history === undefined ? undefined : await readHistory(options.history, options);
  const useKnown = (known: Known) => use(outlookOf(known, history, options, needs));
  if (source) return withKnown(source, options, needs, useKnown);
  return useKnown(knownFrom(history?.at(-1), options, needs.use));
}

function outlookOf(known: Known, history: DatedTotal[] | undefined, options: OutlookOptions, needs: Needs): Outlook {
  const { years, growth, sample, warmup } = options;
  const latest = history?.at(-1);
  const { name, seed, log, profile } = known;
  const users = typeof options.users === 'string' ? known.users * Number.parseFloat(options.users) : options.users;
  const horizon = {
    years,
    users: users ?? known.users,
    sample,
    warmup,
    paths: options.needsFolders || options.keepFolders !== undefined,
  };
  const today = log && !log.isWhole && latest ? wholeOf(log.today, latest) : known.today;
  const plans = plansOf(profile, options);
  const [files, bytes] = (['files', 'bytes'] as const).map((field) => amountKnown(field, known, history, growth));
  if (bytes) requireBoundedGrowth(bytes.trend, years);
  const totals = files && bytes && new Totals(today, { files, bytes }, plans);
  const growthFrom = sourceOfGrowth(known, bytes?.trend, history && growth === undefined);
  const isWhole = !log || log.isWhole || latest !== undefined;
  const time = known.time ?? latest?.time;
  const outlook = {
    name,
    seed,
    time,
    users: known.users,
    log,
    today,
    horizon,
    plans,
    isWhole,
    growthFrom,
    latest,
    totals,
  };
  if (!profile) return { ...outlook, ofUsers: (year) => usersIn(year, known.users, horizon) / known.users };
  const subject = `The forecast of ${name}`;
  if (log && totals) {
    const site = withoutGrowth(profile);
    if (site.fitted) checkProfile(resized(site, horizon.users, site.days), subject);
    if (!needs.use && users === undefined) return { ...outlook, ofUsers: () => 1 };
    const future = new LoggedFuture(
      { profile: site, log, real: known.real },
      horizon,
      totals,
      loadOf(log, totals, isWhole),
      needs.slowest,
    );
    return { ...outlook, generated: { profile: site, future } };
  }
  const site = withPlans(profile, plans, growth !== undefined || history ? bytes?.trend : undefined);
  checkProfile({ ...site, days: years * DAYS_PER_YEAR }, subject);
  const ofUsers = (year: number) => multipleByUsers(profile, usersIn(year, known.users, horizon));
  const exact = totals && followsTotals(site) ? { totals, ofUsers } : undefined;
  if (exact && !needs.use) return { ...outlook, ofUsers };
  return { ...outlook, generated: { profile: site, future: new GeneratedFuture(horizon, known, plans, exact) } };
}

function knownFrom(latest: DatedTotal | undefined, options: OutlookOptions, needsUse: boolean): Known {
  const { history: name = '', users } = options;
  if (!latest) throw new InputError('Name a log, a listing or a profile, or give past totals with --history.');
  if (needsUse)
    throw new InputError(
      `${name} shows how much data there is, but not how it is used. For a target, a policy or a hierarchy, name a log, a listing or --profile beside it.`,
    );
  if (typeof users === 'number')
    throw new InputError(`${name} does not say how many users there are. Give a multiple, such as --users 2x.`);
  return {
    name,
    seed: DEFAULT_SEED,
    users: 1,
    today: { files: latest.files ?? 0, bytes: latest.bytes },
    isCounted: true,
  };
}

/** The files that a log did not see are taken to be as large as those that it did. */
function wholeOf(inUse: Stock, { files, bytes }: DatedTotal): Stock {
  return { files: files ?? (inUse.files * bytes) / inUse.bytes, bytes };
}

function plansOf(
  profile: Profile | undefined,
  { growth, additions = [], keepDays = profile?.keepDays }: OutlookOptions,
): Plans {
  const all = [
    ...(typeof growth === 'object' ? [{ bytes: growth.bytes, year: 1 }] : []),
    ...(profile?.additions ?? []),
    ...additions,
  ];
  return { ...(all.length > 0 && { additions: all }), ...(keepDays !== undefined && { keepDays }) };
}

/** A growth that is given comes first, then past totals, then what the profile states, and then the log's own. */
function amountKnown(
  field: keyof Stock,
  { profile, log }: Known,
  history: DatedTotal[] | undefined,
  growth: OutlookOptions['growth'],
): AmountKnown | undefined {
  const logged = log && pastOf(log, field);
  const past = history
    ? { totals: pastTotalsOf(history, field), writtenIn: log?.hasAges ? logged?.writtenIn : undefined }
    : logged;
  const own = history ? learnTrend({ totals: past?.totals }) : log && logged && trendOfLog(log, logged);
  const stated = profile && trendOf(profile);
  const given: Trend | undefined =
    growth === undefined ? undefined : { from: 'given', ...compoundPath(typeof growth === 'number' ? growth : 0) };
  const trend = given ?? (history ? own : (stated ?? own));
  return trend && { trend, past: past && own && { ...past, trend: own }, isAssumed: profile?.assumed?.includes(field) };
}

/** The files follow the bytes unless every total counts them. */
function pastTotalsOf(history: readonly DatedTotal[], field: keyof Stock) {
  const { time: today } = history[history.length - 1];
  const own = history.every((total) => total[field]) ? field : 'bytes';
  return history.map((total) => ({ years: (total.time - today) / SECONDS_PER_YEAR, amount: total[own] ?? 0 }));
}

function sourceOfGrowth({ log, profile }: Known, trend: Trend | undefined, isOfHistory = false): Outlook['growthFrom'] {
  if (isOfHistory) return 'history';
  if (!trend) return 'profile';
  if (trend.from === 'given') return 'given';
  if (log && !(profile && trendOf(profile)))
    return log.showsGrowth ? 'log' : trend.from === 'ages' ? 'listing' : 'unseen';
  return profile?.listed ? 'listing' : trend.from === 'assumed' ? 'assumed' : 'profile';
}

function requireBoundedGrowth(trend: Trend, years: number): void {
  if (multipleAfter(trend, years) <= MOST_GROWTH) return;
  throw new InputError(
    `The growth is ${formatNumber((multipleAfter(trend, 1) - 1) * 100)}% a year, which in ${years} years is over ${formatNumber(MOST_GROWTH)} times the data. Give fewer --years, or a lower --growth.`,
  );
}

/** `trend` replaces the profile's own growth. */
function withPlans(profile: Profile, { additions, keepDays }: Plans, trend: Trend | undefined): Profile {
  const { growth: _growth, trend: _trend, ...rest } = profile;
  const growing = !trend
    ? profile
    : trend.from === 'given'
      ? { ...rest, growth: Math.expm1(trend.pace) }
      : { ...rest, trend };
  return { ...growing, ...(additions && takesAdditions(profile) && { additions }), ...(keepDays && { keepDays }) };
}

/** Otherwise the files' own lives decide how many there are. */
function followsTotals({ keepDays, growing, classes = {} }: Profile): boolean {
  return keepDays === undefined && growing !== 'intake' && !Object.values(classes).some(({ onTop }) => onTop);
}
