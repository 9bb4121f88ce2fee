import type { Description, RuleDescription } from '../descriptions/schema.js';
import { type Table, templateOf } from '../fields/columns.js';
import { parseNumber } from '../fields/numbers.js';
import { ROLES, type Role } from '../options.js';
import type { RowSink } from '../row-sink.js';
import { ColumnChoice, type Inference, REQUEST_LINE } from './choose-columns.js';
import type { NameKind } from './column-names.js';
import { correctMisleadingNames } from './misleading-names.js';
import { isNumber, Sample } from './sample.js';
import { mayBeScope } from './split-names.js';
import { unusedColumns } from './unused-columns.js';

const TRUE = '^([Tt]rue|TRUE|[Yy]es|YES|[TtYy1])$';
const FALSE = '^([Ff]alse|FALSE|[Nn]o|NO|[FfNn0])$';
/** Columns of yes and no by which a listing marks what is no file. */
const MARKS: [kind: NameKind, value: string, reason: string][] = [
  ['isFolder', TRUE, 'folder'],
  ['isLink', TRUE, 'link'],
  ['isFile', FALSE, 'folder or link'],
  ['isDeleted', TRUE, 'deleted file or delete marker'],
];
const YES_OR_NO = new RegExp(`${TRUE}|${FALSE}`);
const SHORT_UNIT = /^(.*?)\s*[kmgtp]b$/i;

/** Describes a table that no format does, by its titles and first rows. It says what it assumed, or refuses. */
export function guessDescription(table: Table, sink: RowSink): { description: Description; mayHideFolders: boolean } {
  const { options, log } = sink.pass;
  const isNative = table.titles.every((title) => ROLES.includes(title as Role));
  const sample = new Sample(table, isNative ? 200 : undefined);
  const inferred: Omit<Inference, 'column' | 'holds'> = { roles: {} };
  // An inference settles a role for good, and may change what the other columns mean.
  for (;;) {
    const choice = new ColumnChoice(sample, options, sink.name, inferred.roles);
    const description: Description = { kind: choice.kind, columns: {}, rules: [...(inferred.rules ?? [])] };
    if (choice.kind === 'listing') useMarks(choice, description);
    else description.rules?.push(...tellLengthsFromSizes(choice));
    const corrected = correctMisleadingNames(choice);
    const findings = corrected ? [corrected] : [...unusedColumns(choice)];
    const inference = findings.find((finding) => typeof finding === 'object');
    if (!inference) {
      for (const caution of findings) if (typeof caution === 'string') log.caution(sink.name, caution);
      describeColumns(choice, Object.assign(description, { ops: inferred.ops, sizeUnit: inferred.sizeUnit }), sink);
      return { description, mayHideFolders: mayHideFolders(choice) };
    }
    const { column, holds, roles, rules = [], ...rest } = inference;
    Object.assign(inferred, rest, {
      roles: { ...inferred.roles, ...roles },
      rules: [...(inferred.rules ?? []), ...rules],
    });
    const [role, columns] = Object.entries(roles)[0];
    const flag = columns.map((part) => sample.flagFor(part)).join('+');
    const use = flag && !rest.ops?.[1] && !rest.sizeUnit ? `as by --columns ${role}=${flag}` : `for the ${role}`;
    const undo =
      role === 'sent' ? `size=${flag} takes it as the size` : `ignore=${sample.flagFor(column)} leaves it out`;
    log.warn(sink.name, `${sample.label(column)} holds ${holds}, so it was used ${use}. --columns ${undo}.`);
  }
}

function describeColumns(choice: ColumnChoice, description: Description, sink: RowSink): void {
  const { sample } = choice;
  // Where names are paths that can be renamed, what is deleted may be a folder.
  if (choice.first('to') !== undefined)
    description.ops = { delete: 'delete-tree', remove: 'delete-tree', rm: 'delete-tree', ...description.ops };
  const guess: Record<string, string> = {};
  for (const role of ROLES) {
    const columns = choice.columns[role] ?? [];
    if (columns.length === 0) continue;
    description.columns[role] = templateOf(role, columns);
    guess[role] = columns.map((column) => sample.flagFor(column)).join('+');
  }
  const unused = choice.unused.slice(0, 20).map((column) => sample.flagFor(column));
  if (
    Object.entries(guess).some(([role, column]) => role !== column) ||
    unused.length > 0 ||
    choice.kind === 'listing'
  ) {
    sink.reading.columns = guess;
    if (unused.length > 0) sink.reading.unused = unused;
  }
  if (choice.requestLine !== undefined) {
    description.extract = { [choice.requestLine + 1]: REQUEST_LINE.source };
    description.columns.file = '{target|unsigned}';
    if (!choice.columns.op) description.columns.op = 'method';
    description.rules?.push({ when: { method: '^$' }, skip: 'request without a method and path' });
  }
  const size = choice.first('size');
  if (!choice.columns.size && choice.first('length') === undefined && unused.length > 0) {
    sink.pass.log.warn(
      sink.name,
      'no column was taken as the size, so every file has 1 byte. --columns size=COLUMN names one.',
    );
  }
  if (size !== undefined && sample.some(size, (text) => SHORT_UNIT.test(text))) {
    const isBinary = countsInPowersOfTwo(sample.values(size));
    if (isBinary) description.columns.size = `{${size + 1}|binary}`;
    sink.pass.log.warn(
      sink.name,
      `a KB in ${sample.label(size)} was taken as ${isBinary ? '1,024' : '1,000'} bytes, and larger units alike.`,
    );
  }
}

