import { isFields } from '../../../support/documents.js';
import { described, quoted, suggest } from '../../../support/errors.js';
import type { Problem } from '../../../support/schema.js';
import { formatDuration, formatNumber } from '../../../support/units.js';
import { MS_PER_DAY } from '../../calendar.js';
import type { Profile } from '../../profile-schema.js';
import { keptMsOf, mostFilesOf } from './estimates.js';
import { MS_PER_WEEK, millisecondsOf, Schedule, timeOfDay } from './schedule.js';
import type { JobSpec, Read } from './schema.js';

/** Paths tell runs apart by the second. */
const LEAST_MS = 1000;
const MOST_YEARS = 1000;
const MOST_MS = MOST_YEARS * 365 * MS_PER_DAY;
/** The starting files are found by looking back from run to run. */
const MOST_SLOTS_BACK = 10_000_000;
const LEAST_CHANCE = 1e-6;
const MOST_FILES_IN_A_RUN = 10_000_000;
/** So many runs show the shortest time between two, whatever the days that they are on. */
const RUNS_COMPARED = 100;
const IS_A_CLASS = 'is also the name of a class, so the `class` column could not tell their files apart.';

type Fault = [field: string, message: string | false | undefined];

function within(path: string, faults: readonly Fault[]): Problem[] {
  return faults.flatMap(([field, message]) => (message ? { path: field ? `${path}.${field}` : path, message } : []));
}

export function jobProblems(profile: Profile): Problem[] {
  const { jobs = {} } = profile;
  const folders = foldersOf(profile);
  return Object.entries(jobs).flatMap(([name, spec]) => {
    const { writes, reads = {} } = spec;
    const times = within(`jobs.${name}`, timeFaults(spec));
    return [
      ...(times.length > 0 ? times : within(`jobs.${name}`, scheduleFaults(spec))),
      ...within(`jobs.${name}`, [
        ['', !writes && !spec.reads && 'does nothing. Give it reads, writes or both.'],
        ['', has(profile.datasets, name) && 'is also the name of a dataset, so `reads` could not tell them apart.'],
        ['', writes && has(profile.classes, name) && IS_A_CLASS],
        [
          'daysBack',
          spec.daysBack !== undefined &&
            Object.keys(reads).every((source) => has(profile.datasets, source)) &&
            'has no effect, since the job reads the files of no job.',
        ],
      ]),
      ...(writes ? within(`jobs.${name}.writes`, placeFaults(name, writes, folders)) : []),
      ...Object.entries(reads).flatMap(([source, read]) =>
        within(`jobs.${name}.reads.${source}`, readFaults(source, read, spec, profile)),
      ),
    ];
  });
}

export function datasetProblems(profile: Profile): Problem[] {
  if (profile.jobs === undefined) return [{ path: 'datasets', message: 'only jobs read them. Add `jobs`.' }];
  const folders = foldersOf(profile);
  return Object.entries(profile.datasets ?? {}).flatMap(([name, spec]) =>
    within(`datasets.${name}`, [['', has(profile.classes, name) && IS_A_CLASS], ...placeFaults(name, spec, folders)]),
  );
}

function has(section: unknown, name: string): boolean {
  return isFields(section) && Object.hasOwn(section, name);
}

/** Each name that has files, with its folder. The other of the two sections may not have passed its schema. */
function foldersOf({ jobs, datasets }: Profile): [name: string, folder: string][] {
  const entries = (section: unknown) => (isFields(section) ? Object.entries(section) : []);
  const written = entries(jobs).map(([name, job]): [string, unknown] => [name, isFields(job) ? job.writes : undefined]);
  return [...entries(datasets), ...written].flatMap(([name, spec]): [string, string][] =>
    isFields(spec) ? [[name, String(spec.folder ?? name)]] : [],
  );
}

function placeFaults(
  name: string,
  { folder = name, extension = '' }: { folder?: string; extension?: string },
  folders: readonly [string, string][],
): Fault[] {
  const isPlain = (part: string) => !/^\.{0,2}$|[~/\\\p{Cc}]/u.test(part);
  const [other, its] = folders.find(([owner, its]) => owner !== name && `${folder}/`.startsWith(`${its}/`)) ?? [];
  return [
    [
      'folder',
      !folder.split('/').every(isPlain) &&
        `${quoted(folder)} will not do as a folder. Give one like backups/full, without .., ~, \\ or a / at either end.`,
    ],
    [
      'folder',
      other !== undefined &&
        `${quoted(folder)} is ${its === folder ? '' : 'within '}the folder of ${quoted(other)}, so paths could clash. Give each its own.`,
    ],
    ['extension', extension !== '' && !isPlain(extension) && `found ${quoted(extension)}, must be like tar or csv.gz.`],
  ];
}

