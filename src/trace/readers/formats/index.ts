import { InputError } from '../../../support/errors.js';
import { type ByteInput, peek } from '../byte-input.js';
import { shippedFormats } from '../descriptions/catalogue.js';
import { formatOfText } from '../descriptions/recognise.js';
import type { Format } from '../descriptions/schema.js';
import { firstLines } from '../lines.js';
import type { ReadOptions } from '../options.js';
import type { RowSink } from '../row-sink.js';
import { inWholeLines } from '../text-input.js';
import { isText, openDelimited } from './delimited.js';
import type { RowSource, TraceReader } from './format.js';
import { isJsonLines, jsonFormatOf, openJsonLines } from './json-lines.js';
import { jsonRecordLines, type RecordFinder } from './json-records.js';
import { NCDU_START, ncduEntries } from './ncdu.js';
import { oracleGeneral } from './oracle-general.js';
import { parquet } from './parquet.js';
import { ignoresColumns, openPatternLines } from './pattern-lines.js';

export const BINARY_READERS: readonly TraceReader[] = [parquet, oracleGeneral];

/** How filetide's own traces start. No description is loaded for them. */
const NATIVE_START = /^(time,(op,)?file\b|\{"time":[\d.]+,"op":"\w+","file":)/;
/** The name of the list that an object opens with. S3 may say first whether, and where, the list is cut off. */
const FIRST_LIST = /^\s*\{\s*(?:"(?:IsTruncated|\w*Marker)"\s*:[^,]*,\s*)*"([^"]+)"\s*:\s*\[/;
/** A list of objects, or an object that is spread over lines. */
const JSON_DOCUMENT = /^\s*(\[\s*(\{\s*["}]|\]\s*$)|\{[ \t]*[\r\n])/;

/** An input, and how to read it. */
export interface InputReading {
  input: ByteInput;
  unit: 'line' | 'record';
  name: string;
  format?: Format;
  ignores: NonNullable<TraceReader['ignores']>;
  open(sink: RowSink): RowSource | Promise<RowSource>;
}

/** Chooses the container and the description for a UTF-8 text. One that holds nothing gives undefined. */
export async function chooseReading(
  text: ByteInput,
  options: ReadOptions,
  given: Format | undefined,
): Promise<InputReading | undefined> {
  const start = text.head.toString('latin1', 0, 4096);
  const mayBeJson = given ? given.json !== undefined : options.format !== 'csv';
  const finder = mayBeJson ? recordFinder(start, given) : undefined;
  const input = await inWholeLines(finder ? await peek(text, jsonRecordLines(text, finder), { from: text }) : text);
  if (firstLines(input.head).length === 0) return undefined;
  const isOpen = options.format === undefined && !NATIVE_START.test(start);
  // Numbers for a listing's columns are not meant for a log beside it.
  const { time, born, seen, file } = options.columns ?? {};
  const isForListing = time === undefined && (born ?? seen) !== undefined && typeof file === 'number';
  const unit = finder ? 'record' : 'line';
  if (finder || given?.json || options.format === 'jsonl' || (!options.format && !given && isJsonLines(input.head))) {
    const format = given ?? (isOpen ? jsonFormatOf(input.head) : undefined);
    return {
      input,
      unit,
      name: format?.name ?? 'jsonl',
      format,
      ignores: isForListing ? ['columns'] : [],
      open: (sink) => openJsonLines(input, sink, format),
    };
  }
  if (!options.format && !isText(input.head)) {
    throw new InputError(
      `${input.name} is not a trace in a known format. "filetide convert --list-formats" shows them.`,
    );
  }
  const format = given ?? (isOpen ? formatOfText(input.head, options) : undefined);
  const isLog = format ? format.kind !== 'listing' : NATIVE_START.test(start);
  const isIgnored = (isForListing && isLog) || (format !== undefined && ignoresColumns(format, options));
  const open = (sink: RowSink) =>
    format?.pattern ? openPatternLines(input, sink, format) : openDelimited(input, sink, format);
  return {
    input,
    unit,
    name: format?.name ?? 'csv',
    format,
    ignores: isIgnored ? ['columns'] : [],
    open,
  };
}

/** Where the records are, if this is JSON that does not have one on each line. */
function recordFinder(start: string, given: Format | undefined): RecordFinder | undefined {
  if (given ? given.json === 'ncdu' : NCDU_START.test(start)) return ncduEntries();
  const listsOf = ({ records }: Format) => records?.split('|') ?? [];
  if (given?.records) {
    const under = listsOf(given);
    return under.some((key) => start.includes(`"${key}"`)) ? { under } : recordFinder(start, undefined);
  }
  const key = FIRST_LIST.exec(start)?.[1] ?? '';
  const under = shippedFormats()
    .map(listsOf)
    .find((keys) => keys.includes(key));
  if (under) return { under };
  return JSON_DOCUMENT.test(start) ? {} : undefined;
}
