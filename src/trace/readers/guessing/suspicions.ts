import { Op } from '../../batch.js';
import { fileTypeOf } from '../fields/file-types.js';
import { knownOperation } from '../fields/operations.js';
import { codeIn, isFailureWord, isHttpStatus, isSuccessWord, isUsualStatus } from '../fields/statuses.js';
import { OP_MEANINGS, type Role, type TableKind } from '../options.js';
import type { ColumnChoice, Inference } from './choose-columns.js';
import { isNumber, keyPattern, type Sample } from './sample.js';

/** A role that a table may seem to lack, how to tell a column that has it, and what then goes wrong. */
interface Suspicion {
  role: Role;
  kinds: readonly TableKind[];
  seems: string;
  harm: string;
  fits(sample: Sample, column: number, key: string): boolean;
  /** How to read a column that fits, if that leaves no choice. An empty answer gives it the role as it is. */
  settle(choice: ColumnChoice, column: number, key: string): Partial<Inference> | undefined;
}

/** More distinct words than this are no operations or statuses. */
const MAX_WORDS = 30;
const SECTOR_BYTES = 512;

const OP_NAME = keyPattern(`(is|was)?(read|write|rw|readwrite|delete|put|get|upload)(flag|op)?
  (io|access|req|request|op|operation|transfer)(type|kind|mode|name|code|direction|dir)
  direction cmd command syscall call function func activity api apiname procedure .*(method|operation)`);
const VAGUE_OP_NAME = keyPattern('type event kind mode access dir io flag flags');
const OP_WORD =
  keyPattern(`(open|close|creat|rename|trunc|mkdir|rmdir|stage|migrat|purge|archive|restor|fetch|stor|retr).*
  .*(read|write|written|delete|upload|download).* (get|put|insert|evict|save|load)([_.-].*|obj.*|blob|file)? [rw][sma]{0,2}`);
const STATUS_NAME =
  keyPattern(`.*(status|result|outcome|success|errno|error|fail|state).* .*(response|return|exit|http)code
  rc ret retval retcode exit code respcode ok err allowed denied complete completed`);
const ERROR_NAME = /err|fail|denied/;
const NO_ERROR = '^(|-|0|[Ff]alse|FALSE|[Nn]o(ne)?|NO|ok|OK|null|NULL|NA)$';
const OFFSET_NAME = keyPattern(`.*offset.* off pos position seek start (byte|http|content)?range range(start|begin|from)
  (start|first|from)(byte|pos) bytestart (start)?sector lba lbn block(no|num|number)?`);
const BYTE_OFFSET_NAME = keyPattern(
  '(read|io|start|range)offset offsetbytes off range(start|begin|from) (start|first|from)byte bytestart',
);
const EVENT_COUNT_NAME = keyPattern(`repeat(s|count)? repetitions occurrences
  (n|num|numberof|nb)?(op|access|request|req|read|hit|view|pageview|download|event|ref|get)(e?s|s?count|cnt)`);
export const COUNT_NAME =
  keyPattern(`n num count cnt repeat(s|ed|count)? freq frequency times repetitions occurrences weight multiplicity
  (n|num|numberof|total|nb)?(op|access|request|req|read|hit|view|pageview|download|event|ref|get)(e?s|s?count|cnt)
  sample(rate|interval)`);

/** As in `FileRead` and `delete_blob`. */
const verbIn = (word: string) => word.replace(/^(file|object|blob)[_.: -]?|[_.: -]?(file|object|blob)$/i, '');

function isOperation(sample: Sample, column: number, key: string): boolean {
  const words = sample.distinct(column);
  if (words.length > MAX_WORDS) return false;
  if (words.every((word) => knownOperation(word, {}) === Op.read)) return !sample.isWhole;
  const isCode = (word: string) => /^(\d\d?|.|in|out|(in|out)(bound|going|coming))$/i.test(word);
  const known = words.filter(
    (word) =>
      (knownOperation(word, {}) ?? knownOperation(verbIn(word), {})) !== undefined ||
      (OP_WORD.test(word) && !/[/\s]/.test(word)),
  );
  return (
    known.length * 2 >= words.length ||
    OP_NAME.test(key) ||
    (VAGUE_OP_NAME.test(key) && words.length > 1 && words.every(isCode))
  );
}

