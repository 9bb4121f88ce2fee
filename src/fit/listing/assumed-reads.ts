import type { AssumedReads } from '../../model/assumed-reads.js';
import { groupsOf, HoldingModel } from '../../model/parts/listed/holding-model.js';
import type { Listed } from '../../model/parts/listed/schema.js';
import { dailyReads } from '../../model/parts/listed/totals.js';
import { sum } from '../../support/arrays.js';
import { NINE_IN_TEN } from '../../support/range.js';
import { mean } from '../../support/statistics.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { formatDuration, formatNumber } from '../../support/units.js';
import { twoDigits } from '../round-sizes.js';
import type { AccessTimes } from './access-times.js';
import { reachesBack } from './access-times.js';
import type { FileTally } from './file-tally.js';
import type { ObservedFates } from './fit-bands.js';
import { chanceOfReturn } from './follow-up.js';
import { sizeClassOf } from './size-bands.js';
import type { Findings } from './summary.js';

/** Standard errors, in the logarithm of the recalls: of the model on an even listing, and of assumed reads. */
const MODEL_ERROR = 0.25;
const TEMPLATE_ERROR = 1.4;
/** Without ages, it is not known which of the files were ever read. */
const AGELESS_ERROR = 0.6;
/** The idle times, in days, at which the evenness of a listing is judged. */
const RULES = [7, 30, 90];
const PERIODS = 8;
/** A follow-up of so many days says as much as the listing, and no length removes the error of changing times. */
const EQUAL_DAYS = 7;
const CHANGE_ERROR = 0.15;
/** A short log gives the references to within this factor. */
const LOGGED_FACTOR = 1.5;
const MOST_FACTOR = 1000;

const factorOf = (value: number) => twoDigits(Math.min(MOST_FACTOR, value));

/** Where the profile's read rates come from, and how far off they may be. */
export function assumedReadsOf(findings: Findings & { observed?: ObservedFates }): AssumedReads {
  const { tally, accessTimes, listed, followUp, observed } = findings;
  const alone = recallError(tally, accessTimes);
  const returns = observed?.showsReads ? returnsIn(observed, listed) : undefined;
  const error = returns ? errorAfter(returns, alone) : alone;
  const { knownDays } = accessTimes;
  const logged = followUp?.references && followUp.references / followUp.days / dailyReads(listed);
  return {
    from: knownDays === 0 ? 'template' : 'idle-times',
    recalls: factorOf(Math.exp(NINE_IN_TEN * error)),
    ...(logged && { references: factorOf(LOGGED_FACTOR * Math.max(logged, 1 / logged)) }),
    idleTimes: factorOf(Math.exp(Math.min(error, TEMPLATE_ERROR))),
    note: sourceOfReads(findings) + (returns && error > alone ? contradictionIn(returns) : ''),
  };
}

/** The idle files that came back in the days of a follow-up, and how many the profile would have. */
interface Returns {
  days: number;
  returned: number;
  expected: number;
}

function returnsIn({ groups, days }: ObservedFates, listed: Listed): Returns {
  const stayed = groups.filter(({ fate, idle }) => fate !== 'gone' && idle >= RULES[0]);
  const returned = sum(stayed.map(({ fate, files }) => (fate === 'read' ? files : 0)));
  const models = listed.bands.map(
    (band) => new HoldingModel({ ...listed, lastWeek: undefined }, band, band.holdings[0]),
  );
  const largest = listed.bands.map(({ holdings }) => Math.max(...holdings.flatMap(groupsOf).map(({ size }) => size)));
  const modelOf = (size: number) => models.at(largest.findIndex((most) => sizeClassOf(size) <= sizeClassOf(most)));
  const expected = sum(
    stayed.map(
      (group) =>
        group.files * (modelOf(group.size)?.meanIn(group, (pattern) => chanceOfReturn(pattern, group, days)) ?? 0),
    ),
  );
  return { days, returned, expected };
}

function contradictionIn({ returned, expected }: Returns): string {
  return ` The two disagree: ${formatNumber(returned)} idle files came back, where ${formatNumber(Math.round(expected))} were due. Either use has changed, or some reads are not recorded.`;
}

