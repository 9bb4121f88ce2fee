import type { Figure, PlanTarget } from '../../plan/target.js';
import { isFields } from '../../support/documents.js';
import { requireWithinLimit } from '../../support/limits.js';
import { type Checked, type Conflict, inGroup, option } from './table.js';
import { bytes, checked, commaListOf, listOf, seconds, share, type ValueKind } from './values.js';

const bytesADay: ValueKind<number | string, number> = {
  read: (value) => bytes.read(typeof value === 'string' ? value.replace(/\/d(ay)?$/, '') : value),
};

const aPercentile = checked<number>('a percentile such as 95 or 99.9', Number.isFinite);

/** 95, "95%" and "p95" are all the same. */
const percentile: ValueKind<number | string, number> = {
  read(value) {
    const digits = typeof value === 'string' ? /^p?(\d+\.?\d*)%?$/.exec(value.trim())?.[1] : undefined;
    return aPercentile.read(digits === undefined ? value : Number(digits));
  },
};

const besideTargets: Conflict = (given, flag) => (given.targets ? `${flag} is ignored beside "targets".` : undefined);

const limit = (kind: ValueKind<number | string, number>, helpValue: string, help: string) =>
  option(commaListOf(kind), help, { helpValue, conflict: besideTargets });

/** Limits given together must all hold. A list asks for an answer to each. */
const LIMITS = {
  missRatio: limit(
    share,
    '<ratio,...>',
    'The share of reads and writes that may find their file off the disk, such as 5%. A list such as 1%,5% gets an answer for each.',
  ),
  byteMissRatio: limit(share, '<ratio,...>', 'The same share, with each access counted by the size of its file.'),
  traffic: limit(bytesADay, '<size,...>', 'The most data to recall to the disk in a day, such as 10GB.'),
  totalTraffic: limit(bytesADay, '<size,...>', 'The most data to move in a day, to the disk and from it together.'),
  accessTime: limit(
    seconds,
    '<duration,...>',
    'The longest that an access may take on average, such as 2s. It needs --hierarchy.',
  ),
  tailAccessTime: limit(
    seconds,
    '<duration,...>',
    'The time within which 99% of accesses must be served, such as 10m. It needs --hierarchy.',
  ),
} satisfies Record<Figure, unknown>;

export const TARGET_OPTIONS = inGroup('target', {
  targets: listOf(checked<PlanTarget>('an object such as { missRatio: 0.05 }', isFields)),
  ...LIMITS,
  percentile: option(percentile, 'Another percentage than 99 for --tail-access-time, such as 95.', {
    helpValue: '<number>',
  }),
});

/** The options with `targets`, unless it is given, made from every combination of the listed limits. */
export function withTargets<Options extends Checked<typeof TARGET_OPTIONS>>(
  options: Options,
): Omit<Options, keyof PlanTarget> & { targets: PlanTarget[] } {
  const fields = Object.keys(LIMITS) as Figure[];
  const count = fields.reduce((product, field) => product * (options[field]?.length ?? 1), 1);
  requireWithinLimit('The plan', count, 'targets', 'Every combination of the listed limits is one; shorten the lists.');
  const rest = { ...options };
  let targets: PlanTarget[] = [{}];
  for (const field of fields) {
    const limits = options[field];
    delete rest[field];
    if (limits) targets = targets.flatMap((target) => limits.map((max) => ({ ...target, [field]: max })));
  }
  delete rest.percentile;
  const shared = options.percentile === undefined ? {} : { percentile: options.percentile };
  return {
    ...rest,
    targets: (options.targets ?? targets).map((target) => ({
      ...target,
      ...(target.percentile === undefined && shared),
    })),
  };
}