/** A program that moves on to the next unit at 1,024 shows itself by a size such as 1,010 KB. */
function countsInPowersOfTwo(sizes: readonly string[]): boolean {
  const numbers = sizes.map((text) => parseNumber(SHORT_UNIT.exec(text)?.[1] ?? text, { likely: 'point' }));
  return numbers.some((number) => number > 1000) && !numbers.some((number) => number > 1024);
}

/** Adds the rules for the columns that tell what is no file, and which rows of one name are versions or copies. */
function useMarks(choice: ColumnChoice, description: Description): void {
  const { sample, columns } = choice;
  const take = (some: number[]) => {
    columns.ignore?.push(...some);
    return some;
  };
  const marksOf = (kind: NameKind) =>
    take(choice.free(kind).filter((column) => sample.distinct(column).every((text) => YES_OR_NO.test(text))));
  for (const [kind, value, skip] of MARKS)
    for (const column of marksOf(kind)) description.rules?.push({ when: { [column + 1]: value }, skip });
  const versions = take(choice.free('version'));
  const file = templateOf('file', columns.file ?? []);
  const oldNames = [...versions.map((column) => `${file}#{${column + 1}}`), `${file}#old`];
  for (const column of marksOf('isLatest'))
    description.rules?.push({ when: { [column + 1]: FALSE }, columns: { file: oldNames } });
  const repeated = sample.repeatedNames(choice.nameColumns);
  const splitsNames = (column: number) => repeated.some((rows) => rows.some((row) => row[column] !== rows[0][column]));
  const places = choice.unused.filter((column) => mayBeScope(sample, column) && splitsNames(column));
  const parts = [...versions, ...places].map((column) => `{${column + 1}}`);
  if (parts.length > 0) description.identity = [parts.join(' '), ...parts];
}

/** In an object store, `a` and `a/b` may both hold data. */
function mayHideFolders({ kind, columns, sample }: ColumnChoice): boolean {
  const isOfObjects = columns.bucket || columns.file?.some((column) => /key|obj|blob/.test(sample.names[column].key));
  const hasMarks = columns.type || sample.named('isFolder').length + sample.named('isFile').length > 0;
  return kind === 'listing' && !isOfObjects && !hasMarks;
}

/** Beside a status or an offset, a column of bytes tells what was moved, unless its name says that it is the file's. */
function tellLengthsFromSizes(choice: ColumnChoice): RuleDescription[] {
  const { columns, sample } = choice;
  if (choice.isGiven('sent') && columns.sent?.length && !columns.size && !columns.length) {
    columns.length = columns.sent;
    columns.received ??= columns.sent;
    return [{ partial: true }];
  }
  const isRanged = choice.first('offset') !== undefined;
  const holdsBytes = (column: number) => sample.all(column, isNumber);
  const size = choice.first('size');
  if (size !== undefined && !columns.length && (isRanged || choice.first('status') !== undefined)) {
    if (!sample.named('wholeSize').includes(size)) {
      columns.length = [size];
      delete columns.size;
      if (!choice.isGiven('size')) choice.choose('size', 'wholeSize', holdsBytes);
    } else if (isRanged) choice.choose('length', 'size', holdsBytes);
  }
  if (choice.first('size') !== undefined) choice.choose('sent', 'bytesSent', holdsBytes);
  const length = choice.first('length');
  if (length === undefined) return [];
  if (isRanged) columns.sent ??= [length];
  // The length of an answer says nothing about an upload.
  if (choice.first('op') !== undefined || choice.requestLine !== undefined)
    choice.choose('received', 'received', holdsBytes);
  if (!sample.named('bytesSent').includes(length) && choice.requestLine === undefined) columns.received ??= [length];
  return [];
}
