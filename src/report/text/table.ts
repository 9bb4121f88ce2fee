import { printable } from '../../support/printable.js';
import { csvCell } from '../../trace/writers/csv.js';
import { listed } from '../words.js';
import { COLUMN_GAP, fitColumns, type Placed } from './fit-columns.js';
import { BOLD, DIM, PIPE, type Screen, styled, widthOf, wrapped, wrappedLines } from './screen.js';

/** One result in each of the forms that a command can print. */
export interface Printable {
  json: object;
  rows: readonly object[];
  /** The answer in a sentence or two, with its range. It is printed first, then the cautions, and then `text`. */
  answer?: string;
  /** Prose in it needs no line breaks, since it is wrapped when printed. */
  text: (screen: Screen) => string;
}

/** The answer, then the lines of `cautions`, then the tables, wrapped to the screen. */
export function inWords({ answer, text }: Printable, screen = PIPE, cautions = ''): string {
  const leftOut = new Set<string>();
  const tables = text({ ...screen, leftOut });
  const sections = answer ? [`${answer}\n`, cautions, tables] : [tables, cautions];
  if (leftOut.size > 0) sections.push(`${styled(`--all also shows ${listed([...leftOut])}.`, DIM, screen)}\n`);
  return wrapped(sections.filter(Boolean).join('\n'), screen);
}

export interface Column<Row> {
  title: string;
  cell: (row: Row) => string;
  /** Columns hold numbers, aligned right, unless they say `text`. */
  text?: boolean;
  /** A narrow terminal may leave the column out: those with 3 first, and from the right. */
  lesser?: 1 | 2 | 3;
  /** An ANSI colour code for the cell, used only where colour is wanted. */
  colour?: (row: Row) => number | undefined;
}

/** Aligned columns under their titles, fitted to the screen. */
export function textTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[], screen = PIPE): string {
  const titles = columns.map(({ title }) => printable(title));
  const cells = columns.map(({ cell }) => rows.map((row) => printable(cell(row))));
  const widest = (texts: readonly string[]) => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const longestWord = (texts: readonly string[]) => widest(texts.flatMap((text) => text.split(' ')));
  const sizes = columns.map(({ text = false, lesser = 0 }, index) => ({
    title: widthOf(titles[index]),
    titleHalf: widthInTwoLines(titles[index]),
    titleWord: longestWord([titles[index]]),
    cells: widest(cells[index]),
    cellWord: text ? longestWord(cells[index]) : 0,
    wraps: text,
    lesser: screen.brief ? lesser : 0,
  }));
  const parts =
    screen.width === Infinity
      ? [sizes.map(({ title, cells }, index) => ({ index, width: Math.max(title, cells) }))]
      : fitColumns(sizes, screen.width);

  /** The lines of a row, or without one those of the titles, which stand on their last line. */
  const linesOf = (part: readonly Placed[], row?: number) => {
    const stacks = part.map(({ index, width }) =>
      wrappedLines(row === undefined ? titles[index] : cells[index][row], width),
    );
    const height = Math.max(...stacks.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => {
      const shown = part.map(({ index, width }, at) => {
        const content = stacks[at][row === undefined ? line - height + stacks[at].length : line] ?? '';
        const padding = ' '.repeat(Math.max(0, width - widthOf(content)));
        const coloured = styled(content, row === undefined ? BOLD : columns[index].colour?.(rows[row]), screen);
        return columns[index].text ? coloured + padding : padding + coloured;
      });
      return `${shown.join(' '.repeat(COLUMN_GAP)).trimEnd()}\n`;
    }).join('');
  };
  const tables = parts.map((part) => linesOf(part) + rows.map((_, row) => linesOf(part, row)).join(''));
  for (const [index, title] of titles.entries()) {
    if (parts.flat().some((placed) => placed.index === index)) continue;
    // A title that comes twice, such as a range's, belongs to the column before it.
    const isRepeated = index > 0 && titles.indexOf(title) !== titles.lastIndexOf(title);
    screen.leftOut?.add(isRepeated ? `"${title}" of "${titles[index - 1]}"` : `"${title}"`);
  }
  return tables.join('\n');
}

function widthInTwoLines(title: string): number {
  const words = title.split(' ');
  const widths = words.map((_, at) =>
    Math.max(widthOf(words.slice(0, at).join(' ')), widthOf(words.slice(at).join(' '))),
  );
  return Math.min(...widths);
}

/** The rows' fields as CSV, with the same names and units as in JSON. A field that holds more is written as JSON. */
export function csvTable(rows: readonly object[]): string {
  const fields = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = [fields, ...rows.map((row) => fields.map((field): unknown => Reflect.get(row, field)))];
  return lines.map((values) => `${values.map(spreadsheetCell).join(',')}\n`).join('');
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which keeps it text. */
function spreadsheetCell(value: unknown): string {
  if (value === undefined || value === null || Number.isNaN(value)) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const guarded = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
  return /[;\t]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : csvCell(guarded);
}
