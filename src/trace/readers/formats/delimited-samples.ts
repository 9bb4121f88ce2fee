import { CellSplitter } from './cell-splitter.js';

/** Where the table lies in a delimited text. */
export interface Layout {
  delimiter: string;
  /** All empty if there is no header. */
  titles: readonly string[];
  /** The line of the header, or 0. */
  headerLine: number;
  /** The first line that may hold a record. */
  firstLine: number;
  /** Whether records may have more cells than there are titles, or lack some that are not used. */
  mayVary?: boolean;
  /** The column of paths that runs to the end of the line, delimiters and all. */
  restFrom?: number;
  /** Whether those paths begin with `/` or `./`, so that words before that belong to the cell before. */
  hasRootedPaths?: boolean;
  /** Whether `#Fields:` lines name the columns. */
  hasDirectives?: boolean;
}

export interface SampleRecord {
  line: number;
  nextLine: number;
  cells: string[];
}

/** The records of `head` that are not blank. */
export function* sampleRecords(
  head: Buffer,
  delimiter: string,
  restFrom?: number,
  hasRootedPaths?: boolean,
): Iterable<SampleRecord> {
  const splitter = new CellSplitter(delimiter, restFrom, hasRootedPaths);
  // The splitter undoes quotes in place.
  const block = head.includes('""') ? Buffer.from(head) : head;
  for (let at = 0, line = 1; at < block.length; line += splitter.lines) {
    at = splitter.scan(block, at, true);
    const cells = splitter.cells.texts();
    if (delimiter === ' ' && cells.at(-1) === '') cells.pop();
    if (cells.some(Boolean)) yield { line, nextLine: line + splitter.lines, cells };
  }
}

/** The commonest number of cells in a record that is no comment, and the larger of two that are as common. */
export function usualWidth(records: readonly SampleRecord[]): number {
  const others = records.filter(({ cells }) => !cells[0].startsWith('#'));
  const widths = (others.length > 0 ? others : records).map(({ cells }) => cells.length);
  const count = (width: number) => widths.filter((other) => other === width).length;
  return [...new Set(widths)].sort((a, b) => count(b) - count(a) || b - a)[0] ?? 0;
}
