import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eventsIn, read, readInChunks } from './reading.js';

const MOMENT = Date.UTC(2024, 0, 31, 21, 30, 5) / 1000;
const timeOf = async (cell, options = {}) => (await eventsIn(`time\tfile\n${cell}\ta\n`, options))[0].time;
const sizeOf = async (cell, delimiter = ',', options = {}) =>
  (await eventsIn(`${['time', 'file', 'size'].join(delimiter)}\n${[1, 'a', cell].join(delimiter)}\n`, options))[0].size;

describe('times', () => {
  test.each([
    ['1706736605', 0],
    ['1706736605,25', 0.25],
    ['1.706736605e9', 0],
    ['1706736605250', 0.25],
    ['1706736605250000', 0.25],
    ['1706736605250000000', 0.25],
    ['2024-01-31T21:30:05Z', 0],
    ['2024-01-31 21:30:05.25', 0.25],
    ['2024-02-01T03:00:05+05:30', 0],
    ['2024-01-31 16:30:05-05', 0],
    ['2024-01-31 21:30:05 UTC', 0],
    ['2024/01/31 21:30', -5],
    ['31/01/2024 21:30:05', 0],
    ['1/31/24 9:30:05 PM', 0],
    ['31.01.2024 21:30:05', 0],
    ['31-Jan-2024 21:30:05', 0],
    ['[31/Jan/2024:22:30:05 +0100]', 0],
    ['Wed, 31 Jan 2024 21:30:05 GMT', 0],
    ['January 31, 2024 9:30:05 pm', 0],
    ['Wed Jan 31 21:30:05 UTC 2024', 0],
    ['20240131T213005Z', 0],
    ['20240131213005', 0],
  ])('%s is understood', async (cell, offset) => expect(await timeOf(cell)).toBe(MOMENT + offset));

  test.each([
    ['1500', { timeUnit: 'ms' }, 1.5],
    ['2', { timeUnit: 'h' }, 7200],
    ['45322.5', { timeUnit: 'excel' }, Date.UTC(2024, 0, 31, 12) / 1000],
    ['133512102050000000', { timeUnit: 'filetime' }, MOMENT],
    ['03/04/2024', { dateOrder: 'dmy' }, Date.UTC(2024, 3, 3) / 1000],
    ['03/04/2024', { dateOrder: 'mdy' }, Date.UTC(2024, 2, 4) / 1000],
  ])('%s is settled by %o', async (cell, options, time) => expect(await timeOf(cell, options)).toBe(time));

  test.each([
    ['03/04/2024', /line 2.*--date-order/],
    ['133512102050000000', /--time-unit/],
    ['2023-02-29', /line 2: the time is "2023-02-29"/],
    ['2024-01-31 25:00', /line 2/],
    ['2024-01-31 10:00 CET', /line 2/],
    ['0x10', /line 2/],
    ['', /line 2: the time is missing/],
  ])('%j is refused', (cell, message) => expect(timeOf(cell)).rejects.toThrow(message));

  test('a later date settles the order of day and month, and skipping bad lines does not', async () => {
    const [first] = await eventsIn('time,file\n03/04/2024,a\n13/04/2024,a\n');
    expect(first.time).toBe(Date.UTC(2024, 3, 3) / 1000);
    await expect(timeOf('03/04/2024', { skipBadLines: true })).rejects.toThrow('--date-order');
  });

  test('a unit that is assumed is named, and one that does not hold is refused', async () => {
    expect((await read('ts,key\n5,a\n')).warnings).toContain('--time-unit');
    expect((await read('time,file\n45322.5,a\n')).warnings).toContain('--time-unit excel');
    expect((await read('time,file\n5,a\n')).warnings).toBe('');
    await expect(read('time,file\n0,a\n200000000000,a\n')).rejects.toThrow(/line 3.*--time-unit/);
    await expect(read('time,file\n1706736605250,a\n1706736606,a\n')).rejects.toThrow(/line 3.*--time-unit/);
  });

  test('any decimal is rounded as Number rounds it', async () => {
    const digits = fc.stringMatching(/^\d{1,12}$/);
    const cells = fc.sample(fc.tuple(fc.nat(2e9), digits), { seed: 1, numRuns: 5000 }).map((parts) => parts.join('.'));
    const events = await eventsIn(`time,file\n${cells.join(',a\n')},a\n`, { reorder: Number.POSITIVE_INFINITY });
    expect(events.map(({ time }) => time)).toEqual(cells.map(Number).sort((a, b) => a - b));
  });
});

