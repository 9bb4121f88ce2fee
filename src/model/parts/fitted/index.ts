import { sum } from '../../../support/arrays.js';
import type { Problem } from '../../../support/schema.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { Profile } from '../../profile-schema.js';
import { USER_LIMIT } from '../../site.js';
import type { PartKind } from '../part.js';
import { FittedPopulation } from './population.js';
import { tableFault } from './quantile-table.js';
import type { Fitted, Load } from './schema.js';

const TABLES = ['size', 'events', 'clock', 'start', 'span', 'deleteGap', 'age', 'idle'] as const;
const RESIZE_TABLES = ['largest', 'sizes'] as const;
/** Names are whole numbers up to 2^53 that end in a user's number. */
const MOST_NAMES = Math.floor(2 ** 53 / USER_LIMIT);

/** Classes of files with the quantile tables that `fit` took from a trace. */
export const fitted: PartKind = {
  field: 'fitted',
  columns: ({ fitted }) => (fitted?.classes.some(({ age, idle }) => age ?? idle) ? ['born', 'seen'] : []),
  peakFiles: ({ fitted, users }) => (fitted ? peakFiles(fitted) * Math.ceil(users.count / fitted.users) : 0),
  problems: (profile) =>
    profile.fitted
      ? [
          ...tableProblems(profile.fitted),
          ...loadProblems(profile.fitted.load),
          ...scaleProblems(profile.fitted, profile),
        ]
      : [],
  create: (site) => (site.profile.fitted ? [new FittedPopulation(site.profile.fitted, site)] : []),
};

/** A file that is deleted counts for the share of the trace that it lives. */
function peakFiles({ classes, events }: Fitted): number {
  const lived = (span: readonly number[] = [0]) => Math.min(1, span[span.length - 1] / events);
  return sum(
    classes.map(({ files, first, deleted, span }) => files * (deleted && first !== 'present' ? lived(span) : 1)),
  );
}

function tableProblems({ owners, activity, classes }: Fitted): Problem[] {
  type Named = [path: string, table: number[] | undefined];
  const tables: Named[] = [
    ['owners', owners],
    ['activity', activity],
    ...classes.flatMap((spec, index) => [
      ...TABLES.map((field): Named => [`classes.${index}.${field}`, spec[field]]),
      ...RESIZE_TABLES.map((field): Named => [`classes.${index}.resizes.${field}`, spec.resizes?.[field]]),
      ...(spec.gaps ?? []).map((table, phase): Named => [`classes.${index}.gaps.${phase}`, table]),
    ]),
  ];
  return tables.flatMap(([path, table]) => {
    const message = table && tableFault(table);
    return message ? [{ path: `fitted.${path}`, message }] : [];
  });
}

function loadProblems({ from, to, step, events }: Load): Problem[] {
  const path = 'fitted.load';
  if (from >= to) return [{ path: `${path}.from`, message: `found ${from}, must be below to, which is ${to}.` }];
  if (sum(events.slice(Math.floor(from / step))) === 0)
    return [{ path: `${path}.events`, message: 'is all 0 between from and to; some time must have load.' }];
  const steps = to / step;
  if (steps > events.length - 1 && steps < events.length + 1e-6) return [];
  return [{ path: `${path}.events`, message: `found ${events.length} numbers; to and step need ${Math.ceil(steps)}.` }];
}

function scaleProblems({ users, classes, load }: Fitted, { days }: Profile): Problem[] {
  if (users > USER_LIMIT) return [{ path: 'fitted.users', message: `found ${users}, must be <= ${USER_LIMIT}.` }];
  const files = sum(classes.map((spec) => spec.files));
  const mostDays = (Math.floor(MOST_NAMES / files) * (load.to - load.from)) / SECONDS_PER_DAY;
  if (!(days > mostDays)) return [];
  return [{ path: 'days', message: `found ${days}; the fitted files have names for ${mostDays.toPrecision(3)} days.` }];
}
