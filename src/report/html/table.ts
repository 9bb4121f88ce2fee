import { sum } from '../../support/arrays.js';
import { printable } from '../../support/printable.js';
import type { Column } from '../answer.js';
import { html, type Markup } from './markup.js';

const LONGEST_CELL = 200;
/** A phone fits about so many characters across. A wider table becomes cards if it has few rows, or else loses its lesser columns. */
const PHONE_WIDTH = 46;
const MOST_CARDS = 8;

export function htmlTable<Row>(rows: readonly Row[], given: readonly Column<Row>[]): Markup {
  const columns = withRangesUnder(given);
  const widthOf = ({ cell, range }: Ranged<Row>) =>
    Math.max(6, ...rows.flatMap((row) => [cell(row).length, range?.(row).length ?? 0]));
  const width = sum(columns.filter(({ lesser }) => lesser !== 3).map(widthOf));
  const asCards = rows.length <= MOST_CARDS && columns.length > 3 && width > PHONE_WIDTH;
  const isLeast = ({ lesser }: Column<Row>) => lesser === 3 || (lesser && !asCards && width > PHONE_WIDTH);
  const classOf = (column: Column<Row>) => `${column.text ? 'text' : 'number'}${isLeast(column) ? ' least' : ''}`;
  const cell = (row: Row, column: Ranged<Row>) => {
    const text = column.cell(row);
    const shown = printable(text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text);
    const classes = [classOf(column), column.tone?.(row), text.length > PHONE_WIDTH / 2 && 'long'];
    const title = asCards ? html` data-title='${printable(column.title)}'` : '';
    const range = column.range?.(row) ?? '-';
    return html`<td class='${classes.filter(Boolean).join(' ')}'${title}>${shown}${range === '-' ? '' : html`<small>${range}</small>`}</td>`;
  };
  const titles = columns.map(
    (column) =>
      html`<th class='${classOf(column)}'>${printable(column.title)}${column.range ? html`<small>likely</small>` : ''}</th>`,
  );
  const lines = rows.map((row) => html`<tr>${columns.map((column) => cell(row, column))}</tr>\n`);
  return html`<div class='table${asCards ? ' cards' : ''}'><table>
<thead><tr>${titles}</tr></thead>\n<tbody>\n${lines}</tbody></table></div>\n`;
}

type Ranged<Row> = Column<Row> & { range?: Column<Row>['cell'] };

/** A terminal gives a range a column of its own. Here it goes under its figure, which halves the table's width. */
function withRangesUnder<Row>(columns: readonly Column<Row>[]): Ranged<Row>[] {
  const isRange = (column?: Column<Row>) => column?.title === 'Range';
  return columns.flatMap((column, at) => {
    if (isRange(column)) return [];
    return isRange(columns[at + 1]) ? { ...column, range: columns[at + 1].cell } : column;
  });
}
