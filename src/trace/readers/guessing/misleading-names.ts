import { InputError, quoted } from '../../../support/errors.js';
import { missingColumn } from '../fields/columns.js';
import { CLOCK_TIME, looksLikeDate } from '../fields/dates.js';
import { knownOperation } from '../fields/operations.js';
import type { Inference } from './choose-columns.js';
import { type ColumnChoice, isPointInTime } from './choose-columns.js';
import { isNumber, isPath, keyPattern } from './sample.js';

const VAGUE_FILE = keyPattern('id name key item itemid object obj resource');
const OTHER_PATHS = /refer|agent|exe|prog|cmd|command|cwd|type/;
const FILE_LIKE =
  /^(?!.*(size|type|byte|len)).*(file|obj|doc|blob|asset|content|dataset|video|image|page|block|hash|target)/;
const RECENT_EPOCH_TIME = /^1[2-9]\d{8}(\d{3}){0,3}(\.\d+)?$/;

/** Corrects a guess that the values contradict, or stops if they do not show how. `--columns` is never questioned. */
export function correctMisleadingNames(choice: ColumnChoice): Inference | undefined {
  const inference = correctTime(choice) ?? correctFile(choice);
  if (!inference) refuseOtherThanBytes(choice);
  return inference;
}

function correctTime(choice: ColumnChoice): Inference | undefined {
  if (choice.kind !== 'log' || choice.isGiven('time')) return undefined;
  const time = choice.first('time');
  return time === undefined ? findTime(choice) : replaceDurations(choice, time);
}

function datedColumns({ sample, unused }: ColumnChoice): number[] {
  const isDate = (text: string) =>
    isNumber(text) ? RECENT_EPOCH_TIME.test(text) : isPointInTime(text) || looksLikeDate(text);
  return unused.filter((column) => sample.all(column, isDate));
}

/** A table is taken to have no times only if nothing in it could be one. */
function findTime(choice: ColumnChoice): Inference | undefined {
  const { sample, unused, place } = choice;
  const hasEvents =
    choice.options.as !== undefined || choice.first('op') !== undefined || sample.repeats(choice.nameColumns) > 0;
  const dated = datedColumns(choice);
  const isOnlyDate = dated.length === 1 && !sample.some(dated[0], (text) => CLOCK_TIME.test(text));
  if (hasEvents && isOnlyDate && !isAge(choice, dated[0]))
    return { column: dated[0], holds: 'the only dates', roles: { time: dated } };
  const rises = (values: number[]) =>
    values.every((value, at) => at === 0 || value >= values[at - 1]) && values[values.length - 1] > values[0];
  const other =
    dated.at(0) ??
    unused.find((column) => sample.all(column, isNumber) && rises(sample.values(column).map(Number))) ??
    unused.find((column) =>
      /time|date|stamp|delta|interval|interarrival|^(gap|iat|tick|clock)/.test(sample.names[column].key),
    );
  if (other !== undefined) {
    const advice = `If ${sample.label(other)} is the time, give --columns time=${sample.flagFor(other)}; time=none reads a trace without times.`;
    throw missingColumn(place, 'time', sample.titles, advice);
  }
  if (hasEvents || sample.rows.length === 0) return undefined;
  throw new InputError(
    `${place} has no times and names no file twice, so it may be a listing or a log. Give --as listing or --as log.`,
  );
}

function isAge({ sample }: ColumnChoice, column: number): boolean {
  return [...sample.named('modified'), ...sample.named('accessed')].includes(column);
}

function replaceDurations(choice: ColumnChoice, time: number): Inference | undefined {
  const { sample, place } = choice;
  const texts = sample.values(time);
  if (texts.length === 0 || !texts.every((text) => isNumber(text) && Number(text) < 1e8)) return undefined;
  const [dated, ...more] = datedColumns(choice).filter((column) => !isAge(choice, column));
  const wanders = wandersAbout(texts.map(Number));
  // A native trace may be in any order, and beside other dates.
  if (!(choice.hasNativeNames ? wanders && dated !== undefined : wanders || dated !== undefined)) return undefined;
  if (dated !== undefined && more.length === 0 && !/expir|birth|born|valid/.test(sample.names[dated].key))
    return { column: dated, holds: `dates, and ${sample.label(time)} none`, roles: { time: [dated] } };
  const other =
    dated === undefined
      ? 'time=none reads it without times'
      : `time=${sample.flagFor(dated)} takes the dates in ${sample.label(dated)}`;
  throw new InputError(
    `${place}: ${sample.label(time)} holds values such as ${texts.slice(0, 3).map(quoted).join(', ')}, which look like durations rather than times. ` +
      `--columns ${other}, and time=${sample.flagFor(time)} takes them as they are.`,
  );
}

