import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { worded } from '../../../../src/support/caution.js';
import { withListeners } from '../../../../src/support/running-call.js';
import { valueTypeOf } from '../../../../src/trace/readers/parquet/values.js';
import { ROOT, scratchFolder } from '../../../helpers/cli.js';
import { tarOf, zipOf } from '../packers.js';
import { eventsIn, read, readPaths, saved } from '../reading.js';

const fixture = (name) => join(ROOT, 'test/fixtures/parquet', name);
const FIRST_SECOND = Date.UTC(2024, 0, 31, 21, 30, 5) / 1000;

test.each([
  ['hive', 'op', ['read', 'create', 'delete']],
  ['hive-bucket', 'file', ['b0/index.html', 'b1/index.html', 'b2/index.html']],
  ['spark-temporary', 'file', ['f0', 'f1', 'f2']],
  ['date-time.parquet', 'time', [0, 1, 2].map((second) => FIRST_SECOND + second + 0.123456)],
  ['date-timestr.parquet', 'time', [FIRST_SECOND, FIRST_SECOND, FIRST_SECOND]],
  ['dec18-id.parquet', 'file', [0, 1, 2, 3, 4, 5].map((last) => `90071992547409920${last}`)],
  ['u64v2.parquet', 'size', [4_000_000_000, 4_000_000_001, 4_000_000_002]],
  ['u64v2.parquet', 'file', [0, 1, 2].map((last) => `1844674407370955161${last}`)],
  ['struct-size.parquet', 'size', [1000, 1000, 1000]],
  ['interval.parquet', 'file', ['f0', 'f1', 'f2']],
  ['z-lz4_raw.parquet', 'file', ['f0', 'f1', 'f2']],
])('%s gives the right %s', async (name, field, expected) => {
  const values = (await readPaths(fixture(name))).events.map((event) => event[field]);
  expect(name.endsWith('.parquet') ? values.slice(0, expected.length) : values).toEqual(expected);
});

test('a list or a map cannot be a size', async () => {
  const path = fixture('struct-size.parquet');
  await expect(readPaths(path, { columns: { size: 'l' } })).rejects.toThrow('the column "l" holds lists');
  await expect(readPaths(path, { columns: { user: 'm' } })).rejects.toThrow('the column "m" holds maps');
});

test.each([zipOf, tarOf])('partitions are found inside an archive', async (pack) => {
  const bytes = readFileSync(fixture('hive/op=read/data_0.parquet'));
  const members = [
    ['op=write/user=a%2Fb%20c/0.parquet', bytes],
    ['op=write/user=__HIVE_DEFAULT_PARTITION__/size=7/0.parquet', bytes],
  ];
  expect((await eventsIn(pack(members))).map(({ op, user, size }) => [op, user, size])).toEqual([
    ['write', undefined, 10],
    ['write', 'a/b c', 10],
  ]);
});

test('partition folders of text files, whose columns are not read, raise a caution', async () => {
  const folder = join(scratchFolder(), 'op=delete', 'day=3');
  mkdirSync(folder, { recursive: true });
  const cautions = [];
  await withListeners({ onCaution: (caution) => cautions.push(worded(caution)) }, () =>
    readPaths(saved('time,file,size\n1,a,5\n', 'part-0.csv', folder)),
  );
  expect(cautions[0]).toEqual({ code: 'unused-column', message: expect.stringContaining('"op"') });
});

const bytes = (hex) => Buffer.from(hex, 'hex');
const logical = (type, more = {}) => ({ logical_type: { type, ...more } });

test.each([
  [logical('TIMESTAMP', { unit: 'NANOS' }), 1706736605000000001n, '1706736605.000000001'],
  [{ converted_type: 'TIMESTAMP_MILLIS' }, -1500n, '-1.5'],
  [logical('TIMESTAMP', { unit: 'MICROS' }), 86_400_000_000n, '1970-01-02'],
  [{ type: 'INT96' }, (2_440_589n << 64n) + 5_000_000_000n, '86405'],
  [logical('DATE'), -1, '1969-12-31'],
  [{ converted_type: 'TIME_MILLIS' }, 3_661_010, '01:01:01.01'],
  [logical('TIME', { unit: 'NANOS' }), 0n, '00:00:00'],
  [{ converted_type: 'INTERVAL' }, bytes('0000000001000000f4010000'), '86400.5'],
  [{ converted_type: 'INTERVAL' }, bytes('020000000000000000000000'), '2 months and 0 s'],
  [logical('DECIMAL', { scale: 2 }), bytes('ff85'), '-1.23'],
  [{ converted_type: 'DECIMAL', scale: 3 }, 1_000_000, '1000'],
  [logical('DECIMAL', { scale: 0 }), bytes('00ffffffffffffffffff'), '4722366482869645213695'],
  [logical('INTEGER', { isSigned: true }), -1, '-1'],
  [logical('INTEGER', { isSigned: false }), -1, '4294967295'],
  [{ converted_type: 'UINT_64' }, -1n, '18446744073709551615'],
  [logical('FLOAT16'), bytes('003e'), '1.5'],
  [logical('UUID'), bytes('00112233445566778899aabbccddeeff'), '00112233-4455-6677-8899-aabbccddeeff'],
  [logical('STRING'), bytes('efbbbf61'), '\ufeffa'],
  [{ type: 'BYTE_ARRAY' }, bytes('61ff'), '0x61ff'],
  [{ type: 'DOUBLE' }, Number.NaN, ''],
  [logical('BSON'), bytes('00'), undefined],
  [{ type: 'INT32', logical_type: { field_99: {} } }, 1, undefined],
])('a value of %o is the right text', (element, value, text) => {
  expect(valueTypeOf(element)?.text(value)).toBe(text);
});

const COUNT = 700;
const series = (value) => Array.from({ length: COUNT }, (_, row) => value(row));

test.each([
  ['PLAIN', 'PLAIN'],
  ['RLE_DICTIONARY', 'RLE_DICTIONARY'],
  ['DELTA_BINARY_PACKED', 'DELTA_BYTE_ARRAY'],
  ['BYTE_STREAM_SPLIT', 'DELTA_LENGTH_BYTE_ARRAY'],
])('columns in %s and %s, with nulls and pages of unequal length, stay in step', async (numbers, texts) => {
  const expected = series((row) => ({
    time: row,
    file: `dir/${row % 50}`,
    size: row * 2 ** 33,
    user: row % 3 ? `u${row}` : undefined,
  }));
  const column = (name, type, encoding, convert) => ({
    name,
    type,
    encoding,
    data: expected.map((row) => convert(row[name])),
  });
  const columnData = [
    column('time', 'INT32', numbers, Number),
    column('file', 'STRING', texts, String),
    column('size', 'INT64', numbers, BigInt),
    column('user', 'STRING', texts, (user) => user ?? null),
  ];
  const events = await eventsIn(Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 300, pageSize: 200 })));
  expect(events.map(({ time, file, size, user }) => ({ time, file, size, user }))).toEqual(expected);
});

test('an encrypted file is refused as such', () =>
  expect(read(Buffer.from('PARE\x20\0\0\0 secret \x05\0\0\0PARE'))).rejects.toThrow('encrypted'));
