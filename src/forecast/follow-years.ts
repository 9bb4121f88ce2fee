// Sizes every year, for the estimate and for each member of its ensemble.
import { AsyncResource } from 'node:async_hooks';
import { limitsOf } from '../plan/target.js';
import type { RateErrors } from '../ranges/ensemble.js';
import { type Answers, SIDES } from '../ranges/ensemble.js';
import { rateErrorsOf } from '../ranges/profile-rates.js';
import { areRatesOpen, EXACT_RATES, targetAt } from '../ranges/rate-errors.js';
import { withOtherSizes, withOtherUse } from '../ranges/unknowns.js';
import { ratio } from '../support/arrays.js';
import { type CautionFields, worded } from '../support/caution.js';
import { asSubtask, reportStep, withListeners } from '../support/running-call.js';
import { fewAtOnce, sideBySide } from '../support/side-by-side.js';
import { withTeam } from '../support/thread-team.js';
import { DAYS_PER_YEAR } from '../support/time.js';
import { withRecording } from '../trace/recording.js';
import { multiplied } from '../trace/sampling/weights.js';
import type { Stock } from './live-files.js';
import type { Outlook } from './outlook.js';
import { type Future, type Projection, resized, type SiteYear, usersIn, type YearTotals } from './site-year.js';
import type { Perturbation, Sizer, Sizing } from './sizing.js';
import type { Totals } from './totals.js';

/** One year's figures in one member. */
export type YearOutcome = Sizing & Stock;

/** One year for one kind of storage. */
export interface SizedYear {
  estimate: YearOutcome;
  others: Answers<YearOutcome>;
}

/** A site that must be sampled takes longest. Beside the ends of its use, chance is the lesser error. */
const FURTHER_SEEDS = { whole: 4, sampled: 3, sampledBesideUse: 2 };
/** Each projection holds its live files and a year's trace in memory. A sample that was given may fill that alone. */
const MOST_AT_ONCE = 2;
/** A site is not made smaller than this share of its estimate, since nothing could be replayed of it. */
const LEAST_SHARE = 0.01;

/** What a fit cannot know of a year. */
export function ratesIn(year: number, { generated, users, horizon }: Outlook): RateErrors {
  if (!generated) return EXACT_RATES;
  const { profile, future } = generated;
  return rateErrorsOf(
    resized(profile, usersIn(year, users, horizon), profile.days + year * DAYS_PER_YEAR),
    future.isReal,
  );
}

/** The years by sizer, and for each code of caution those of the estimate's first year that had any. */
export async function followYears(
  outlook: Outlook,
  sizers: readonly Sizer[],
  hasRanges: boolean,
): Promise<{ years: SizedYear[][]; cautions: CautionFields[] }> {
  const { generated, seed, horizon } = outlook;
  if (!generated) return { years: sizers.map((sizer) => fromTotals(outlook, sizer)), cautions: [] };
  const { profile, future } = generated;
  const years = sizers.map((): SizedYear[] => []);
  const cautions: CautionFields[] = [];
  const { seeds, ofUse } = hasRanges
    ? otherProjections(outlook, future, { profile, seed, side: 0 })
    : { seeds: [], ofUse: [] };
  const steps = (1 + seeds.length + ofUse.length) * horizon.years;
  let done = 0;
  // It is called from within a subtask, whose own steps are not shown.
  const report = AsyncResource.bind(() => reportStep('Sizing the years', done++, steps));
  type Size = (sizer: Sizer, own: SizedYear[], year: SiteYear) => Promise<void>;
  let earlier: CautionFields[] = [];
  const follow = (projection: Projection, size: Size) =>
    future.follow(projection, async (year) => {
      for (const [at, sizer] of sizers.entries()) await size(sizer, years[at], year);
      earlier = [...cautions];
      report();
    });
  const sizeEstimate: Size = async (sizer, own, year) => {
    const last = own.at(-1);
    const estimate = { ...(await sizer.size(year, last?.estimate)), files: year.files };
    const ends = hasRanges ? await asSubtask(() => endsOfYear(outlook, sizer, year, estimate, last?.others.ends)) : [];
    own.push({ estimate, others: { seeds: [], ends: ofUse.length > 0 ? [...ends, []] : ends } });
  };
  const onCaution = (caution: CautionFields) =>
    earlier.some((other) => worded(other).code === worded(caution).code) || cautions.push(caution);
  report();
  const followOther = (projection: Projection) => {
    const isSeed = projection.side === 0;
    const at = (isSeed ? seeds : ofUse).indexOf(projection);
    const listIn = ({ others }: SizedYear) => (isSeed ? others.seeds : others.ends[others.ends.length - 1]);
    return follow(projection, async (sizer, own, year) => {
      const sized = own[year.year - 1];
      const near = !isSeed && year.year > 1 ? listIn(own[year.year - 2])[at] : sized.estimate;
      listIn(sized)[at] = { ...(await sizer.size(year, near, AS_IT_IS)), files: year.files };
    });
  };
  await withTeam(({ size }) =>
    asSubtask(async () => {
      await withListeners({ onCaution }, () => follow({ profile, seed, side: 0 }, sizeEstimate));
      await fewAtOnce([...ofUse, ...seeds], horizon.sample ? 1 : Math.min(size, MOST_AT_ONCE), followOther);
    }),
  );
  return { years, cautions };
}

