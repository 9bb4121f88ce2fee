import { isUtf8 } from 'node:buffer';
import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from '../../../../vendor/hyparquet/index.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';

// The logical types of Parquet's LogicalTypes.md, each as the text that a CSV would hold. No digit is lost on the way.

export type StoredValue = number | bigint | boolean | Uint8Array;

export interface ValueType {
  text(value: StoredValue): string;
  /** Whether its text is seconds or a date, whatever the column's name says. */
  isTime?: boolean;
}

const PLACES: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const UNIX_EPOCH_JULIAN_DAY = 2_440_588n;
/** The years 1 to 9999. */
const WRITABLE_DAYS = { from: -719_162, to: 2_932_896 };

/** Undefined for a type that has no meaning as a cell, or that is newer than this list. */
export function valueTypeOf(element: SchemaElement): ValueType | undefined {
  const { type, logical_type: logical, converted_type: converted = '' } = element;
  // Older writers give only the converted type, such as TIMESTAMP_MICROS or UINT_32.
  const [oldKind, oldUnit] = converted.split('_');
  const places = PLACES[logical && 'unit' in logical ? logical.unit : oldUnit];
  switch (logical ? logical.type : oldKind) {
    case 'TIMESTAMP':
      return { isTime: true, text: timestampIn(places) };
    case 'DATE':
      return { isTime: true, text: (days) => dateText(Number(days)) };
    case 'TIME':
      return { isTime: true, text: (count) => clockText(integerOf(count), places) };
    case 'INTERVAL':
      return { isTime: true, text: (value) => intervalText(bufferOf(value)) };
    case 'DECIMAL': {
      const scale = logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0);
      return scale >= 0 && scale <= 1000 ? { text: (value) => decimalText(integerOf(value), scale) } : undefined;
    }
    case 'INTEGER':
      return { text: logical?.type === 'INTEGER' && logical.isSigned ? String : unsignedText };
    case 'UINT':
      return { text: unsignedText };
    case 'FLOAT16':
      return { text: (value) => floatText(parseFloat16(bufferOf(value))) };
    case 'UUID':
      return { text: (value) => hexOf(value).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') };
    case 'UTF8':
    case 'STRING':
    case 'ENUM':
    case 'JSON':
      return { text: stringOf };
    case 'INT':
    case 'NULL':
    case '':
      return type && PHYSICAL_TYPES[type];
    default:
      return undefined;
  }
}

const nanosecondsText = timestampIn(9);

const PHYSICAL_TYPES: Record<NonNullable<SchemaElement['type']>, ValueType> = {
  BOOLEAN: { text: String },
  INT32: { text: String },
  INT64: { text: String },
  // Impala's, Hive's and Spark's timestamp: a Julian day above 64 bits of nanoseconds.
  INT96: {
    isTime: true,
    text(value) {
      const days = (integerOf(value) >> 64n) - UNIX_EPOCH_JULIAN_DAY;
      return nanosecondsText(days * 86_400_000_000_000n + BigInt.asUintN(64, integerOf(value)));
    },
  },
  FLOAT: { text: floatText },
  DOUBLE: { text: floatText },
  BYTE_ARRAY: { text: stringOf },
  FIXED_LEN_BYTE_ARRAY: { text: hexOf },
};

/** Midnight is written as a date, because pandas stores dates so, and a time of day may be in the next column. */
function timestampIn(places: number): ValueType['text'] {
  const perDay = BigInt(SECONDS_PER_DAY) * 10n ** BigInt(places ?? 0);
  return (value) => {
    const count = integerOf(value);
    return count % perDay === 0n ? dateText(Number(count / perDay)) : decimalText(count, places);
  };
}

function dateText(days: number): string {
  if (days < WRITABLE_DAYS.from || days > WRITABLE_DAYS.to) return String(days * SECONDS_PER_DAY);
  return new Date(days * SECONDS_PER_DAY * 1000).toISOString().slice(0, 10);
}

function clockText(count: bigint, places: number): string {
  const [whole, fraction] = decimalText(count, places).split('.');
  const seconds = Number(whole);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':') + (fraction ? `.${fraction}` : '');
}

/** Months, days and milliseconds. A month has no length in seconds, so it is left as words, which no time accepts. */
function intervalText(bytes: Buffer): string {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => bytes.readUInt32LE(at));
  const seconds = decimalText(BigInt(days) * 86_400_000n + BigInt(milliseconds), 3);
  return months === 0 ? seconds : `${months} months and ${seconds} s`;
}

/** Without zeros at the end, so that 1000.000 is a whole number, and cannot be taken for a million. */
function decimalText(count: bigint, places: number): string {
  if (places === 0) return String(count);
  const digits = String(count < 0 ? -count : count).padStart(places + 1, '0');
  const point = digits.length - places;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end--;
  return `${count < 0 ? '-' : ''}${digits.slice(0, point)}${end > point ? '.' : ''}${digits.slice(point, end)}`;
}

/** Bytes are a number in two's complement, the highest first. */
function integerOf(value: StoredValue): bigint {
  if (typeof value !== 'object') return BigInt(value);
  return BigInt.asIntN(value.length * 8, BigInt(`0x0${hexOf(value)}`));
}

function unsignedText(value: StoredValue): string {
  return String(typeof value === 'bigint' ? BigInt.asUintN(64, value) : Number(value) >>> 0);
}

/** A number's shortest text reads back as the same number. */
function floatText(value: StoredValue): string {
  return Number.isNaN(value) ? '' : String(value);
}

/** Bytes that are not UTF-8 are not blurred, which could merge two names. */
function stringOf(value: StoredValue): string {
  const bytes = bufferOf(value);
  const text = bytes.toString();
  return !text.includes('\ufffd') || isUtf8(bytes) ? text : `0x${hexOf(bytes)}`;
}

function hexOf(value: StoredValue): string {
  return bufferOf(value).toString('hex');
}

function bufferOf(value: StoredValue): Buffer {
  if (typeof value !== 'object') throw new Error('a column of numbers is marked as one of bytes');
  return Buffer.from(value.buffer, value.byteOffset, value.length);
}
