import { Op } from '../../batch.js';
import type { Row } from '../fields/columns.js';
import { knownOperation } from '../fields/operations.js';
import type { Role } from '../options.js';
import type { ColumnChoice, Inference } from './choose-columns.js';
import { keyPattern } from './sample.js';
import { findNamePart, isScope, namePartCaution } from './split-names.js';
import { COUNT_NAME, SUSPICIONS } from './suspicions.js';

const WRITTEN = keyPattern('(n|num)?(bytes)?(written|writes) (write|written)(bytes|size|count|ops) wb wbytes');
const DELETED = keyPattern('(is)?(deleted|removed)(at|time|date)? (delete|deletion|removal)(time|date) dtime');
const MOVED = keyPattern('n?bytes len length requestsize bytes(read|sent|transferred) transferredbytes');

/** A column to use after all, or else the `unused-column` caution about it. */
type Finding = Inference | string;

/** Whatever in a guessed table looks as if it would change the events, the weightiest first. */
export function* unusedColumns(choice: ColumnChoice): Iterable<Finding | undefined> {
  const { sample, kind, columns } = choice;
  const hasRole = (role: Role) =>
    columns[role] !== undefined ||
    (role === 'size' && choice.first('length') !== undefined) ||
    (role === 'op' && choice.requestLine !== undefined);
  const { unused } = choice;
  let others = unused;
  for (const { role, kinds, seems, harm, fits, settle } of SUSPICIONS) {
    if (hasRole(role) || !kinds.includes(kind) || (role === 'offset' && !hasRole('size'))) continue;
    const fitting = others.filter((column) => fits(sample, column, sample.names[column].key));
    for (const column of fitting) {
      const reading = settle(choice, column, sample.names[column].key);
      if (reading) yield { column, holds: `what looks like ${seems}`, roles: { [role]: [column] }, ...reading };
    }
    const [column] = fitting;
    if (column === undefined) continue;
    others = others.filter((other) => other !== column);
    const flag = sample.flagFor(column);
    const needsOps = role === 'op' && sample.some(column, (word) => knownOperation(word, {}) === undefined);
    yield `${sample.label(column)} looks like ${seems}, but was not used: ${harm}. ` +
      `--columns ${role}=${flag}${needsOps ? ' with --ops WORD=OP' : ''} uses it, and ignore=${flag} ends this caution.`;
  }
  // A name's sizes may differ for either reason, and one is enough.
  yield splitName(choice, others) ?? (others === unused && kind === 'log' ? partialReads(choice) : undefined);
  yield* [writesCaution(choice), historyCaution(choice), listingCaution(choice)];
}

function splitName(choice: ColumnChoice, unused: readonly number[]): Finding | undefined {
  const { sample, columns, kind, nameColumns } = choice;
  // The rows of a listing all count, whatever else tells them apart.
  const isLog = kind === 'log';
  const guessedLabels = (['volume', 'site', 'user'] as const).flatMap((role) =>
    choice.isGiven(role) || !isLog ? [] : (columns[role] ?? []),
  );
  const candidates = unused.filter((column) => isLog || isScope(sample, column));
  const part = findNamePart(sample, nameColumns, candidates, guessedLabels, wholeReads(choice));
  if (!part) return undefined;
  const { column, isCertain } = part;
  if (!isCertain || choice.isGiven('file') || choice.requestLine !== undefined)
    return namePartCaution(sample, nameColumns, column);
  const file = columns.file ?? [];
  const isSuffix = /query|args|version|variant|format/.test(sample.names[column].key);
  // A label stays one, though it is no longer free to be chosen.
  const labels = (['volume', 'site', 'user'] as const).filter((role) => columns[role]?.includes(column));
  return {
    column,
    holds: 'what tells files of one name apart',
    roles: {
      file: isSuffix ? [...file, column] : [column, ...file],
      ...Object.fromEntries(labels.map((role) => [role, [column]])),
    },
  };
}

