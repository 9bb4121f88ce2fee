import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/support/errors.js';
import { listFormats } from '../../../src/trace/readers/descriptions/catalogue.js';
import { read, zstdFrame } from './reading.js';

const HEADER = 'time,op,file,size\n1,read,a,5\n';
const OBJECT = '{"time":1,"file":"a","size":5}\n';
const REQUEST = 'h - - [01/Mar/2024:00:00:00 +0000] "GET /a HTTP/1.1" 200 5\n';

const BAD_LINES = [
  [`${HEADER}2,read,a\n3,read,b,1\n`, /line 3: it has 3 cells, but the header has 4/],
  [`${HEADER}2,read,a,1,400\n3,read,b,1\n`, /line 3: it has 5 cells/],
  [`${HEADER}2,raed,a,5\n3,read,b,1\n`, /line 3: the op is "raed". Did you mean "read"/],
  [`${HEADER}2,read,,5\n3,read,b,1\n`, /line 3: the file has no name/],
  [`${HEADER}2,read,"a,5\n3,read,"b",1\n`, /line 3: a quoted cell is not closed/],
  [`${HEADER}2,read,"a\r\nb",5\r\n3,read,b`, /line 5: it has 3 cells/],
  [`${HEADER}3,read,b,1\nLater,,,6\n`, /line 4: the time is "Later"/],
  [`${OBJECT}{"time":2,"file":"a\n${OBJECT}`, /line 2: expected a closing quote/],
  [`${OBJECT}{"time":2,"file":"b"}\n${OBJECT}`, /line 2: the size is missing/],
  [`${OBJECT}{"time":2,"file":a,"size":1}\n${OBJECT}`, /line 2: expected a JSON value/],
  [`${OBJECT}{"time":2,"file":"a","file":"b","size":1}\n${OBJECT}`, /line 2: it has "file" twice/],
  [`${OBJECT}${OBJECT.trim()}${OBJECT}${OBJECT}`, /line 2: expected the end of the line/],
  [`${REQUEST}${REQUEST.slice(0, 45)}\n${REQUEST}`, /line 2: found "h - -/],
  [`${REQUEST}${REQUEST.replace('01/Mar', '32/Mar')}${REQUEST}`, /line 2: the time is/],
];

test.each(BAD_LINES)('a bad line in %j stops the run, or is counted if it may be skipped', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
  const { events, leftOut } = await read(text, { skipBadLines: true });
  expect(events).toHaveLength(2);
  expect(leftOut).toEqual({ 'bad line': 1 });
});

test.each([
  ['nothing', '', /trace is empty/],
  ['blank lines', '\ufeff\n \n', /trace is empty/],
  ['half a JSON list', '[\n{"time":1,"file":"a"},\n{"time"', /record 2: the JSON is cut short/],
  ['other binary data', Buffer.alloc(99, 1), /not a trace in a known format/],
  ['half a Parquet file', 'PAR1\x15\x04 and no footer', /Parquet data is damaged/],
  ['half a UTF-16 letter', Buffer.from(`\ufeff${HEADER}`, 'utf16le').subarray(0, -1), /not valid utf-16le/],
  ['an endless first line', 'x'.repeat(2 ** 21), /line 1: the line is longer than 1 MiB/],
  ['an endless later line', HEADER + 'x'.repeat(2 ** 21), /line 3: the line is longer than 1 MiB/],
  ['deep nesting', `${OBJECT}{"a":${'['.repeat(100_000)}\n`, /line 2: it nests more than 64 levels/],
  ['a field that comes late', `${OBJECT.repeat(40_000)}{"time":1,"op":"write"}`, /line 40001.*--columns op=op/],
])('%s is refused even when bad lines are skipped', (_, content, message) =>
  expect(read(content, { skipBadLines: true })).rejects.toThrow(message),
);

test('a header alone is a trace without events, and a repeated one is counted', async () => {
  expect((await read('time,file\n')).events).toEqual([]);
  expect((await read(HEADER + HEADER)).leftOut).toEqual({ 'repeated header': 1 });
});

test('an oracleGeneral file that is cut short names the record', () =>
  expect(read(Buffer.alloc(60))).rejects.toThrow(/record 3: it is cut short after 12 of 24 bytes/));

test.each([
  ['gzip', gzipSync],
  ['zstd', (bytes) => zstdFrame(bytes, 29)],
])('%s data that is cut anywhere is refused', async (method, compress) => {
  const whole = compress(Buffer.from(`${HEADER}${'2,read,b,1\n'.repeat(5)}`));
  for (let length = 4; length < whole.length; length++) {
    await expect(read(whole.subarray(0, length), { skipBadLines: true })).rejects.toThrow(
      `its ${method} data is damaged or cut short`,
    );
  }
  await expect(read(whole.subarray(0, -9))).rejects.toThrow(/trace, line \d: its/);
});

test('a changed byte in zstd data fails its checksum', async () => {
  // Written by the zstd program, which stored so short a text almost as it is.
  const frame = Buffer.from(
    '28b52ffd0458a9010074696d652c66696c652c73697a650a312c66697273742c313233343536370a322c7365636f6e642c38390a332c74686972642c300a19c7345a',
    'hex',
  );
  expect((await read(frame)).events.map(({ size }) => size)).toEqual([1234567, 89, 0]);
  frame[frame.indexOf('1234567')]++;
  await expect(read(frame)).rejects.toThrow('wrong checksum');
});

test.each(listFormats().flatMap(({ name }) => (name === 'csv' ? [] : [name])))(
  'a table is refused when it is said to be %s',
  (format) => expect(read(HEADER, { format })).rejects.toThrow(InputError),
);
