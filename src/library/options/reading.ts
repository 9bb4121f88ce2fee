import { type OpenOptions, openTrace } from '../../snapshot/open-trace.js';
import { isFields } from '../../support/documents.js';
import { noteInputs } from '../../support/output-guard.js';
import { parseDuration } from '../../support/units.js';
import { parseDate } from '../../trace/readers/fields/dates.js';
import { MAX_SECONDS } from '../../trace/readers/fields/times.js';
import { DATE_ORDERS, DECIMAL_MARKS, type ReadOptions, TABLE_KINDS, TIME_UNITS } from '../../trace/readers/options.js';
import type { Trace } from '../../trace/trace.js';
import { alsoNamed, checked, listOf, numeric, oneOf, pairs, text, type ValueKind, yesOrNo } from './values.js';

const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

const delimiter: ValueKind<string, string> = {
  async read(value) {
    const given = await text.read(value);
    return DELIMITER_NAMES.get(given) ?? given;
  },
};

export const READ_OPTIONS = {
  format: alsoNamed('inputFormat', text),
  as: oneOf(TABLE_KINDS),
  listedAt: numeric(
    'seconds since the Unix epoch, or a date such as "2024-03-01"',
    (value) => Math.abs(value) < MAX_SECONDS,
    (given) => (/^\d{9,}(\.\d+)?$/.test(given) || !/^\d{4}/.test(given) ? Number(given) : parseDate(given)),
  ),
  columns: pairs<NonNullable<ReadOptions['columns']>>('time=2', (column) =>
    /^\d+$/.test(column) ? Number(column) : column,
  ),
  ops: pairs<NonNullable<ReadOptions['ops']>>('open=read', (op) => op.toLowerCase()),
  delimiter,
  encoding: text,
  timeUnit: oneOf(TIME_UNITS),
  dateOrder: oneOf(DATE_ORDERS),
  decimalMark: oneOf(DECIMAL_MARKS),
  reorder: numeric(
    'seconds from 0, a duration such as "10m", or "all"',
    (value) => value >= 0,
    (given) => (given === 'all' ? Number.POSITIVE_INFINITY : parseDuration(given)),
  ),
  skipBadLines: yesOrNo,
  scan: yesOrNo,
} satisfies Record<keyof OpenOptions, unknown>;

const isTrace = (value: unknown) => isFields(value) && typeof value.batches === 'function';

const anyTrace = checked<Trace>('a trace from readTrace, generate or traceFromEvents', isTrace);

/** A trace may have been opened by an earlier call, so its files become inputs of the one that it is given to. */
export const aTrace: typeof anyTrace = {
  read(value) {
    const trace = anyTrace.read(value) as Trace;
    noteInputs(trace.paths ?? []);
    return trace;
  },
};

export const traceOrPaths: ValueKind<Trace | string | readonly string[], Trace> = {
  read: async (value) =>
    typeof value === 'string' || Array.isArray(value) ? openTrace(await listOf(text).read(value)) : aTrace.read(value),
};
