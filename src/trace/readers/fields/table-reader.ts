import { InputError, quoted, suggest } from '../../../support/errors.js';
import { FieldMapper } from '../descriptions/field-mapper.js';
import { fieldKey, fieldsLacking } from '../descriptions/recognise.js';
import type { Description, Format } from '../descriptions/schema.js';
import type { SourceTraits } from '../formats/format.js';
import { guessDescription } from '../guessing/guess.js';
import { cautionOfSplitNames } from '../guessing/split-names.js';
import { identityOf } from '../logs/redelivered.js';
import { ROLES, type Role } from '../options.js';
import { FatalRecord } from '../record-faults.js';
import type { RowSink } from '../row-sink.js';
import { Cells } from './cells.js';
import { columnMapOf, givenColumns, NO_COLUMN, remembered, type Table, templateOf } from './columns.js';
import { RecordReader } from './record-reader.js';

/** Reads a table as a format describes it, or else by a guess. `--columns` overrules both. */
export function openTable(source: Table, sink: RowSink, format?: Format): TableReader {
  const table = { ...source, samples: remembered(source.samples) };
  if (!format) {
    const { description, mayHideFolders } = guessDescription(table, sink);
    const reader = new TableReader(table, description, sink);
    reader.traits.mayHideFolders = mayHideFolders;
    return reader;
  }
  const [lacking] = fieldsLacking(format, table.titles);
  if (lacking) throw new InputError(`${sink.name} is not in the ${format.name} format: it has no field ${lacking}.`);
  const { columns: given = {}, as: kind = format.kind } = sink.pass.options;
  if ((kind ?? 'log') !== (format.kind ?? 'log')) {
    sink.pass.log.warn(sink.name, `--as was ignored: the ${format.name} format settles that.`);
  }
  const columns = { ...format.columns };
  const ignored = givenColumns('ignore', given.ignore ?? 'none', table.titles, sink.name);
  for (const [role, column] of Object.entries(given) as [Role | 'ignore', string | number][]) {
    // A pattern finds the path itself, however many words come before it.
    if (role === 'ignore' || (role === 'file' && format.pattern && typeof column === 'number')) continue;
    if (column === 'none') delete columns[role];
    else columns[role] = templateOf(role, givenColumns(role, column, table.titles, sink.name));
  }
  const reader = new TableReader(table, { ...format, columns }, sink);
  if (format.kind === 'listing' && !reader.traits.hasSizes && given.size === undefined) {
    throw new InputError(
      `${sink.name} is a listing in the ${format.name} format, but no field is known to hold the size. ` +
        (format.hint ?? '--columns size=COLUMN names one.'),
    );
  }
  if (
    !format.pattern &&
    format.kind !== 'listing' &&
    (given.file !== undefined || !(format.fields || columns.bucket))
  ) {
    cautionOfSplitNames(table, reader.columnsOf('file'), [...reader.wanted, ...ignored], sink);
  }
  return reader;
}

/** Takes a container's records to the sink. Plain ones go straight to `records`; others are mapped on the way. */
export class TableReader {
  readonly traits: SourceTraits;
  /** The columns that are looked at. */
  readonly wanted: readonly number[];
  readonly records: RecordReader;
  /** Whether `records` reads the container's own cells. */
  readonly isDirect: boolean;
  private readonly mapper: FieldMapper;
  private readonly mapped = new Cells(ROLES.length + 1);

  constructor(
    table: Table,
    description: Description & { name?: string },
    private readonly sink: RowSink,
  ) {
    const isStrict = description.recognise?.fields === undefined;
    const columnOf = (name: string) => {
      const column = fieldIn(table, name);
      if (column !== NO_COLUMN || !isStrict) return column;
      const advice = suggest(name, table.titles.filter(Boolean).slice(0, 50));
      throw new InputError(`${sink.name} has no field ${quoted(name)}, which ${description.name} names.${advice}`);
    };
    const map = () => new FieldMapper(description, table.titles.length, columnOf, sink.path);
    // The first try lets the table gain the columns that it lacks.
    if (table.addColumn) map();
    const mapper = map();
    this.mapper = mapper;
    this.wanted = mapper.wanted;
    this.isDirect = mapper.isIdle && !description.pattern;
    if (!mapper.roles.includes('file')) throw new InputError(`${sink.name} has no field that names the file.`);
    const columns = columnMapOf((role) => {
      const slot = mapper.roles.indexOf(role);
      return slot >= 0 && this.isDirect ? mapper.choices[slot][0].onlyField : slot;
    });
    this.records = new RecordReader(this.isDirect ? table : mappedTable(table, mapper), columns, description, sink);
    this.traits = { ...this.records.traits, hasIdentities: mapper.hasIdentities && description.kind !== 'listing' };
  }

  /** The container's own columns of which a role is made. */
  columnsOf(role: Role): number[] {
    const { choices, roles, wanted } = this.mapper;
    return (choices[roles.indexOf(role)]?.[0].fields ?? []).filter((field) => wanted.includes(field));
  }

  /** For a container that has its fields as text: fill these, and call `readValues`. */
  get values(): string[] {
    return this.mapper.values;
  }

  /** Adds the record's event to the sink, counts it as left out, or throws `BadRecord` having done neither. */
  read(cells: Cells): void {
    if (this.isDirect) {
      this.records.read(cells);
      return;
    }
    const { values } = this.mapper;
    for (const column of this.wanted) values[column] = cells.text(column);
    this.readValues();
  }

  readValues(): void {
    const { mapper, mapped, sink } = this;
    const reason = mapper.map();
    if (reason !== undefined) {
      sink.leaveOut(reason);
      return;
    }
    mapped.fill(mapper.texts);
    const row = this.records.read(mapped, mapper.op, mapper.mark);
    if (row < 0 || !mapper.hasIdentities) return;
    const cell = mapper.roles.length;
    const spareColumn = this.traits.order === 'listing' ? sink.batch.sent : sink.batch.born;
    spareColumn[row] = mapped.isEmpty(cell) ? Number.NaN : identityOf(mapped, cell);
  }
}

function fieldIn({ titles, addColumn }: Table, name: string): number {
  if (/^\d+$/.test(name)) return Number(name) <= titles.length ? Number(name) - 1 : NO_COLUMN;
  if (titles.includes(name)) return titles.indexOf(name);
  const key = fieldKey(name);
  const column = titles.findIndex((title) => fieldKey(title) === key);
  return column >= 0 ? column : (addColumn?.(name) ?? NO_COLUMN);
}

/** The table that the mapper makes, with a column for each role. */
function mappedTable(table: Table, mapper: FieldMapper): Table {
  const sources = mapper.choices.map(([first]) => first.onlyField);
  return {
    titles: sources.map((column) => table.titles[column] ?? ''),
    numbers: table.numbers,
    timeUnit: (slot) => (mapper.wanted.includes(sources[slot]) ? table.timeUnit?.(sources[slot]) : undefined),
    samples: remembered(function* () {
      for (const row of table.samples()) {
        for (const column of mapper.wanted) mapper.values[column] = row[column] ?? '';
        try {
          if (mapper.map() !== undefined) continue;
        } catch (error) {
          // It waits for its turn in the real pass, which knows the line.
          if (error instanceof FatalRecord) return;
          throw error;
        }
        yield [...mapper.texts];
      }
    }),
  };
}
