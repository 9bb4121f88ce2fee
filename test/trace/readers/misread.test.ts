import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrace } from '../../../src/trace/readers/read.js';
import { writeTrace } from '../../../src/trace/writers/write.js';
import { ROOT, scratchFolder } from '../../helpers/cli.js';
import { allEvents } from '../../helpers/events.js';
import { eventsIn, read, readPaths, saved } from './reading.js';

const fixture = (name) => join(ROOT, 'test/fixtures/misread', name);

test.each([
  ['w3c-fields-reordered.log', 'size', [500_000, 500_000]],
  ['vhost-without-port.log', 'file', ['a.example/index.html', 'b.example/index.html']],
  ['vhost-without-port.log', 'user', ['192.0.2.1', '192.0.2.2']],
  ['forwarded-for.log', 'user', ['192.0.2.9', '192.0.2.8', '192.0.2.7']],
  ['w3c-query.log', 'file', ['/download?id=1', '/download?id=2']],
  ['nginx-rewritten-uri.jsonl', 'file', ['a.example/img/a.png', 'a.example/img/b.png']],
  ['put-size.log', 'size', [7_000_000]],
  ['offset-length.csv', 'size', [1_000_000, 1_000_500]],
  ['offset-length.csv', 'sent', [1_000_000, 500]],
  ['sized.csv unsized.csv', 'size', [5000, 5000]],
  ['newest-first.csv', 'op', ['read', 'create', 'read']],
  [
    's3-double-encoded.log',
    'file',
    ['bkt/dt=2024-01-01/a.parquet', 'bkt/my file', 'bkt/dt=2024-01-01/a.parquet', 'bkt/my file', 'bkt/x'],
  ],
  ['s3-old-version-expires.log', 'op', ['create', 'create', 'read']],
  ['s3-not-modified.log', 'sent', [undefined, 0, 0, 0, 0]],
])('%s gives the right %s', async (names, column, values) => {
  const { events, cautions } = await readPaths(names.split(' ').map(fixture));
  expect(events.map((event) => event[column])).toEqual(values);
  expect(cautions).toBe('');
});

test('a comment with commas is no header', async () => {
  const { events } = await readPaths(fixture('comment-with-commas.csv'), { columns: { time: 1, file: 2, size: 3 } });
  expect(events.map(({ size }) => size)).toEqual([800, 31]);
});

test('one id on several volumes is several files', async () => {
  const { events, cautions, warnings } = await readPaths(fixture('same-id-on-volumes.csv'));
  expect(warnings).toContain('--columns file=volume+id');
  expect([events.map(({ file }) => file), cautions]).toEqual([['v0/17', 'v1/17', 'v2/17'], '']);
});

test('a row without a size keeps the known one', async () => {
  const events = await eventsIn('time,file,size\n1,a,50\n2,a,\n3,a,60\n4,a,-\n');
  expect(events.map(({ size }) => size)).toEqual([50, 50, 60, 60]);
});

test('a long log that runs backwards is turned round, ties included', async () => {
  const rows = Array.from({ length: 1500 }, (_, row) => `${row >> 2},${row}\n`);
  const events = await eventsIn(`time,file\n${rows.toReversed().join('')}`);
  expect(events.map(({ file }) => Number(file))).toEqual([...rows.keys()]);
});

test('a count repeats a row across batches', async () => {
  const events = await eventsIn('time,file,n\n1,a,1300\n2,b,0\n3,c,2\n', { columns: { count: 'n' } });
  expect(events.map(({ file }) => file).join('')).toBe(`${'a'.repeat(1300)}cc`);
});

test('inputs without times follow each other, and do not mix with others', async () => {
  const [first, second] = [saved('a\nb\na\n'), saved('id\nc\nc\n')];
  const { events } = await readPaths([first, second]);
  expect(events.map(({ time, file }) => `${time}${file}`)).toEqual(['0a', '1b', '2a', '3c', '4c']);
  await expect(readPaths([first, fixture('sized.csv')])).rejects.toThrow('has no times');
});