function isStatus(sample: Sample, column: number, key: string): boolean {
  const words = sample.distinct(column);
  const isNamedSo = STATUS_NAME.test(key) && !key.includes('cache');
  if (words.length > MAX_WORDS) return isNamedSo && words.some((word) => /^-\d+$/.test(word));
  if (holdsHttpStatuses(sample, column)) return isNamedSo || words.length > 1 || !sample.isWhole;
  if (words.every(isUsualStatus)) return isNamedSo;
  if (!isNamedSo)
    return words.some(isSuccessWord) && words.some((word) => isFailureWord(word) && !/^(false|no)$/i.test(word));
  const isFine = (word: string) => word === '0' || isSuccessWord(word);
  if (ERROR_NAME.test(key)) return !sample.isWhole || words.some((word) => !/^(0|false|no|ok)$/i.test(word));
  if (words.every(isFine)) return !sample.isWhole;
  const isFailure = (word: string) => isFailureWord(word) || /^-\d+$|\b[45]\d\d\b/.test(word);
  return (
    words.some(isFailure) ||
    (words.length > 1 && (words.every(isNumber) || words.some(isFine) || words.some(isHttpStatus)))
  );
}

/** Most requests succeed. A server may write 0 or a code of its own for the odd one. */
function holdsHttpStatuses(sample: Sample, column: number): boolean {
  const values = sample.values(column);
  const isReadable = (text: string) => isHttpStatus(text) || /^(0|000|-1)$/.test(text);
  return (
    sample.all(column, isReadable) &&
    sample.some(column, (text) => [200, 206, 304].includes(codeIn(text))) &&
    values.filter(isUsualStatus).length >= 0.95 * values.length
  );
}

function settleStatus({ sample }: ColumnChoice, column: number, key: string): Partial<Inference> | undefined {
  const failsIf = (test: 'when' | 'unless', values: string): Partial<Inference> => ({
    roles: { status: [], ignore: [column] },
    rules: [{ [test]: { [column + 1]: values }, skip: 'failed request' }],
  });
  // 0 is success as a return code, and no answer at all among HTTP statuses.
  if (holdsHttpStatuses(sample, column) || sample.all(column, isUsualStatus))
    return sample.some(column, (text) => text === '0') ? { rules: failsIf('when', '^0$').rules } : {};
  const isYesOrNo = sample.all(column, (text) => /^([01]|true|false|yes|no)$/i.test(text));
  if (ERROR_NAME.test(key)) {
    // A count of errors, or a warning, does not say that the request failed in the end.
    const isVerdict = /^(is|has)?(err(or)?(no|code)?|fail(ed|ure)|denied)$/.test(key);
    return isVerdict && !sample.some(column, isUsualStatus) ? failsIf('unless', NO_ERROR) : undefined;
  }
  if (isYesOrNo && /^(is|was)?(success(ful)?|ok|allowed)$/.test(key))
    return failsIf('when', '^(0|[Ff]alse|FALSE|[Nn]o|NO)$');
  if (sample.all(column, (text) => /^-?\d+$/.test(text))) {
    if (/^(rc|ret(urn)?code|exit(code|status))$/.test(key)) return failsIf('unless', NO_ERROR);
    // What a system call returns is a count or a handle unless it is negative.
    return /^(ret|retval|result|exit)$/.test(key) && sample.some(column, (text) => text.startsWith('-'))
      ? failsIf('when', '^-\\d')
      : undefined;
  }
  const isVerdict = (word: string) => isSuccessWord(word) || isFailureWord(word);
  return !isYesOrNo && sample.all(column, isVerdict) && sample.some(column, isSuccessWord) ? {} : undefined;
}

function settleOperation(
  { sample, options }: ColumnChoice,
  column: number,
  key: string,
): Partial<Inference> | undefined {
  const words = sample.distinct(column);
  const [, flagged] = /^(?:is|was)?(read|write)(?:flag)?$/.exec(key) ?? [];
  if (flagged && words.every((word) => /^([01]|true|false)$/i.test(word))) {
    const [yes, no] = flagged === 'read' ? (['read', 'write'] as const) : (['write', 'read'] as const);
    return { ops: { 1: yes, true: yes, 0: no, false: no } };
  }
  const meanings = words.map((word) => knownOperation(word, options.ops) ?? knownOperation(verbIn(word), {}));
  const isNamedSo = OP_NAME.test(key) || VAGUE_OP_NAME.test(key);
  if (meanings.includes(undefined) || !(isNamedSo || new Set(meanings).size > 1)) return undefined;
  if (!meanings.some((meaning) => typeof meaning === 'number' && meaning !== Op.present)) return undefined;
  const compounds = words.flatMap((word, at) => {
    const meaning = meanings[at];
    if (knownOperation(word, options.ops) !== undefined) return [];
    return [[word, OP_MEANINGS.find((name) => knownOperation(name, {}) === meaning) ?? 'skip'] as const];
  });
  return { ops: Object.fromEntries(compounds) };
}

