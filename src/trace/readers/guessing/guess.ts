import type { Description, RuleDescription } from '../descriptions/schema.js';
import { type Table, templateOf } from '../fields/columns.js';
import { ROLES, type Role } from '../options.js';
import type { RowSink } from '../row-sink.js';
import { ColumnChoice, REQUEST_LINE } from './choose-columns.js';
import type { NameKind } from './column-names.js';
import { refuseMisleadingNames } from './misleading-names.js';
import { isNumber, Sample } from './sample.js';
import { cautionOfUnusedColumns } from './unused-columns.js';

const TRUE = '^([Tt]rue|TRUE|[Yy]es|YES|[TtYy1])$';
const FALSE = '^([Ff]alse|FALSE|[Nn]o|NO|[FfNn0])$';
/** Columns of yes and no by which a listing marks what is no file. */
const MARKS: [kind: NameKind, value: string, reason: string][] = [
  ['isFolder', TRUE, 'folder'],
  ['isLink', TRUE, 'link'],
  ['isFile', FALSE, 'folder or link'],
  ['isDeleted', TRUE, 'delete marker'],
  ['isLatest', FALSE, 'old version'],
];

/** Describes a table that no format does, by its titles and first rows. It says what it assumed, or refuses. */
export function guessDescription(table: Table, sink: RowSink): Description {
  const isNative = table.titles.every((title) => ROLES.includes(title as Role));
  const sample = new Sample(table, isNative ? 200 : undefined);
  const choice = new ColumnChoice(sample, sink.pass.options, sink.name);
  const rules = choice.kind === 'listing' ? markRules(choice) : [];
  if (choice.kind === 'log') rules.push(...tellLengthsFromSizes(choice));
  refuseMisleadingNames(choice);
  cautionOfUnusedColumns(choice, sink);

  const description: Description = { kind: choice.kind, columns: {}, rules };
  // Where names are paths that can be renamed, what is deleted may be a folder.
  if (choice.first('to') !== undefined)
    description.ops = { delete: 'delete-tree', remove: 'delete-tree', rm: 'delete-tree' };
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
    rules.push({ when: { method: '^$' }, skip: 'request without a method and path' });
  }
  return description;
}

function markRules(choice: ColumnChoice): RuleDescription[] {
  return MARKS.flatMap(([kind, value, skip]) =>
    choice.free(kind).map((column) => {
      choice.columns.ignore = [...(choice.columns.ignore ?? []), column];
      return { when: { [column + 1]: value }, skip };
    }),
  );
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