const AS_IT_IS: Perturbation = { target: (target) => target, recalls: 1 };

function otherProjections({ horizon, log }: Outlook, future: Future, estimate: Projection) {
  const { profile, seed } = estimate;
  // What is open in a fit shows only beyond its own users and days.
  const beyond = resized(profile, horizon.users, profile.days + DAYS_PER_YEAR);
  const ofUse = SIDES.flatMap((side) => {
    const used = withOtherUse(beyond, side) ?? (log && beyond);
    // The totals allow for bytes that were assumed, but not for the sizes of further users' files.
    const other = (used?.fitted && withOtherSizes(used, side)) || used;
    return other ? { profile: { ...other, users: profile.users, days: profile.days }, seed, side } : [];
  });
  const kind = future.sampleOf(profile) === 1 ? 'whole' : ofUse.length > 0 ? 'sampledBesideUse' : 'sampled';
  const seeds = Array.from({ length: future.isReal && kind === 'whole' ? 0 : FURTHER_SEEDS[kind] }, (_, at) => ({
    ...estimate,
    seed: `${seed} range ${at + 1}`,
  }));
  return { seeds, ofUse };
}

/** More or less data, and higher or lower rates, need no other trace than the estimate's. `before` is last year's answer. */
async function endsOfYear(
  outlook: Outlook,
  sizer: Sizer,
  year: SiteYear,
  estimate: YearOutcome,
  before: YearOutcome[][] = [],
): Promise<YearOutcome[][]> {
  const { totals } = outlook;
  const { replay } = estimate;
  const rates = ratesIn(year.year, outlook);
  const withOtherData = async (side: number, near: Sizing) => {
    const other = totals ? totalsAt(side, year, totals) : year;
    const factor = ratio(other.meanBytes, year.meanBytes) || 1;
    const sizing = await withRecording(multiplied(year.trace, factor), (trace) =>
      sizer.size({ ...other, trace }, near, AS_IT_IS),
    );
    return { ...sizing, files: other.files };
  };
  const withOtherRates = async (side: number, near: Sizing) => {
    const perturbation: Perturbation = replay
      ? {
          target: (target) => targetAt(target, replay, rates, side),
          recalls: Math.exp(side * rates(replay.missRatio).misses),
        }
      : AS_IT_IS;
    return { ...(await sizer.size(year, near, perturbation)), files: year.files };
  };
  const takesRates =
    areRatesOpen(rates) &&
    (sizer.searched.includes('drives') || (sizer.searched.length > 0 && limitsOf(sizer.target).length > 0));
  const ends: YearOutcome[][] = [];
  for (const unknown of [...(totals ? [withOtherData] : []), ...(takesRates ? [withOtherRates] : [])])
    ends.push(await sideBySide(SIDES, (side, at) => unknown(side, before[ends.length]?.[at] ?? estimate)));
  return ends;
}

/** A year with as much more or less data as the totals allow. */
function totalsAt(side: number, own: YearTotals, totals: Totals): YearTotals {
  const shifted = (value: number, field: keyof Stock, years: number) => {
    const [end, middle] = [side, 0].map((at) => totals.after(years, at, own.ofUsers)[field]);
    return Math.max(LEAST_SHARE * value, value + end - middle);
  };
  const { year, files, bytes, meanBytes } = own;
  return {
    ...own,
    files: shifted(files, 'files', year),
    bytes: shifted(bytes, 'bytes', year),
    meanBytes: shifted(meanBytes, 'bytes', year - 0.5),
  };
}

/** The years of a question that the totals alone answer. */
function fromTotals({ totals, horizon, ofUsers: timesIn }: Outlook, { ofTotals }: Sizer): SizedYear[] {
  if (!totals || !timesIn || !ofTotals) throw new Error('This question needs generated years.');
  return Array.from({ length: horizon.years }, (_, at) => {
    const year = at + 1;
    const ofUsers = { files: timesIn(year), bytes: timesIn(year) };
    const own = {
      year,
      ...totals.after(year, 0, ofUsers),
      meanBytes: totals.after(year - 0.5, 0, ofUsers).bytes,
      ofUsers,
    };
    const sized = (other: YearTotals) => ({ ...ofTotals(other), files: other.files });
    return {
      estimate: sized(own),
      others: { seeds: [], ends: [SIDES.map((side) => sized(totalsAt(side, own, totals)))] },
    };
  });
}
