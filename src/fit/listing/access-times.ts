import { binOf, DAY_EDGES } from '../../model/parts/listed/bins.js';
import { sum } from '../../support/arrays.js';
import type { FileTally } from './file-tally.js';
import type { FollowUp } from './follow-up.js';
import type { OwnedGroup } from './group-table.js';

/** With fewer files than this share read since they were written, reads are not being recorded. */
const FEWEST_READ = 0.01;
/** Nor are they any more if none was read for so many days, in which this many files were written. */
const STALE = { days: 30, files: 100 };
/** A pass over the files that is so many days old hides little. */
const LONG_AGO = 90;
/** A pass over every file may take so many days, or at a large site so many. */
const RUN_DAYS = [3, 10];
/** It has read this share of the files that were there before it and show no later read. */
const RUN_COVER = 0.7;
/** The reads just before it are no more than this share of its own. */
const RUN_EDGE = 0.05;
/** Its files are at least this share of those that were there and of all, and this many. */
const RUN_LEAST = { share: 0.3, ofAll: 0.1, files: 20 };

/** What a listing's access times are worth. */
export interface AccessTimes {
  /**
   * `missing` for none, `unchanged` where they equal the modification times, `stale` where they stopped changing,
   * `one-run` where something read every file, and `ignored` on request.
   */
  verdict: 'trusted' | 'missing' | 'unchanged' | 'stale' | 'one-run' | 'ignored';
  /** Reads are known for so many days before the listing; null for all time. */
  knownDays: number | null;
  /** For `one-run`: how many days before the listing it ended and began, and the files that it was the last to read. */
  run?: { ended: number; began: number; files: number };
}

const TRUSTED: AccessTimes = { verdict: 'trusted', knownDays: null };

export type AccessTimesChoice = 'trust' | 'ignore';

export function judgeAccessTimes(tally: FileTally, choice?: AccessTimesChoice): AccessTimes {
  const { files, read, ages, withoutAccessTime } = tally;
  if (withoutAccessTime > files / 2) return { verdict: 'missing', knownDays: 0 };
  if (choice) return choice === 'trust' ? TRUSTED : { verdict: 'ignored', knownDays: 0 };
  if (sum(read.files) <= FEWEST_READ * files) return { verdict: 'unchanged', knownDays: 0 };
  const run = RUN_DAYS.map((days) => findRun(tally, days)).find(Boolean);
  if (run) return { verdict: 'one-run', knownDays: DAY_EDGES[binOf(DAY_EDGES, run.ended)], run };
  const lately = (counts: Float64Array) => sum(counts.subarray(0, STALE.days));
  if (lately(read.files) === 0 && lately(ages.files) >= STALE.files) return { verdict: 'stale', knownDays: 0 };
  return TRUSTED;
}

/** Whether reads are known for long enough that the usual rules are judged by them. */
export function reachesBack({ knownDays }: AccessTimes): boolean {
  return knownDays === null || knownDays >= LONG_AGO;
}

/** A log shows the reads of its own days, whatever the access times before it are worth. */
export function withFollowUp(atFirst: AccessTimes, atEnd: AccessTimes, followUp: FollowUp): AccessTimes {
  if (followUp.from === 'listing' || atFirst.knownDays === null || atEnd.run) return atEnd;
  return followUp.logs('read') ? { ...atFirst, run: undefined, knownDays: followUp.days } : atFirst;
}

/** A backup, a virus scan or a copy leaves a heap of access times with next to none before it. */
function findRun({ read, unread, ages, files: all }: FileTally, length: number): AccessTimes['run'] {
  let best: AccessTimes['run'];
  let [usedBefore, bornBefore] = [0, 0];
  for (let began = read.files.length - 1; began >= length; began--) {
    usedBefore += read.files[began] + unread.files[began];
    bornBefore += ages.files[began];
    const days = read.files.subarray(began - length, began);
    const files = sum(days);
    const least = Math.max(RUN_LEAST.files, RUN_LEAST.share * bornBefore, RUN_LEAST.ofAll * all, best?.files ?? 0);
    // A site that was filled at one stroke has few files from before, and reads among those say nothing of a run.
    if (files <= least || files < RUN_COVER * (files + usedBefore) || bornBefore < files / 2) continue;
    if (sum(read.files.subarray(began, began + length)) > RUN_EDGE * files) continue;
    const busy = [...days.keys()]
      .filter((day) => days[day] > Math.max(...days) / 10)
      .map((day) => began - length + day);
    if (fadesAway(read.files.subarray(busy[0], busy[busy.length - 1] + 1))) continue;
    best = { ended: busy[0], began: busy[busy.length - 1] + 1, files };
  }
  return best;
}

/** At a site whose files are all in use, each day back has fewer last reads. A long pass keeps up its pace. */
function fadesAway(days: Float64Array): boolean {
  const half = days.length >> 1;
  return days.length > RUN_DAYS[0] && sum(days.subarray(-half)) < 0.6 * sum(days.subarray(0, half));
}

/** The group with only what can be believed of it. A read that may be false says just that there was none since. */
export function believed(group: OwnedGroup, { knownDays, run }: AccessTimes): OwnedGroup {
  if (knownDays === null || (group.wasRead && group.idle < knownDays)) return group;
  const isBeforeRun = run && DAY_EDGES[binOf(DAY_EDGES, group.idle)] >= run.began;
  return isBeforeRun ? group : { ...group, idle: Math.min(group.age, knownDays), wasRead: false };
}