/** Late events step back too, but a trace still moves on: its second half is later than its first. */
function wandersAbout(values: readonly number[]): boolean {
  const steps = values.slice(1).map((value, index) => Math.sign(value - values[index]));
  const share = (sign: number) => steps.filter((step) => step === sign).length / steps.length;
  const [early, late] = [values.slice(0, values.length >> 1), values.slice(values.length >> 1)].map((half) =>
    half.sort((a, b) => a - b),
  );
  return Math.min(share(1), share(-1)) >= 0.25 && !(late[late.length >> 2] > early[(early.length * 3) >> 2]);
}

function correctFile(choice: ColumnChoice): Inference | undefined {
  const { sample, unused, place } = choice;
  const [file, ...more] = choice.columns.file ?? [];
  if (choice.isGiven('file') || more.length > 0 || choice.hasNativeNames || sample.titles.length === 1)
    return undefined;
  const keyOf = (column: number) => sample.names[column].key;
  const values = sample.values(file);
  const [paths, ...morePaths] = [...unused, ...(choice.columns.request ?? [])].filter(
    (column) =>
      sample.all(column, isPath) &&
      !sample.all(column, (text) => text.endsWith('/')) &&
      !OTHER_PATHS.test(keyOf(column)),
  );
  const [repeating, ...moreRepeating] = unused.filter(
    (column) => FILE_LIKE.test(keyOf(column)) && sample.repeats([column]) > 0,
  );
  const isAlwaysNew =
    /^(id|key)$/.test(keyOf(file)) && choice.kind === 'log' && values.length >= 3 && sample.repeats([file]) === 0;
  const findings: [isFound: boolean, holds: string][] = [
    [sample.all(file, (text) => text.length > 1 && knownOperation(text, {}) !== undefined), 'operations'],
    [sample.all(file, (text) => text.includes(':') && looksLikeDate(text)), 'dates'],
    [
      paths !== undefined && VAGUE_FILE.test(keyOf(file)) && !sample.some(file, (text) => /[/\\]/.test(text)),
      'no paths',
    ],
    [paths !== undefined && sample.distinct(file).length === 1 && sample.distinct(paths).length > 1, 'one name only'],
    [isAlwaysNew && repeating !== undefined, 'a new value on every row, as the id of a request would'],
    [
      isAlwaysNew && unused.length > 0 && values.every((text, at) => Number(text) === Number(values[0]) + at),
      'the numbers of the rows',
    ],
  ];
  const [, holds] = findings.find(([isFound]) => isFound) ?? [];
  if (holds === undefined) return undefined;
  const other: number | undefined = paths ?? repeating;
  // Paths that are fewer than the names may be those of their folders or servers.
  const isCertain =
    paths === undefined
      ? moreRepeating.length === 0
      : morePaths.length === 0 &&
        (isAlwaysNew
          ? sample.distinct(paths).length > 1
          : sample.distinct(paths).length >= sample.distinct(file).length);
  if (other !== undefined && isCertain)
    return { column: other, holds: `the files' names, and ${sample.label(file)} ${holds}`, roles: { file: [other] } };
  throw new InputError(
    `${place}: ${sample.label(file)} is named like a file, but holds ${holds}. Say which column names the file, as in ` +
      `--columns file=${other === undefined ? 'COLUMN' : sample.flagFor(other)}; file=${sample.flagFor(file)} takes it all the same.`,
  );
}

function refuseOtherThanBytes(choice: ColumnChoice): void {
  const { sample, place } = choice;
  const size = choice.first('size') ?? choice.first('length');
  if (size === undefined || choice.isGiven('size') || choice.isGiven('length')) return;
  const hasOtherUnit = /[([].*(block|sector|page|sec|min|char|word|pixel|line)/i.test(sample.titles[size]);
  const holdsTimes =
    sample.rows.length > 1 && sample.all(size, (text) => RECENT_EPOCH_TIME.test(text)) && !choice.hasNativeNames;
  const time = choice.first('time');
  const isShifted =
    holdsTimes && time !== undefined && sample.all(time, (text) => isNumber(text) && Number(text) < 1e8);
  if (!hasOtherUnit && !isShifted) return;
  throw new InputError(
    `${place}: ${sample.label(size)} ${isShifted ? 'seems to hold the times' : 'is not in bytes'}. ` +
      'Say which column is the size, as in --columns size=COLUMN, or give size=none.',
  );
}
