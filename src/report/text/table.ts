import { printable } from '../../support/printable.js';
import type { Column, Tone } from '../answer.js';
import { COLUMN_GAP, fitColumns, type Placed } from './fit-columns.js';
import { BOLD, DIM, PIPE, styled, widthOf, wrappedLines } from './screen.js';

const COLOURS: Record<Tone, number> = { good: 32, bad: 31, unsure: 33, quiet: DIM };
const colourOf = (tone?: Tone) => tone && COLOURS[tone];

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
        const coloured = styled(content, row === undefined ? BOLD : colourOf(columns[index].tone?.(rows[row])), screen);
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