function timeFaults({ every, at, spread, takes, ranFor, writes }: JobSpec): Fault[] {
  return [
    ['every', monthsFault(every) || durationFault(every, LEAST_MS)],
    [
      'at',
      at !== undefined && Number.isNaN(timeOfDay(at)) && `found ${quoted(at)}, must be a UTC time of day like 01:00.`,
    ],
    ['spread', durationFault(spread, 0)],
    ['takes', durationFault(takes, LEAST_MS)],
    ['ranFor', monthsFault(ranFor) || durationFault(ranFor, 0)],
    ['writes.keepFor', monthsFault(writes?.keepFor) || durationFault(writes?.keepFor, 0)],
  ];
}

/** Elsewhere `m` is minutes, but retention is often written in months. */
function monthsFault(duration: string | number | undefined): Fault[1] {
  const [, number] = /^\s*(\d+)\s*m\s*$/i.exec(String(duration)) ?? [];
  return number && `${described(duration)} could be minutes or months. Write ${number}min or ${number}mo.`;
}

function durationFault(duration: string | number | undefined, leastMs: number): Fault[1] {
  if (duration === undefined) return undefined;
  try {
    const ms = millisecondsOf(duration);
    if (ms > MOST_MS) return `found ${described(duration)}, must be at most ${formatNumber(MOST_YEARS)} years.`;
    return ms < leastMs && `found ${described(duration)}, must be at least ${formatDuration(leastMs / 1000)}.`;
  } catch {
    return `found ${described(duration)}, must be a duration like 90s, 15min, 6h, 28d, 2w, 6mo or 7y.`;
  }
}

function scheduleFaults(spec: JobSpec): Fault[] {
  const { every = '1d', weekdays, monthDays, chance = 1, writes } = spec;
  const everyMs = millisecondsOf(every);
  if (monthDays && everyMs > MS_PER_DAY)
    return [
      ['every', `found ${described(every)}, but with monthDays it must be at most 1d. Leave it out for once a day.`],
    ];
  if (weekdays && everyMs > MS_PER_DAY && everyMs % MS_PER_WEEK !== 0)
    return [['every', `found ${described(every)}, but with weekdays it must be whole weeks, or at most 1d.`]];
  if (chance > 0 && chance < LEAST_CHANCE)
    return [['chance', `found ${chance}, must be 0 or at least ${LEAST_CHANCE}.`]];
  const schedule = new Schedule(spec, 0);
  const [runMs, gapMs] = [schedule.spreadMs + schedule.takesMs, shortestGapMs(schedule)];
  const [takes, spread, gap] = [schedule.takesMs, schedule.spreadMs, gapMs].map((ms) => formatDuration(ms / 1000));
  const overlap = `a run ${schedule.spreadMs > 0 ? `starts up to ${spread} late and ` : ''}takes ${takes}, but the next is due after ${gap}.`;
  const faults: Fault[] = [['takes', runMs > gapMs && `${overlap} Lower takes or spread.`]];
  if (!writes || chance === 0) return faults;
  const pastMs = Math.min(keptMsOf(writes, schedule), schedule.pastDays * MS_PER_DAY);
  return [
    ...faults,
    [
      'writes',
      (pastMs > MOST_MS || pastMs / schedule.periodMs > MOST_SLOTS_BACK) &&
        `its starting files would go back ${formatNumber(pastMs / MS_PER_DAY)} days, which is too far for its period. Keep fewer, or give a shorter ranFor.`,
    ],
    [
      'writes.files',
      mostFilesOf(writes) > MOST_FILES_IN_A_RUN &&
        `can exceed ${formatNumber(MOST_FILES_IN_A_RUN)} in a run. Lower it, or give it a max.`,
    ],
  ];
}

function shortestGapMs(schedule: Schedule): number {
  let least = Number.POSITIVE_INFINITY;
  for (let run = 0, slot = schedule.after(0); run < RUNS_COMPARED; run++) {
    const next = schedule.after(slot);
    least = Math.min(least, next - slot);
    slot = next;
  }
  return least * schedule.periodMs;
}

function readFaults(source: string, { last, since }: Read, reader: JobSpec, { jobs = {}, datasets }: Profile): Fault[] {
  if (has(datasets, source)) {
    const message = 'is for the files of a job, and this is a dataset.';
    return [
      ['last', last !== undefined && message],
      ['since', since !== undefined && message],
    ];
  }
  const names = [...Object.keys(isFields(datasets) ? datasets : {}), ...Object.keys(jobs)];
  if (!has(jobs, source)) return [['', `there is no such dataset or job.${suggest(source, names)}`]];
  const base = since !== undefined && has(jobs, since) ? jobs[since] : undefined;
  return [
    ['', !jobs[source].writes && 'that job writes nothing.'],
    ['last', typeof last === 'string' && last !== 'all' && `found ${quoted(last)}, must be a number of runs or "all".`],
    ['since', since !== undefined && !base && `there is no job ${quoted(since)}.${suggest(since, Object.keys(jobs))}`],
    ['since', since === source && 'no run of a job comes after its own latest. Name another job.'],
    [
      'since',
      base &&
        !base.shared &&
        reader.shared &&
        jobs[source].shared &&
        `each user has their own runs of ${quoted(String(since))}, so none is the latest for a shared job.`,
    ],
  ];
}
