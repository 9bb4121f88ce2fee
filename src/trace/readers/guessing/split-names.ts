import type { Row, Table } from '../fields/columns.js';
import type { RowSink } from '../row-sink.js';
import { isNumber, keyPattern, Sample } from './sample.js';

const SUFFIX = '(id|name|no|num|number)?';
/** Columns within which names count. */
const SCOPE = keyPattern(`(vol|volume|disk|dev|lun|asu|drive|namespace|ns|container|bucket|share|export|scope)${SUFFIX}
  (fs|filesystem|fileset|mount|mountpoint|directory|folder|parent|path|repo|repository)${SUFFIX}
  (v|http|cs|virtual|request)host authority servername domain csuriquery`);
/** Columns that may as well be a client, a replica or a mere label. */
const MAYBE_SCOPE =
  keyPattern(`(host|server|node|machine|vm|cluster|instance|site|pool|account|tenant|app|device|dir)${SUFFIX}
  (project|dataset|database|db|table|collection|partition|shard|region|zone|version|variant|format)${SUFFIX} query querystring args`);

export function isScope(sample: Sample, column: number): boolean {
  return SCOPE.test(sample.names[column].key);
}

export function mayBeScope(sample: Sample, column: number): boolean {
  return isScope(sample, column) || MAYBE_SCOPE.test(sample.names[column].key);
}

/**
 * A column that seems to tell apart files of one name: an unused one, or one that was taken as a label.
 * `sizeOf` gives what the rows of one file agree on.
 */
export function findNamePart(
  sample: Sample,
  file: readonly number[],
  unused: readonly number[],
  labels: readonly number[] = [],
  sizeOf: (row: Row) => string | undefined = () => undefined,
): { column: number; isCertain: boolean } | undefined {
  const repeated = sample.repeatedNames(file);
  const hasNumbers = file.length === 1 && sample.all(file[0], isNumber);
  for (const column of [...unused, ...labels]) {
    const { key } = sample.names[column];
    const isUnused = unused.includes(column);
    // Only in a native trace is a volume known to be where a file is kept.
    const holdsNames = isScope(sample, column) && (isUnused || sample.titles[file[0]] !== 'file');
    const split = repeated.filter((rows) => rows.some((row) => row[column] !== rows[0][column]));
    const values = sample.distinct(column);
    if (split.length === 0) {
      // Numbers that are handed out for each volume will meet sooner or later, unless all volumes share one series.
      if (holdsNames && hasNumbers && !sample.isWhole && values.length > 1) return { column, isCertain: false };
      continue;
    }
    const { differ, agree, contradict, sized } = sizeEvidence(split, column, sizeOf);
    const followsSize = differ > 0 && differ * 2 >= sized && contradict * 10 <= agree;
    // Sizes also differ by chance, or because only parts were read. Then they do not come again with the value.
    const recurs = followsSize && agree * 2 >= differ && (isUnused || sample.titles[file[0]] !== 'file');
    const numbersOnHosts = hasNumbers && /^(host|server|node|dev)/.test(key);
    if (holdsNames) return { column, isCertain: hasNumbers || followsSize };
    if (followsSize && mayBeScope(sample, column)) return { column, isCertain: recurs || numbersOnHosts };
    if (isUnused && MAYBE_SCOPE.test(key) && hasNumbers && (sized === 0 || numbersOnHosts))
      return { column, isCertain: false };
    // A measure such as a duration follows the size too, but has many values.
    const isWord = !values.some(isNumber) && values.length < sample.rows.length;
    if (followsSize && isUnused && values.length < 50 && (agree >= Math.max(2, differ / 2) || isWord))
      return { column, isCertain: isWord && recurs };
  }
  return undefined;
}

export function namePartCaution(sample: Sample, file: readonly number[], column: number): string {
  const parts = [column, ...file].map((part) => sample.flagFor(part)).join('+');
  return (
    `${sample.label(column)} is no part of a file's name, but seems to tell files apart: different files may have been taken as one, ` +
    `so files and misses may be too few. --columns file=${parts} uses it, and ignore=${sample.flagFor(column)} ends this caution.`
  );
}

/** How many names have sizes and how many several, and how often a name with the same value again has the same size. */
function sizeEvidence(names: readonly Row[][], column: number, sizeOf: (row: Row) => string | undefined) {
  const evidence = { sized: 0, differ: 0, agree: 0, contradict: 0 };
  for (const rows of names) {
    const sizes = new Map<string, string>();
    for (const row of rows) {
      const size = sizeOf(row);
      if (size === undefined) continue;
      if (sizes.has(row[column])) evidence[sizes.get(row[column]) === size ? 'agree' : 'contradict']++;
      sizes.set(row[column], size);
    }
    if (sizes.size > 1) evidence.sized++;
    if (new Set(sizes.values()).size > 1) evidence.differ++;
  }
  return evidence;
}

/** The same for a described table, whose header may have fields that its description does not know. */
export function cautionOfSplitNames(
  table: Table,
  file: readonly number[],
  used: readonly number[],
  sink: RowSink,
): void {
  const sample = new Sample(table, 500);
  const others = [...table.titles.keys()].filter((column) => !used.includes(column) && isScope(sample, column));
  const part = file.length > 0 && others.length > 0 ? findNamePart(sample, file, others) : undefined;
  if (part) sink.pass.log.caution(sink.name, namePartCaution(sample, file, part.column));
}