/** A follow-up narrows the error, unless the profile cannot give its count. */
function errorAfter({ days, returned, expected }: Returns, alone: number): number {
  const variance = 1 / (1 + returned) + (alone ** 2 * EQUAL_DAYS) / days + CHANGE_ERROR ** 2;
  const miss = Math.log((1 + returned) / (1 + expected));
  return Math.sqrt(1 / (1 / alone ** 2 + 1 / variance) + Math.max(0, miss ** 2 - 1 / (1 + returned)));
}

/** The standard error of the logarithm of the recalls under an idle-time rule. */
function recallError(tally: FileTally, { knownDays }: AccessTimes): number {
  const known = knownDays ?? Number.POSITIVE_INFINITY;
  const uneven = RULES.flatMap((days) =>
    [tally.read.files, tally.read.bytes].map((counts) => (known > 0 ? unevenness(counts, days, known) : 0)),
  );
  // Even a few days of reads give their level, and leave open only how that falls with idle time.
  const assumed = TEMPLATE_ERROR * (1 - Math.min(1, known / (2 * Math.max(...RULES))) ** 0.25);
  // Where one job made all the evidence, it is worth no more than an assumption.
  const jobs = mean(uneven.map((variance) => variance * (1 + (TEMPLATE_ERROR ** 2 - 1) * variance)));
  return Math.hypot(MODEL_ERROR, Math.sqrt(jobs), assumed, (AGELESS_ERROR * tally.withoutAge) / tally.files);
}

/**
 * The recalls under a rule follow the files that were last read about that long ago. Jobs read thousands at once, so
 * their relative variance is taken from how periods of time differ, not from their number.
 */
function unevenness(counts: Float64Array, days: number, known: number): number {
  const to = Math.max(2, Math.min(2 * days, known));
  const edge = (period: number) => Math.round(to / 4 + (0.75 * to * period) / PERIODS);
  const edges = [...new Set(Array.from({ length: PERIODS + 1 }, (_, period) => edge(period)))];
  const sums = edges.slice(1).map((end, index) => sum(counts.subarray(edges[index], end)) / (end - edges[index]));
  if (sum(sums) === 0) return 1;
  // Neighbours are compared, since the counts fall with idle time anyway.
  const steps = sums.slice(1).map((value, index) => (value - sums[index]) ** 2 / 2);
  return steps.length === 0 ? 1 / (1 + sum(sums)) : Math.min(1, (mean(steps) * sums.length) / sum(sums) ** 2);
}

const inDays = (days: number) => formatDuration(Number(days.toPrecision(2)) * SECONDS_PER_DAY);

/** Where the read rates come from, in the sentences that open the caution. */
function sourceOfReads({ tally, accessTimes, followUp }: Findings): string {
  const { knownDays } = accessTimes;
  if (reachesBack(accessTimes)) {
    const ageless = tally.withoutAge > tally.files / 2 ? ' It has no modification times, so ages are assumed.' : '';
    const check =
      followUp &&
      (followUp.from === 'log'
        ? `${inDays(followUp.days)} of events`
        : `a listing from ${inDays(followUp.days)} before`);
    return `Read rates are inferred from the idle times of a listing${check ? `, and checked against ${check}` : ''}.${ageless}`;
  }
  const fault =
    tally.withoutTimes > tally.files / 2 ? 'The listing has no times at all' : faultOf(accessTimes, tally.files);
  if (!knownDays) return `${fault}, so read rates are assumed, not measured.`;
  return `${fault}, so read rates are inferred from the last ${inDays(knownDays)} alone.`;
}

function faultOf({ verdict, run }: AccessTimes, files: number): string {
  if (run) {
    const when = run.ended === 0 ? `in the ${inDays(run.began)}` : `about ${inDays(run.ended)}`;
    return `One pass, such as a backup, set the access times of ${formatNumber((100 * run.files) / files)}% of the files ${when} before the listing`;
  }
  return {
    trusted: '',
    missing: 'The listing has no access times',
    unchanged: 'The listing has no access times, or next to none that differ from the modification times',
    stale: "The listing's access times stopped changing while files were still written",
    'one-run': "One pass, such as a backup, set the listing's access times",
    ignored: "The listing's access times are ignored",
  }[verdict];
}