/** The size on a row, if it reads a whole file that nothing changes, so that two such rows should agree on it. */
function wholeReads(choice: ColumnChoice): (row: Row) => string | undefined {
  const { sample, options } = choice;
  const [size, op, status] = [
    choice.first('size') ?? choice.first('length'),
    choice.first('op'),
    choice.first('status'),
  ];
  const isRanged = choice.first('offset') !== undefined && choice.first('size') === undefined;
  if (size === undefined || isRanged) return () => undefined;
  const reads = new Set(
    op === undefined ? [] : sample.distinct(op).filter((word) => knownOperation(word, options.ops) === Op.read),
  );
  const nameOf = (row: Row) => choice.nameColumns.map((column) => row[column]).join();
  const changed = new Set(
    op === undefined ? [] : sample.rows.filter((row) => !reads.has(row[op]) && !/^head$/i.test(row[op])).map(nameOf),
  );
  return (row) =>
    Number(row[size]) > 0 && (status === undefined || row[status] === '200') && !changed.has(nameOf(row))
      ? row[size]
      : undefined;
}

/** With the role `sent`, a file is as large as its longest read. */
function partialReads(choice: ColumnChoice): Inference | undefined {
  const { sample } = choice;
  const size = choice.first('size');
  if (size === undefined || choice.isGiven('size') || choice.isGiven('sent') || !MOVED.test(sample.names[size].key))
    return undefined;
  const sizeOf = wholeReads(choice);
  const sizes = sample.repeatedNames(choice.nameColumns).map((rows) => rows.flatMap((row) => sizeOf(row) ?? []));
  const readTwice = sizes.filter(({ length }) => length > 1);
  if (readTwice.filter((some) => new Set(some).size > 1).length * 2 <= readTwice.length) return undefined;
  return { column: size, holds: 'lengths that differ between reads of one file', roles: { sent: [size] } };
}

function writesCaution(choice: ColumnChoice): string | undefined {
  const { sample, columns } = choice;
  if (choice.kind !== 'log' || columns.op) return undefined;
  const column = choice.unused.find(
    (column) => WRITTEN.test(sample.names[column].key) && sample.some(column, (text) => Number(text) > 0),
  );
  if (column === undefined) return undefined;
  return (
    `${sample.label(column)} tells of writes, but every record was taken as a read, so reads may be too many. ` +
    `A rule in a description for --input-format can make them writes, and --columns ignore=${sample.flagFor(column)} ends this caution.`
  );
}

function historyCaution({ kind, sample, unused }: ColumnChoice): string | undefined {
  const tellsOfEvents = (column: number) => {
    const { key } = sample.names[column];
    return (COUNT_NAME.test(key) || DELETED.test(key)) && sample.some(column, (text) => !/^(0|false|no)$/i.test(text));
  };
  const column = kind === 'listing' ? unused.find(tellsOfEvents) : undefined;
  if (column === undefined) return undefined;
  return (
    `${sample.label(column)} seems to tell of reads or deletions, but each row was taken as a file that is present and unread. ` +
    `--as log reads the rows as events, and --columns ignore=${sample.flagFor(column)} ends this caution.`
  );
}

function listingCaution(choice: ColumnChoice): string | undefined {
  const { sample, options, columns } = choice;
  const time = choice.first('time');
  const isOpen = choice.kind === 'log' && !options.as && !choice.isGiven('time') && !columns.op && !columns.status;
  if (!isOpen || !columns.size || time === undefined || choice.hasNativeNames) return undefined;
  const isOfScans =
    sample.distinct(time).length * 2 <= sample.rows.length && sample.repeats([time, ...choice.nameColumns]) === 0;
  if (isOfScans && choice.free('modified').length > 0) {
    return 'it was read as a log, but may be several listings, whose rows are no reads. Keep one of them, or give --as log.';
  }
  if (sample.rows.length < 3 || sample.repeats(choice.nameColumns) > 0) return undefined;
  const times = sample.values(time);
  const { compare } = new Intl.Collator('en', { numeric: true });
  const isSorted = (sign: number) => times.every((text, at) => at === 0 || compare(text, times[at - 1]) * sign >= 0);
  if (!choice.hasOnlyAccessTimes && choice.free('modified').length === 0 && (isSorted(1) || isSorted(-1)))
    return undefined;
  return (
    'it was read as a log, but its first rows name no file twice, as in a listing, so its reads may never have happened. ' +
    '--as listing or --as log settles it.'
  );
}