describe('sizes', () => {
  test.each([
    ['7627.0', ',', 7627],
    ['7.627E+03', ',', 7627],
    ['"7,627"', ',', 7627],
    ['2.000', ',', 2],
    ['7627,00', ';', 7627],
    ['1\u00a0234\u00a0567', ';', 1234567],
    ['1,5 KiB', ';', 1536],
    ['  12 ', '|', 12],
  ])('%s between %j is %d', async (cell, delimiter, size) => expect(await sizeOf(cell, delimiter)).toBe(size));

  test.each(['abc', '', '-', '-1', '1.5', 'NaN', 'Infinity', '0x10', '12 apples', '9007199254740993', '1e30'])(
    '%j is an error with its file and line, never 0',
    (cell) => expect(sizeOf(cell)).rejects.toThrow(/trace, line 2: the size is/),
  );

  test('2.000 between semicolons needs a decimal mark', async () => {
    await expect(sizeOf('2.000', ';')).rejects.toThrow('--decimal-mark');
    await expect(sizeOf('2.000 KB', ';')).rejects.toThrow('--decimal-mark');
    expect(await sizeOf('2.000', ';', { decimalMark: 'comma' })).toBe(2000);
    expect(await sizeOf('2.000', ';', { decimalMark: 'point' })).toBe(2);
  });
});

describe('columns', () => {
  const event = { time: 1706736605, op: 'read', file: 'a', size: 2000 };

  test.each([
    ['# Time (s), Object ID, Size [bytes]\n1706736605, a, 2000'],
    ['size_kb,filePath,timestampMs\n2,a,1706736605000'],
    ['sep=;\ntime;file;size;\n1706736605;a;2000;'],
    ['File accesses by time\nexported,today\n\ntime,file,size\n1706736605,a,2000'],
    ['id,type,path,bytes,time,timestamp\n9,pdf,a,2000,0.02,1706736605'],
    ['time,file,size,status\n1706736605,a,2000,archived'],
  ])('are found in %j', async (text) => expect(await eventsIn(text)).toEqual([event]));

  test('are mapped by name or number, with or without a header', async () => {
    const text = 'wann,was,wie viel\n1706736605,a,2000';
    expect(await eventsIn(text, { columns: { time: 'WANN', file: 2, size: 'wie viel' } })).toEqual([event]);
    expect(await eventsIn(text, { columns: { time: 1, file: 2, size: 3 } })).toEqual([event]);
    const options = { columns: { time: 1, file: 2, size: 3, op: 4 }, ops: { 0: 'read', 9: 'skip' }, delimiter: ':' };
    expect(await eventsIn('1706736605:a:2000:0\n1706736606:a:1:9', options)).toEqual([event]);
  });

  test('say what was assumed about them', async () => {
    const { formats, warnings, cautions } = await read('when,key,how,amount\n1706736605,a,PUT,5\n');
    expect(formats[0].columns).toEqual({ time: 'when', file: 'key' });
    expect(formats[0].firstEvent).toBe('read of "a", at 2024-01-31T21:30:05Z, 1 B');
    expect(warnings).toContain('size=COLUMN');
    expect(cautions).toContain('--columns op=how');
  });

  test.each([
    ['1,a,5\n', {}, /line 1: no column is named "time".*--columns/],
    ['time,size\n1,5\n', {}, /no column is named "file"/],
    ['time,file,size,Size\n1,a,2,3\n', {}, /two columns are named/],
    ['time,file,bytes\n1,a,2\n', { columns: { size: 'byts' } }, /Did you mean "bytes"/],
    ['1,a\n', { columns: { time: 1, file: 3 } }, /no column 3 for file/],
    ['1,a\n', { columns: { tme: 1 } }, /Did you mean "time"/],
  ])('are asked for in %j', (text, options, message) => expect(read(text, options)).rejects.toThrow(message));
});

test('names in a code page stay distinct, and come out right once it is named', async () => {
  const bytes = Buffer.from('time,file\n1,\xe4\xe0\n2,\x80\n', 'latin1');
  const { events, warnings } = await read(bytes);
  expect(events.map(({ file }) => file)).toEqual(['äà', '€']);
  expect(warnings).toMatch(/line 2.*--encoding/);
  expect((await eventsIn(bytes, { encoding: 'cp1251' }))[0].file).toBe('да');
});

test.each(['utf8', 'latin1'])('the first accent, in %s, may come megabytes into a file', async (encoding) => {
  const name = 'Größe';
  const text = `time,file\n${`1,${'a'.repeat(1000)}\n`.repeat(3000)}2,${name}\n`;
  const { events, warnings } = await read(Buffer.from(text, encoding));
  expect(events.at(-1).file).toBe(name);
  expect(warnings.includes('line 3002')).toBe(encoding === 'latin1');
});

