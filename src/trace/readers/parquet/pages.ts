import crc32 from 'crc-32';
import type { ColumnMetaData, Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from '../../../../vendor/hyparquet/index.js';
import { checkpoint } from '../../../support/abort.js';
import { readExactly, readUpTo, type StoredBytes } from '../archives/stored-bytes.js';
import { decompressPage } from './codecs.js';
import { type PageReader, type PhysicalType, readerOf, readRuns, readValues, unknownEncoding } from './encodings.js';
import type { ValueType } from './values.js';

const LIMITS = { pageBytes: 2 ** 30, pageRows: 2 ** 26, headerBytes: 2 ** 24 };

/** A column that has one value or none in each row, however deep in structs it lies. */
export interface Leaf extends PhysicalType, ValueType {
  /** The definition level of a row that has a value: how many of the leaf and its structs are optional. */
  presentLevel: number;
}

/** Some consecutive rows of a column. */
export interface Page {
  rows: number;
  /** The next row's cell, empty for a null. */
  next(): string;
}

interface DataPage {
  rows: number;
  levels?: Uint32Array;
  encoding: Encoding;
  values: PageReader;
}

/**
 * One row group of one column, a page at a time. hyparquet's own loop holds a whole row group, checks no checksum and
 * rounds decimals, so only its decoders are used.
 */
export async function* pagesOf(
  file: StoredBytes,
  chunk: ColumnMetaData,
  leaf: Leaf,
  rows: number,
): AsyncIterable<Page> {
  let dictionary: ((code: number) => string) | undefined;
  let at = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  for (let rowsLeft = rows; rowsLeft > 0; ) {
    await checkpoint();
    const { header, stored, end } = await storedPage(file, at);
    at = end;
    if (header.type === 'INDEX_PAGE') continue;
    if (header.type === 'DICTIONARY_PAGE') {
      dictionary = await dictionaryOf(header, stored, chunk, leaf);
      continue;
    }
    const page = await dataPage(header, stored, chunk, leaf, Math.min(rowsLeft, LIMITS.pageRows));
    rowsLeft -= page.rows;
    if (page.rows > 0) yield cellsOf(page, leaf, dictionary);
  }
}

async function storedPage(file: StoredBytes, at: number) {
  const { header, length } = await headerAt(file, at, 1024);
  const { compressed_page_size: storedBytes, uncompressed_page_size: bytes, crc } = header;
  if (![storedBytes, bytes].every((size) => size >= 0 && size <= LIMITS.pageBytes)) {
    throw new Error('a page has no size, or one above the limit of 1 GiB');
  }
  const stored = await readExactly(file, at + length, storedBytes);
  if (crc !== undefined && crc32.buf(stored) !== (crc | 0)) throw new Error('a page has the wrong checksum');
  return { header, stored, end: at + length + storedBytes };
}

/** A header does not say how long it is, and its statistics may hold long values. */
async function headerAt(file: StoredBytes, at: number, most: number): Promise<{ header: PageHeader; length: number }> {
  const bytes = new Uint8Array(await readUpTo(file, at, most));
  try {
    const reader = readerOf(bytes);
    const header = parquetHeader(reader);
    if (reader.offset < most) return { header, length: reader.offset };
  } catch (cause) {
    if (bytes.length < most) throw new Error(`no page at byte ${at}`, { cause });
  }
  if (most >= LIMITS.headerBytes) throw new Error(`no page at byte ${at}`);
  return headerAt(file, at, most * 16);
}

async function dictionaryOf(header: PageHeader, stored: Uint8Array, { codec }: ColumnMetaData, leaf: Leaf) {
  const bytes = await decompressPage(codec, stored, header.uncompressed_page_size);
  const values = readValues(readerOf(bytes), 'PLAIN', leaf, header.dictionary_page_header?.num_values ?? 0);
  const texts = new Array<string | undefined>(values.length);
  return (code: number) => {
    if (code >= values.length) throw new Error('a value is not in the dictionary');
    texts[code] ??= leaf.text(values[code]);
    return texts[code];
  };
}

async function dataPage(
  { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: length }: PageHeader,
  stored: Uint8Array,
  { codec }: ColumnMetaData,
  { presentLevel }: Leaf,
  mostRows: number,
): Promise<DataPage> {
  const rows = (first ?? second)?.num_values ?? Number.NaN;
  if (!(rows >= 0 && rows <= mostRows)) throw new Error('a page has more rows than its group');
  const readLevels = (reader: PageReader, bytes?: number) =>
    presentLevel > 0 ? readRuns(reader, 32 - Math.clz32(presentLevel), rows, bytes) : undefined;
  if (first) {
    const levelEncoding = first.definition_level_encoding;
    if (presentLevel > 0 && levelEncoding !== 'RLE') throw unknownEncoding(levelEncoding);
    const values = readerOf(await decompressPage(codec, stored, length));
    return { rows, encoding: first.encoding, levels: readLevels(values), values };
  }
  if (!second) throw new Error('a page is of no known kind');
  // The second version keeps its levels out of the compression.
  const start = second.repetition_levels_byte_length;
  const end = start + second.definition_levels_byte_length;
  const levels = readLevels(readerOf(stored.subarray(start, end)), end - start);
  const bytes = await decompressPage(second.is_compressed ? codec : 'UNCOMPRESSED', stored.subarray(end), length - end);
  return { rows, encoding: second.encoding, levels, values: readerOf(bytes) };
}

function cellsOf(
  { rows, levels, encoding, values }: DataPage,
  leaf: Leaf,
  dictionary?: (code: number) => string,
): Page {
  const count = levels ? levels.reduce((total, level) => total + Number(level === leaf.presentLevel), 0) : rows;
  let textAt: (index: number) => string;
  if (encoding?.endsWith('_DICTIONARY') && count > 0) {
    if (!dictionary) throw new Error('a column lacks its dictionary');
    const bitWidth = values.view.getUint8(values.offset++);
    const codes = readRuns(values, bitWidth, count, values.view.byteLength - values.offset);
    textAt = (index) => dictionary(codes[index]);
  } else {
    const stored = readValues(values, encoding, leaf, count);
    textAt = (index) => leaf.text(stored[index]);
  }
  let row = 0;
  let index = 0;
  return { rows, next: () => (levels && levels[row++] !== leaf.presentLevel ? '' : textAt(index++)) };
}
