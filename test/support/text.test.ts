import { expect, test } from 'vitest';
import { csvTable } from '../../src/report/csv.js';
import { textTable } from '../../src/report/text/table.js';
import { parseDuration, parseSize } from '../../src/support/units.js';

test.each([
  ['4096', 4096],
  ['1.5 KB', 1500],
  ['4GiB', 2 ** 32],
  ['2tracks', 14_400],
  ['21tb', 21e12],
])('%s is %d bytes', (text, bytes) => expect(parseSize(text)).toBe(bytes));

test.each(['', '-1', '4G', '1,5GB', '9000PB'])('"%s" is not a size', (text) =>
  expect(() => parseSize(text)).toThrow('is not a size'),
);

test('a duration needs its unit', () => {
  expect(['90s', '2m', '1.5h', '2w'].map(parseDuration)).toEqual([90, 120, 5400, 1_209_600]);
  expect(() => parseDuration('30')).toThrow('is not a duration');
});

test('text that a spreadsheet would run stays text, and numbers stay numbers', () => {
  const rows = ['=1+1', '@sum', ' +1', 'a;=1', 'a,"b"'].map((name) => ({ name, change: -1 }));
  expect(csvTable(rows)).toBe(`name,change\n'=1+1,-1\n'@sum,-1\n' +1,-1\n"a;=1",-1\n"a,""b""",-1\n`);
});

test('control characters do not reach the terminal', () => {
  expect(textTable(['a\x1b[2J\nb'], [{ title: 'Name', text: true, cell: (name) => name }])).toBe(
    'Name\na\\x1b[2J\\x0ab\n',
  );
});