test('a name in UTF-8 is one file, whatever code page stands beside it', async () => {
  const bytes = Buffer.from(
    'time,file,user\n1,caf\xc3\xa9,ann\n2,caf\xc3\xa9,Ren\xe9\n3,caf\xc3\xa9/\x80,ann\n',
    'latin1',
  );
  expect((await eventsIn(bytes)).map(({ file }) => file)).toEqual(['café', 'café', 'café/€']);
});

test.each([
  ['\ufeff時,file\n1,a\n', { columns: { time: 1 } }],
  ['1\ta\r\n2\ta\r\n', { columns: { time: 1, file: 2 } }],
])('UTF-16 is found in a file as short as %j', async (text, options) => {
  for (const bytes of [Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    expect((await eventsIn(bytes, options))[0]).toMatchObject({ time: 1, file: 'a' });
  }
});

test('UTF-32 is refused by name, and not taken for binary records', async () => {
  const letters = Uint32Array.from(`\ufefftime,file\n${'1,a\n'.repeat(40)}`, (letter) => letter.charCodeAt(0));
  await expect(read(Buffer.from(letters.buffer))).rejects.toThrow('cannot read the encoding "utf-32le"');
});

test('born and seen may be in another epoch unit than time', async () => {
  const [event] = await eventsIn('time,op,file,born,seen\n1706736605000,present,a,1690000000,1700000000000000\n');
  expect(event).toMatchObject({ time: 1706736605, born: 1690000000, seen: 1700000000 });
});

test('a status counts however its number is written, and an empty method is no read', async () => {
  const { leftOut } = await read('time,file,status\n1,a,404.0\n2,a,3.01e2\n');
  expect(leftOut).toEqual({ 'failed request (status 404)': 1, 'redirect (status 301)': 1 });
  await expect(read('time,file,method\n1,a,\n')).rejects.toThrow('line 2: the op is missing');
});

test('an IBM trace is in milliseconds under any header', async () => {
  const { events, leftOut } = await read('Trace 43\nZeit Was Objekt\n1500 REST.GET.OBJECT ab 9 0 0\n');
  expect([events, leftOut]).toEqual([
    [{ time: 1.5, op: 'read', file: 'ab', size: 9, sent: 1 }],
    { 'line above the table': 1 },
  ]);
});

test('ISO dates are read as Date reads them', async () => {
  const moments = fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 4e12 })), { seed: 1, numRuns: 1000 })
    .sort((a, b) => a - b);
  const events = await eventsIn(`time,file\n${moments.map((ms) => `${new Date(ms).toISOString()},a\n`).join('')}`);
  expect(events.map(({ time }) => time)).toEqual(moments.map((ms) => ms / 1000));
});

test.each([',', '\t', ' '])('plain lines split by %j read as they do the general way', async (delimiter) => {
  const junk = fc.string({ unit: fc.constantFrom(...'00123456789. -e#é\t\v'), maxLength: 19 });
  const or = (...usual) => fc.oneof({ arbitrary: fc.oneof(...usual), weight: 5 }, { arbitrary: junk, weight: 1 });
  const whole = fc.oneof(fc.nat(), fc.bigInt(0n, 2n ** 54n));
  const time = fc.tuple(fc.nat(), fc.nat()).map((parts) => parts.join('.'));
  const op = fc.constantFrom('read', 'GET', 'present', 'delete', 'HEAD');
  const row = fc.tuple(or(time, fc.nat()), or(op), or(whole, junk), or(whole), or(fc.constant('')), or(whole, junk));
  const lines = fc.sample(row, { seed: 1, numRuns: 3000 }).map((cells) => cells.join(delimiter));
  // A quoted cell sends its line the general way.
  const readWith = (first) => {
    const header = ['note', 'time', 'op', 'file', 'size', 'born', 'user'].join(delimiter);
    const body = ['1', 'read', 'a', '1', '5', 'b'].join(delimiter);
    const text = [header, ...[body, ...lines].map((line) => first + delimiter + line)].join('\r\n');
    return readInChunks(Buffer.from(text), [9999], { ...options, delimiter });
  };
  const options = { skipBadLines: true, reorder: Number.POSITIVE_INFINITY, timeUnit: 's', decimalMark: 'point' };
  const general = await readWith('"x"');
  expect(general.events.length).toBeGreaterThan(300);
  expect(await readWith('x')).toEqual(general);
});
