import type { Calendar } from '../../model/calendar.js';
import { multipleAfter } from '../../model/growth/path.js';
import type { Trend } from '../../model/growth/schema.js';
import { DAYS_PER_YEAR } from '../../model/parts/listed/bins.js';
import type { Listed } from '../../model/parts/listed/schema.js';
import { WorkingDays } from '../../model/parts/listed/working-days.js';
import { PROFILE_FORMAT, type Profile } from '../../model/profile-schema.js';
import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { reportStep } from '../../support/running-call.js';
import { isoDate } from '../../trace/readers/fields/dates.js';
import type { FitResult } from '../fit.js';
import { twoDigits } from '../round-sizes.js';
import {
  type AccessTimes,
  type AccessTimesChoice,
  believed,
  judgeAccessTimes,
  reachesBack,
  withFollowUp,
} from './access-times.js';
import { assumedReadsOf } from './assumed-reads.js';
import { fitBands, type ObservedFates } from './fit-bands.js';
import { FATES, type FollowUp } from './follow-up.js';
import { fewerGroups } from './group-table.js';
import { trendOfListing } from './growth.js';
import type { ListingRead } from './read-listing.js';
import { sizeClassOf } from './size-bands.js';
import { expectedOf, summaryOf } from './summary.js';
import { lastWeekOf } from './weekly-pattern.js';

export const LISTING_STEPS = 2;

/** Makes a profile from the files' sizes, ages, idle times and owners. `name` is what messages call the listing. */
export async function fitListing(
  name: string,
  { tally, tree: shape, followUp }: ListingRead,
  choice?: AccessTimesChoice,
): Promise<FitResult> {
  if (tally.files === 0) throw new InputError(`${name} has no files left at its end, so there is nothing to fit.`);
  reportStep('Learning from ages and idle times', 1, LISTING_STEPS);
  const atEnd = judgeAccessTimes(tally, choice);
  const atFirst = followUp && judgeAccessTimes(followUp.first, choice);
  const accessTimes = atFirst ? withFollowUp(atFirst, atEnd, followUp) : atEnd;
  const calendar = reachesBack(accessTimes) ? tally.week.calendar() : undefined;
  const lastWeek = calendar && lastWeekOf(calendar, tally.time);
  const observed = atFirst && observedFatesOf(followUp, atFirst, accessTimes, calendar);
  const trend = asStored(trendOfListing(tally, followUp));
  const rate = twoDigits(Math.max(0, multipleAfter(trend, 1) - 1));
  const listed: Listed = {
    users: tally.owners.users,
    pastGrowth: rate,
    ...(lastWeek && { lastWeek }),
    bands: await fitBands(tally, accessTimes, { pastGrowth: rate, lastWeek }, observed),
  };
  const summary = summaryOf({ tally, accessTimes, listed, followUp }, trend);
  const date = /^\d{4}-\d\d-\d\d/.exec(isoDate(tally.time))?.[0];
  const tree = shape.section();
  const profile: Profile = {
    formatVersion: PROFILE_FORMAT,
    description: 'Fitted to a listing by filetide fit.',
    ...(tally.time > 0 && date && { start: date }),
    days: DAYS_PER_YEAR,
    users: { count: listed.users },
    ...(calendar && { calendar }),
    trend,
    assumedReads: assumedReadsOf({ tally, accessTimes, listed, followUp, observed }),
    ...(tree && { tree }),
    listed,
    expected: expectedOf(summary.listing, listed),
  };
  reportStep('Learning from ages and idle times', LISTING_STEPS, LISTING_STEPS);
  return { profile, ...summary };
}

function asStored({ from, ...numbers }: Trend): Trend {
  const short = Object.entries(numbers).map(([field, value]) => [field, Number(value.toFixed(3)) + 0]);
  return { from, ...numbers, ...Object.fromEntries(short) };
}

function observedFatesOf(
  followUp: FollowUp,
  atFirst: AccessTimes,
  atEnd: AccessTimes,
  calendar?: Calendar,
): ObservedFates {
  const workingDays = new WorkingDays(calendar && lastWeekOf(calendar, followUp.first.time));
  const { days, fates, from } = followUp;
  const groupsOf = (fate: (typeof FATES)[number]) =>
    fewerGroups(
      fates[fate].groups().map((group) => believed(group, atFirst)),
      sizeClassOf,
      700,
    ).map((group) => ({ ...workingDays.of(group), fate }));
  const groups = FATES.flatMap(groupsOf);
  const returned = (wasRead: boolean) =>
    sum(groups.map((group) => (group.fate === 'read' && group.wasRead === wasRead ? group.files : 0)));
  // A listing that was wound back to the start of a log has lost the idle times of the files that the log reads.
  const isWoundBack = returned(true) < 0.02 * returned(false);
  return {
    days,
    groups,
    showsReads:
      reachesBack(atFirst) && reachesBack(atEnd) && (from === 'listing' || (followUp.logs('read') && !isWoundBack)),
    showsDeletes: from === 'listing' || followUp.logs('delete'),
  };
}