test.each(['csv', 'jsonl', 'parquet'])('sent comes back from %s', async (ending) => {
  const path = join(scratchFolder(), `trace.${ending}`);
  await writeTrace(
    await readTrace(saved('time,op,file,size,sent\n1,create,a,9,\n2,read,a,9,0\n3,read,a,9,\n4,read,a,9,4\n')),
    path,
  );
  expect((await readPaths(path)).events.map(({ sent }) => sent)).toEqual([undefined, 0, undefined, 4]);
});

test('a trace knows the lines of its earliest and latest times', async () => {
  const rows = Array.from({ length: 2000 }, (_, row) => `${row === 700 ? 0 : row === 900 ? 9e9 : 1e9 + row},a\n`);
  const path = saved(`time,file\n${rows.join('')}`);
  const trace = await readTrace(path, { reorder: Number.POSITIVE_INFINITY });
  await allEvents(trace);
  expect([0, 9e9, 1e9, 1e9 + 500].map(trace.placeOf)).toEqual([
    `${path}, line 702`,
    `${path}, line 902`,
    `${path}, line 2`,
    undefined,
  ]);
});

test.each(['01/Mar/2024:00:30:05 +0530', '31/dec/1999:23:59:59 -0800', '29/Feb/2024:12:00:00 +0000'])(
  '%s is read as Date reads it',
  async (time) => {
    const [event] = (await read(`h - - [${time}] "GET /a HTTP/1.1" 200 5\n`)).events;
    expect(event.time).toBe(Date.parse(time.replace(':', ' ').replaceAll('/', ' ')) / 1000);
  },
);

const reading = (name) => join(ROOT, 'test/fixtures/reading', name);

test.each([...'\u202f\u00a0\u2009\u2007\u3000', '\u200e ', ' \u200b'])(
  '%j is a space in a date and in a number',
  async (space) => {
    const text = readFileSync(reading('ps-nnbsp.csv'), 'utf8').replaceAll(/[ \u202f]/g, space);
    const events = await eventsIn(text.replace('900', `1${space}900${space}B`));
    expect(events).toMatchObject([{ time: 1676898000, size: 1900 }]);
  },
);

test('two lone quotes do not swallow the rows between them', async () => {
  await expect(readPaths(reading('stray-quote.csv'))).rejects.toThrow('line 3: a quote opens');
  await expect(read('time;file\n1;"a\n2;b"\n')).rejects.toThrow('line 2: a quote opens');
  expect((await readPaths(reading('stray-quote.csv'), { skipBadLines: true })).events).toHaveLength(53);
});

test.each(['one\ntwo', 'Dear all,\nthis, that, and more,\nand a, b, c', 'counts:\n1,2\n3,4'])(
  '%j is one cell',
  async (text) => {
    expect(await eventsIn(`time,file,size\n1,"${text}",9\n`)).toMatchObject([{ file: text }]);
    expect(await eventsIn(`time,size,file\n1,9,"${text}"\n`)).toMatchObject([{ file: text }]);
  },
);

test.each([
  ['timestamp', '45352.4166666667', 1709287200],
  ['time', '45352.4166782407', 1709287201],
  ['date', '45352', 1709251200],
  ['timestamp', '45352.416667', 45352.416667],
  ['timestamp', '45352.5', 45352.5],
  ['time', '45352.3333333333', 45352.3333333333],
])("a spreadsheet's dates are told from seconds: %s %s", async (title, text, time) => {
  expect(await eventsIn(`${title},file\n${text},a\n`)).toMatchObject([{ time }]);
});

test.each(['#VALUE!', '#N/A', '#DIV/0!', '#NAME?'])(
  "a row that starts with a spreadsheet's %s is no comment",
  async (cell) => {
    const table = (first) => `time,file,size\n1700000000,a,5\n${first},b,6\n1700000002,c,5\n`;
    await expect(read(table(cell))).rejects.toThrow(/line 3: /);
    expect((await read(table('#1700000001'))).events).toHaveLength(2);
  },
);
