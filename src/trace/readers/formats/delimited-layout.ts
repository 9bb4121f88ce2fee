import { InputError } from '../../../support/errors.js';
import { fieldKey, fieldsLacking, recordExpressions } from '../descriptions/recognise.js';
import type { Format } from '../descriptions/schema.js';
import { columnTitled, firstOf, missingColumn, partsOfGiven, type Row } from '../fields/columns.js';
import { CLOCK_TIME } from '../fields/dates.js';
import { looksLikeTime } from '../fields/time-style.js';
import { candidatesFor, type NameKind, parseColumnName } from '../guessing/column-names.js';
import { firstLines } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { type Layout, type SampleRecord, sampleRecords, usualWidth } from './delimited-samples.js';
import { FIELDS_DIRECTIVE } from './field-directives.js';

const DELIMITERS = [',', '\t', ';', '|', ' '];
/** The header is looked for among this many records. */
const MAX_RECORDS_ABOVE = 100;
const BARE_NAME = /^([\w.+=-]+|(\w+:\/)?\.?\/.*|[\w.-]+\/\S*)$/;
/** A folder's line in the output of `ls -R`: the first, or one after a blank line. */
const FOLDER_HEADING = /^(\.|[^\s,;#]*\/[^\r\n]*):[ \t]*[\r\n]|(\n\r?\n|\r\r)[^\s,;#]*\/[^\r\n]*:[ \t]*[\r\n]/;

interface Reading {
  delimiter: string;
  records: SampleRecord[];
}

/** Finds the delimiter and the header: the first record that names both a time and the file. */
export function findLayout(name: string, head: Buffer, options: ReadOptions): Layout {
  const { time, born, seen, size, file } = options.columns ?? {};
  const numbered = [time, seen, born, ...(time === undefined || time === 'none' ? [size] : [])].flatMap(numbersIn);
  const namesTime = (titles: Row) =>
    has(['time', 'modified', 'accessed'], time === 'none' ? undefined : (time ?? seen ?? born), titles);
  const namesFile = (titles: Row) => has(['file', 'request'], file, titles);
  const found = findHeader(head, options, (titles) => numbered.length === 0 && namesTime(titles) && namesFile(titles));
  if (!Array.isArray(found)) return found;
  if (options.as !== 'log' && numbered.length === 0 && FOLDER_HEADING.test(head.toString('latin1'))) {
    throw new InputError(
      `${name} is a listing without sizes, as ls -R prints. Give ls -lR --full-time, or find . -type f -printf '%A@ %T@ %s %u %p\\n'.`,
    );
  }

  // Spaces are in all kinds of text, so they are the delimiter only if nothing else is.
  const merit = ({ delimiter, records }: Reading) =>
    Math.min(usualWidth(records), delimiter === ' ' ? 1.5 : Number.POSITIVE_INFINITY) +
    (numbered.length > 0 && records.some(({ cells }) => isRecord(cells, numbered[0])) ? 1e6 : 0) +
    (/[\t;]/.test(delimiter) && usualWidth(records) > 1 ? 1e4 : 0);
  const { delimiter, records } = found.reduce((best, reading) => (merit(reading) > merit(best) ? reading : best));
  const width = usualWidth(records);
  if (numbered.length > 0)
    return withRunOnPath(layoutByNumber(delimiter, records, width, numbered[0]), records, options);
  const top = records.find(({ cells }) => cells.length >= width && (width > 1 || !cells[0].startsWith('#')));
  const { line = 1, nextLine = 2, cells = [] } = top ?? {};
  const withHeader = { delimiter, titles: cells, headerLine: line, firstLine: nextLine };
  const withoutHeader = { delimiter, titles: cells.map(() => ''), headerLine: 0, firstLine: line };
  if (has(['file'], undefined, cells) && !cells.some(looksLikeTime)) return withHeader;
  if (time === undefined || time === 'none') {
    if (width === 1 && BARE_NAME.test(cells[0] ?? ''))
      return { ...withoutHeader, delimiter: options.delimiter ?? '\t' };
    if (numbersIn(file).length > 0) return withoutHeader;
  }
  // Mapping the columns tells best what is wrong with a name that was given.
  if (time !== undefined || file !== undefined) return withHeader;
  throw missingColumn(`${name}, line ${line}`, namesTime(cells) ? 'file' : 'time', cells);
}

/** Finds a described table: by the fields that its header must name, or else by its first record. */
export function layoutOfFormat(name: string, head: Buffer, options: ReadOptions, format: Format): Layout {
  const delimiter = options.delimiter ?? format.delimiter;
  if (!format.fields) {
    const [file] = [format.columns.file ?? ''].flat();
    const fields = format.recognise?.fields ?? [/\{([^}|]+)/.exec(file)?.[1] ?? file];
    const lacksNone = (titles: Row) => fieldsLacking({ ...format, recognise: { fields } }, titles).length === 0;
    const found = findHeader(head, { ...options, delimiter }, lacksNone, false);
    if (!Array.isArray(found)) return found;
    throw new InputError(`${name} is not in the ${format.name} format: no header names ${fields.join(', ')}.`);
  }
  const titles = format.fields;
  const fitsBest = (a: string, b: string) => misfit(head, a, titles.length) - misfit(head, b, titles.length);
  const layout = { delimiter: delimiter ?? DELIMITERS.toSorted(fitsBest)[0], titles, mayVary: true };
  const expressions = recordExpressions(format);
  const records = firstOf(sampleRecords(head, layout.delimiter), MAX_RECORDS_ABOVE);
  const first = records.findIndex(({ cells }) =>
    expressions.length > 0
      ? looksLikeTime(cells[0]) || expressions[0].test(cells.join(layout.delimiter))
      : cells.some(looksLikeTime) || !cells.some((cell) => titles.map(fieldKey).includes(fieldKey(cell))),
  );
  const header = records[first - 1];
  const restFrom = layout.delimiter === ' ' && format.columns.file === titles.at(-1) ? titles.length - 1 : undefined;
  return { ...layout, restFrom, headerLine: header?.line ?? 0, firstLine: header?.nextLine ?? 1 };
}

function misfit(head: Buffer, delimiter: string, width: number): number {
  return Math.abs(usualWidth(firstOf(sampleRecords(head, delimiter), MAX_RECORDS_ABOVE)) - width);
}

/** The layout under the first record that `isHeader`, or else the first records as each delimiter splits them. */
function findHeader(
  head: Buffer,
  options: ReadOptions,
  isHeader: (titles: Row) => boolean,
  mayBeProse = true,
): Layout | Reading[] {
  const declared = /^"?sep=(.)"?$/i.exec(firstLines(head)[0] ?? '')?.[1];
  const given = options.delimiter ?? (declared && DELIMITERS.includes(declared) ? declared : undefined);
  const readings: Reading[] = [];
  for (const delimiter of given ? [given] : DELIMITERS) {
    const records: SampleRecord[] = [];
    for (const record of sampleRecords(head, delimiter)) {
      const hasDirectives = delimiter === ' ' && FIELDS_DIRECTIVE.test(record.cells[0]);
      const titles =
        hasDirectives || (delimiter === ' ' && record.cells[0] === '#') ? record.cells.slice(1) : record.cells;
      if (titles.length > 1 && isHeader(titles) && !(mayBeProse && delimiter === ' ' && isProse(head, record))) {
        return { delimiter, titles, headerLine: record.line, firstLine: record.nextLine, hasDirectives };
      }
      if (records.push(record) === MAX_RECORDS_ABOVE) break;
    }
    readings.push({ delimiter, records });
  }
  return readings;
}

function numbersIn(given: string | number | undefined): number[] {
  return partsOfGiven(given ?? 'none').filter((part) => typeof part === 'number');
}

function has(kinds: readonly NameKind[], given: string | number | undefined, titles: Row): boolean {
  if (given === undefined) {
    const names = titles.map(parseColumnName);
    return kinds.some((kind) => candidatesFor(kind, names).length > 0);
  }
  return partsOfGiven(given, titles).every((part) =>
    typeof part === 'number' ? part <= titles.length : columnTitled(part, titles) >= 0,
  );
}

/** Whether a line such as "File accesses by time" is a title rather than a header: no record follows it. */
function isProse(head: Buffer, candidate: SampleRecord): boolean {
  for (const { line, cells } of sampleRecords(head, ' ')) {
    if (line > candidate.line && !cells[0].startsWith('#')) return cells.length < 2 || !cells.some(looksLikeTime);
  }
  return false;
}

function isRecord(cells: Row, timeColumn: number): boolean {
  const time = cells[timeColumn - 1] ?? '';
  return cells.length > 1 && !cells[0].startsWith('#') && (looksLikeTime(time) || CLOCK_TIME.test(time));
}

/** With the time's column known, the records start at the first time, and a header is a line without numbers above. */
function layoutByNumber(delimiter: string, records: SampleRecord[], width: number, timeColumn: number): Layout {
  const first = records.findIndex(({ cells }) => isRecord(cells, timeColumn));
  const fits = ({ cells }: SampleRecord) => (cells[0].startsWith('#') ? cells.length === width : cells.length >= width);
  const above = records.slice(0, Math.max(first, 0)).filter(fits);
  const header = above.find(({ cells }) => !cells.some(looksLikeTime));
  if (header) return { delimiter, titles: header.cells, headerLine: header.line, firstLine: header.nextLine };
  const widest = Math.max(...records.map(({ cells }) => cells.length));
  const titles = new Array<string>(delimiter === ' ' ? widest : width).fill('');
  return {
    delimiter,
    titles,
    headerLine: 0,
    firstLine: (above[0] ?? records[first])?.line ?? 1,
    mayVary: delimiter === ' ',
  };
}

/** find and its kin put the path last and do not quote it. */
function withRunOnPath(layout: Layout, records: readonly SampleRecord[], { columns = {}, as }: ReadOptions): Layout {
  const [file, ...more] = numbersIn(columns.file);
  if (layout.headerLine > 0 || more.length > 0 || file !== Math.max(...Object.values(columns).flatMap(numbersIn)))
    return layout;
  const rows = records.filter(({ line, cells }) => line >= layout.firstLine && !cells[0].startsWith('#'));
  const least = Math.min(...rows.map(({ cells }) => cells.length));
  const isListing = as === 'listing' || (columns.time === undefined && (columns.born ?? columns.seen) !== undefined);
  const isPath = rows.every(({ cells }) => /[/\\]/.test(cells[file - 1] ?? ''));
  const runsOn = layout.delimiter === ' ' ? isListing || (isPath && least === file) : isListing && least === file;
  if (!runsOn) return layout;
  // An owner or a group such as "domain users" may come before the path.
  const rooted = rows.filter(({ cells }) => cells.slice(file - 1).some((cell) => /^\.?\//.test(cell)));
  const hasRootedPaths = layout.delimiter === ' ' && file > 1 && rooted.length * 2 > rows.length;
  return { ...layout, titles: layout.titles.slice(0, file), restFrom: file - 1, hasRootedPaths };
}