/** A counter that a cache keeps for each file grows from row to row, and repeats nothing. */
function settleCount(
  { sample, nameColumns }: ColumnChoice,
  column: number,
  key: string,
): Partial<Inference> | undefined {
  const counts = sample.values(column).map(Number);
  const rises = (some: number[]) => some.every((count, at) => at === 0 || count > some[at - 1]);
  const byName = sample.repeatedNames(nameColumns).map((rows) => rows.map((row) => Number(row[column])));
  const steps = byName.flatMap((some) => some.slice(1).map((count, at) => count >= some[at]));
  const isCounter = steps.length > 0 && steps.filter(Boolean).length >= 0.9 * steps.length && new Set(counts).size > 1;
  const isPlain =
    !isCounter && !(counts.length > 2 && rises(counts)) && counts.every((count) => count >= 1 && count <= 1e6);
  const hasSize = sample.named('size').length > 0;
  return isPlain && (EVENT_COUNT_NAME.test(key) || (hasSize && /^(count|cnt)$/.test(key))) ? {} : undefined;
}

function settleSize(
  { sample, unused, columns }: ColumnChoice,
  column: number,
  key: string,
): Partial<Inference> | undefined {
  const isOnly = unused.every((other) => other === column || !isSize(sample, other, sample.names[other].key));
  if (!isOnly || !sample.all(column, isNumber)) return undefined;
  if (/^(n|num)?sectors$/.test(key) && !columns.offset) return { sizeUnit: SECTOR_BYTES };
  const isOfPart = /page|block|sector|buf|batch|window|chunk|packet|queue|cache|rate|per|[kmg]bytes/.test(key);
  return /size|bytes|^sz$/.test(key) && !isOfPart ? {} : undefined;
}

function isSize(sample: Sample, column: number, key: string): boolean {
  return (
    /size|byte|length|written|transferred|sectors|blocks|^([kmg]i?b|sz|len)$/.test(key) &&
    !/^(key|header)/.test(key) &&
    sample.some(column, (text) => /^\d/.test(text))
  );
}

export const SUSPICIONS: readonly Suspicion[] = [
  {
    role: 'op',
    kinds: ['log'],
    seems: 'an operation',
    harm: 'every record was taken as a read, so reads may be too many and writes and deletes too few',
    fits: isOperation,
    settle: settleOperation,
  },
  {
    role: 'status',
    kinds: ['log'],
    seems: 'a status',
    harm: 'failed requests were taken as events, so references may be too many',
    fits: isStatus,
    settle: settleStatus,
  },
  {
    role: 'offset',
    kinds: ['log'],
    seems: 'an offset',
    harm: "the length of a range was taken as the file's size, so files may be too small",
    fits: (sample, column, key) =>
      OFFSET_NAME.test(key) &&
      !/time|utc|tz|zone|^log|kafka/.test(key) &&
      sample.all(column, (text) => /^(bytes[= ])?(\d+|0x[\da-f]+)(-\d*(\/.+)?)?$/i.test(text)) &&
      (!sample.isWhole || sample.some(column, (text) => text !== '0')),
    settle: ({ sample }, column, key) =>
      BYTE_OFFSET_NAME.test(key) && sample.all(column, (text) => /^\d+$/.test(text)) ? {} : undefined,
  },
  {
    role: 'count',
    kinds: ['log'],
    seems: 'a repeat count',
    harm: 'each row was taken as one event, so references may be too few',
    fits: (sample, column, key) =>
      COUNT_NAME.test(key) &&
      sample.all(column, (text) => /^\d+(\.0)?$/.test(text)) &&
      (!sample.isWhole || sample.some(column, (text) => Number(text) !== 1)),
    settle: settleCount,
  },
  {
    role: 'size',
    kinds: ['log', 'listing'],
    seems: 'a size',
    harm: 'every file was given 1 byte, so capacities are too small',
    fits: isSize,
    settle: settleSize,
  },
  {
    role: 'type',
    kinds: ['listing'],
    seems: 'the type of each entry',
    harm: 'folders and links were taken as files, so files are too many',
    fits: (sample, column) =>
      sample.all(column, (text) => !isNumber(text) && fileTypeOf(text) !== undefined) &&
      sample.some(column, (text) => fileTypeOf(text) === 'folder' || fileTypeOf(text) === 'link'),
    settle: () => ({}),
  },
];
