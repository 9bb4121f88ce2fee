import { isMissingText } from '../fields/cells.js';
import { firstOf, type Row, SAMPLE_ROWS, type Table } from '../fields/columns.js';
import { isFooter } from '../listings/totals.js';
import { type ColumnName, candidatesFor, type NameKind, parseColumnName } from './column-names.js';

/** The first rows of a table, which every guess and caution goes by. */
export class Sample {
  readonly titles: Row;
  readonly names: ColumnName[];
  readonly rows: Row[];
  /** Whether these are all its rows. If not, a column that is dull so far may not stay so. */
  readonly isWhole: boolean;
  private readonly filled: string[][] = [];
  private readonly distincts: string[][] = [];

  constructor(table: Table, rows = SAMPLE_ROWS) {
    this.titles = table.titles;
    this.names = table.titles.map(parseColumnName);
    // Comments, repeated headers and totals are among the records.
    const isRecord = (row: Row) =>
      !row[0]?.startsWith('#') &&
      !row.every((cell, at) => cell === this.titles[at]) &&
      !isFooter(row, this.titles.length);
    const first = firstOf(table.samples(), rows);
    this.rows = first.filter(isRecord);
    this.isWhole = first.length < rows;
  }

  named(kind: NameKind): number[] {
    return candidatesFor(kind, this.names);
  }

  /** The values of a column, without those that are missing. */
  values(column: number): string[] {
    this.filled[column] ??= this.rows.map((row) => row[column] ?? '').filter((text) => !isMissingText(text));
    return this.filled[column];
  }

  /** Whether any of a column's first distinct values passes the test. */
  some(column: number, test: (text: string) => boolean): boolean {
    return this.distinct(column).some(test);
  }

  /** Whether a column has values, and its first distinct ones all pass the test. */
  all(column: number, test: (text: string) => boolean): boolean {
    return this.values(column).length > 0 && this.distinct(column).every(test);
  }

  distinct(column: number): string[] {
    this.distincts[column] ??= firstOf(new Set(this.values(column)), 50);
    return this.distincts[column];
  }

  /** How many rows name a file that an earlier one has named. */
  repeats(file: readonly number[]): number {
    return this.rows.length - new Set(this.rows.map((row) => nameIn(row, file))).size;
  }

  /** The rows of each name that comes more than once. */
  repeatedNames(file: readonly number[]): Row[][] {
    const rowsByName = new Map<string, Row[]>();
    for (const row of this.rows) {
      const name = nameIn(row, file);
      if (!rowsByName.get(name)?.push(row)) rowsByName.set(name, [row]);
    }
    return [...rowsByName.values()].filter((rows) => rows.length > 1);
  }

  /** How `--columns` can name a column. */
  flagFor(column: number): string {
    const title = this.titles[column];
    const isSimple =
      /^[A-Za-z_@][\w.@-]{0,40}$/.test(title) && title !== 'none' && this.titles.indexOf(title) === column;
    return isSimple ? title : String(column + 1);
  }

  /** How a message names a column. */
  label(column: number): string {
    const title = this.titles[column];
    return title ? `column ${JSON.stringify(title.slice(0, 60))}` : `column ${column + 1}`;
  }
}

/** Matches any of these expressions, which have blanks between them, as a whole and in any letter case. */
export function keyPattern(expressions: string): RegExp {
  return new RegExp(`^(${expressions.trim().split(/\s+/).join('|')})$`, 'i');
}

function nameIn(row: Row, file: readonly number[]): string {
  return file.map((column) => row[column] ?? '').join('\n');
}

export const isNumber = (text: string) => /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
export const isPath = (text: string) =>
  /^(\.{0,2}\/|[a-z]:\\|\\\\|\w+:\/\/)\S|^[^\s/]+\/[^/]+(\.\w{1,8}$|\/[^/]*[a-z])/i.test(text);
