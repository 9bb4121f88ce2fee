import fc from 'fast-check';
import { expect, test } from 'vitest';
import { table } from '../../../src/report/answer.js';
import { curveSketch } from '../../../src/report/chart.js';
import { missRatioChart } from '../../../src/report/text/chart.js';
import { inWords } from '../../../src/report/text/render.js';
import { PIPE, widthOf, wrapped } from '../../../src/report/text/screen.js';
import { textTable } from '../../../src/report/text/table.js';
import { BYTES } from '../../../src/support/size-unit.js';

const terminal = (width, brief = true) => ({ width, colour: false, brief });
const widest = (text) => Math.max(...text.split('\n').map(widthOf));
const letters = (text) => [...text.replace(/\s/g, '')].sort().join('');

const words = (unit) => fc.array(fc.string({ unit, minLength: 1, maxLength: 30 }), { minLength: 1, maxLength: 5 });
const anyColumn = fc.record({
  title: words(fc.constantFrom('T', 'U')).map((list) => list.join(' ')),
  content: words(fc.constantFrom('a', 'é', '漢', '7')).map((list) => list.join(' ')),
  text: fc.boolean(),
  lesser: fc.constantFrom(undefined, 1, 2, 3),
});

test('any table fits any width, and with --all loses no letter', () => {
  const tables = fc.array(anyColumn, { minLength: 1, maxLength: 12 });
  const fits = fc.property(tables, fc.integer({ min: 40, max: 160 }), (given, width) => {
    const columns = given.map((column, at) => ({ ...column, cell: () => `${column.content}${'bcdfghjklmnp'[at]}` }));
    expect(widest(textTable([0], columns, terminal(width)))).toBeLessThanOrEqual(width);
    const whole = textTable([0], columns, terminal(width, false));
    expect(widest(whole)).toBeLessThanOrEqual(width);
    expect(new Set(letters(whole))).toEqual(new Set(letters(textTable([0], columns, PIPE))));
  });
  fc.assert(fits, { seed: 1, numRuns: 40 });
});

test('the answer comes first, then the cautions, and the last line names what was left out', () => {
  const columns = [undefined, 1, 2].map((lesser, at) => ({ title: 'ABC'[at], lesser, cell: () => '1'.repeat(18) }));
  const result = { headline: ['Buy it.'], details: () => [table([0], columns)] };
  expect(inWords({ ...result, cautions: [{ code: 'short-trace', message: 'Careful.' }] }, terminal(40))).toMatch(
    /^Buy it\.\n\nCaution \(short-trace\): Careful\.\n\n +A +B\n1+ +1+\n\n--all also shows "C"\.\n$/,
  );
  expect(inWords(result, PIPE)).toMatch(/^Buy it\.\n\n +A +B +C\n[1 ]+\n$/);
});

test('a line is not broken before a unit or within a command', () => {
  expect(wrapped('It needs 12 GiB', terminal(12))).toBe('It needs\n12 GiB');
  expect(wrapped('Now see "filetide plan --help".', terminal(25))).toBe('Now see\n"filetide plan --help".');
});

test('a chart puts a point where its axes say, and a pipe gets none', () => {
  const points = [1, 0.75, 0.5, 0.25, 0].map((missRatio, at) => ({ capacity: 1024 ** at, missRatio }));
  const lines = missRatioChart(curveSketch([{ name: 'lru', points }], BYTES), terminal(80)).split('\n');
  const ticks = [...lines.at(-3).matchAll(/┬/g)].map(({ index }) => index);
  const marksOf = (label) => ticks.map((column) => lines.find((line) => line.trim().startsWith(label))[column] === '*');
  expect(['100%', '50%', '0%'].map((label) => marksOf(label).indexOf(true))).toEqual([0, 2, 4]);
  expect(lines.at(-2).trim().split(/ {2,}/)).toEqual(['1 B', '1 KiB', '1 MiB', '1 GiB', '1 TiB']);
  expect(widest(lines.join('\n'))).toBeLessThanOrEqual(80);
  expect(missRatioChart(curveSketch([{ name: 'lru', points }], BYTES), PIPE)).toBe('');
});
