import { printable } from '../../support/printable.js';
import { formatShare } from '../../support/units.js';
import type { Column, Table } from '../answer.js';
import type { Sketch } from '../chart.js';
import { DIM, type Screen, styled } from './screen.js';

const ROWS = 10;
const SKYLINE_ROWS = 3;
const GREATEST_WIDTH = 100;
const AXIS_WIDTH = 6;
const TICKS = 5;
/** A mark tells curves apart where there is no colour. */
const MARKS = [
  ['*', 36],
  ['o', 33],
  ['+', 35],
  ['x', 32],
  ['#', 34],
  ['%', 31],
] as const;
const EIGHTHS = ' ▏▎▍▌▋▊▉█';
const HEIGHTS = ' ▁▂▃▄▅▆▇█';
const BAR_WIDTH = 16;
const LEAST_WIDTH_FOR_BARS = 80;

/** Miss ratios against the disk, on a scale of ratios. A pipe gets no chart. */
export function missRatioChart({ curves, unit }: Sketch & { kind: 'curves' }, screen: Screen): string {
  if (screen.width === Infinity) return '';
  const points = curves.flatMap((curve) => curve.points);
  const width = Math.min(screen.width, GREATEST_WIDTH) - AXIS_WIDTH - 1;
  const logs = points.map(({ capacity }) => Math.log(capacity));
  const [left, right] = [logs.reduce((a, b) => Math.min(a, b)), logs.reduce((a, b) => Math.max(a, b))];
  const top = roundedUp(points.reduce((most, { missRatio }) => Math.max(most, missRatio), 0));
  const columnOf = (capacity: number) => Math.round(((Math.log(capacity) - left) / (right - left)) * (width - 1));

  const grid = Array.from({ length: ROWS + 1 }, () => Array<string>(width).fill(' '));
  const markOf = (index: number) => styled(MARKS[index][0], MARKS[index][1], screen);
  for (const [index, curve] of curves.entries()) {
    for (const [at, from] of curve.points.entries()) {
      const to = curve.points[at + 1] ?? from;
      const [first, last] = [columnOf(from.capacity), columnOf(to.capacity)];
      for (let column = first; column <= last; column++) {
        const ratio = from.missRatio + ((to.missRatio - from.missRatio) * (column - first)) / (last - first || 1);
        const row = grid[ROWS - Math.round((ratio / top) * ROWS)];
        // Curves that run together take turns, so that none hides another.
        if (row[column] === ' ' || column % curves.length === index) row[column] = markOf(index);
      }
    }
  }

  const tickAt = (tick: number) => Math.round((tick * (width - 1)) / (TICKS - 1));
  const ticks = Array.from({ length: TICKS }, (_, tick) => tickAt(tick));
  let sizes = '';
  for (const column of ticks) {
    const label = unit.format(Math.round(Math.exp(left + ((right - left) * column) / (width - 1))));
    const start = Math.min(column - (label.length >> 1), width - label.length) + AXIS_WIDTH + 1;
    if (start > sizes.length) sizes = sizes.padEnd(start) + label;
  }
  const shareAt = (row: number) => (row % (ROWS / 2) === 0 ? `${formatShare(top * (1 - row / ROWS))} ` : '');
  const dim = (text: string) => styled(text, DIM, screen);
  const lines = [
    `Miss ratio by disk size:  ${curves.map(({ name }, index) => `${markOf(index)} ${printable(name)}`).join('  ')}`,
    ...grid.map((row, at) => shareAt(at).padStart(AXIS_WIDTH) + dim(shareAt(at) ? '┤' : '│') + row.join('').trimEnd()),
    dim(`${' '.repeat(AXIS_WIDTH)}└${grid[0].map((_, column) => (ticks.includes(column) ? '┬' : '─')).join('')}`),
    sizes,
  ];
  return `${lines.join('\n')}\n`;
}

/** To one digit, and no lower than 1%, so that the labels are short. */
function roundedUp(share: number): number {
  const unit = Math.max(0.01, 10 ** Math.floor(Math.log10(share)));
  return Math.ceil(share / unit - 1e-9) * unit;
}

/** A column of bars for each that has them, the longest for the greatest value. A pipe gets none. */
export function barColumns({ rows, columns }: Table, { width }: Screen): Column<number>[] {
  return columns.flatMap(({ title, bar }) => {
    if (!bar || width < LEAST_WIDTH_FOR_BARS || width === Infinity) return [];
    const greatest = Math.max(...rows.map(bar));
    const cell = (row: number) => {
      const eighths = Math.round((bar(row) / greatest) * BAR_WIDTH * 8);
      return (EIGHTHS[8].repeat(eighths >> 3) + EIGHTHS[eighths & 7]).trimEnd();
    };
    return greatest > 0 ? { title: `${title}, drawn`, text: true, cell } : [];
  });
}

/** Values side by side, each as a block of three columns whose height is its share of the greatest. */
export function skyline({ title, values, labels }: Sketch & { kind: 'skyline' }, { width }: Screen): string {
  if (width < 3 * values.length) return '';
  const greatest = Math.max(...values);
  const block = (value: number, above: number) =>
    HEIGHTS[Math.max(0, Math.min(8, Math.round((value / greatest) * SKYLINE_ROWS * 8) - 8 * above))].repeat(2);
  const rows = Array.from({ length: SKYLINE_ROWS }, (_, above) => values.map((value) => block(value, above)).join(' '));
  return [title, ...rows.reverse(), labels.join(' ')].map((line) => `${line.trimEnd()}\n`).join('');
}
